package dev.winnow.parquet;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridEncoder;
import org.jspecify.annotations.Nullable;

/** The distinct texts of one column of a row group, and the present page as their numbers. */
final class TextDictionary {
  private static final int FIRST_CAPACITY = 64;

  private final Map<String, Integer> numbers = new HashMap<>();
  private final Bytes entries = new Bytes();
  private int[] page = new int[FIRST_CAPACITY];
  private int size;
  private @Nullable String last;
  private int lastNumber;

  void add(String text) {
    if (!text.equals(last)) {
      last = text;
      lastNumber = numbers.computeIfAbsent(text, this::enter);
    }
    if (size == page.length) {
      page = Arrays.copyOf(page, 2 * size);
    }
    page[size++] = lastNumber;
  }

  private int enter(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    entries.putCounted(bytes, bytes.length);
    return numbers.size();
  }

  /** Puts the numbers in a page, and starts the next. */
  void moveTo(Bytes out) throws IOException {
    int width = Math.max(1, BytesUtils.getWidthFromMaxInt(Math.max(0, count() - 1)));
    RunLengthBitPackingHybridEncoder encoder =
        new RunLengthBitPackingHybridEncoder(
            width, FIRST_CAPACITY, ColumnWriter.PAGE_BYTES, new HeapByteBufferAllocator());
    for (int i = 0; i < size; i++) {
      encoder.writeInt(page[i]);
    }
    BytesInput encoded = encoder.toBytes();
    int length = (int) encoded.size();
    out.room(1 + length).put((byte) width).put(encoded.toInputStream().slice(length));
    size = 0;
  }

  int count() {
    return numbers.size();
  }

  Bytes entries() {
    return entries;
  }
}
