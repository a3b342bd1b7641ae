package dev.winnow.cf.file.hdf5;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.cf.file.Shuffle;
import io.jhdf.filter.LzfFilter;
import io.jhdf.object.message.FilterPipelineMessage;
import io.jhdf.object.message.FilterPipelineMessage.FilterInfo;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import org.itadaki.bzip2.BZip2InputStream;

/** The filters, such as compression, through which a variable's chunks were written. */
record Filters(String variable, List<FilterInfo> pipeline) {
  private static final int DEFLATE = 1;
  private static final int SHUFFLE = 2;
  private static final int FLETCHER32 = 3;
  private static final int BZIP2 = 307;
  private static final int LZF = 32000;
  private static final int ZSTD = 32015;
  private static final Set<Integer> DECODED =
      Set.of(DEFLATE, SHUFFLE, FLETCHER32, BZIP2, LZF, ZSTD);

  /** From the HDF Group's register of filters. A file need not name the ones that it uses. */
  private static final Map<Integer, String> OTHERS =
      Map.of(
          4,
          "szip",
          5,
          "n-bit",
          6,
          "scale-offset",
          32001,
          "blosc",
          32004,
          "lz4",
          32008,
          "bitshuffle",
          32013,
          "zfp",
          32017,
          "sz",
          32026,
          "blosc2");

  private static final int FLETCHER_MODULUS = 65_535;

  /** Reads a dataset's filters, and refuses by name any that cannot be undone. */
  static Filters of(Hdf5Dataset dataset) {
    List<FilterInfo> pipeline =
        dataset.object().header().getMessagesOfType(FilterPipelineMessage.class).stream()
            .flatMap(message -> message.getFilters().stream())
            .toList();
    for (FilterInfo filter : pipeline) {
      if (!DECODED.contains(filter.getId())) {
        String name = OTHERS.getOrDefault(filter.getId(), Text.quoted(filter.getName()));
        throw new InputException(
            dataset.object().bytes().file().file() + ", variable " + dataset.path(),
            Text.format(
                "it is compressed with %s (HDF5 filter %d), which Winnow does not read.",
                name, filter.getId()),
            "Recompress it with: nccopy -F none IN PLAIN && nccopy -d 1 PLAIN OUT");
      }
    }
    return new Filters(dataset.path(), pipeline);
  }

  /**
   * Returns the bytes of a chunk, of which there must be {@code size}, perhaps in a given array.
   */
  byte[] undo(byte[] stored, long skipped, int size, IntFunction<byte[]> arrays)
      throws IOException {
    byte[] data = stored;
    try {
      for (int f = pipeline.size() - 1; f >= 0; f--) {
        if (((skipped >> f) & 1) == 0) {
          data = undo(pipeline.get(f), data, size, arrays);
        }
      }
      if (data.length != size) {
        throw new IOException("it has " + data.length + " bytes and should have " + size);
      }
    } catch (IOException | RuntimeException e) {
      throw new IOException("a chunk of " + variable + " is damaged (" + e.getMessage() + ")", e);
    }
    return data;
  }

  private static byte[] undo(FilterInfo filter, byte[] data, int size, IntFunction<byte[]> arrays)
      throws IOException {
    InputStream source = new ByteArrayInputStream(data);
    return switch (filter.getId()) {
      case DEFLATE -> Zlib.inflate(data, size, most(size), arrays);
      case ZSTD -> expand(new ZstdInputStreamNoFinalizer(source), size);
      case BZIP2 -> expand(new BZip2InputStream(source, false), size);
      case LZF -> new LzfFilter().decode(data, new int[] {0, 0, size});
      case SHUFFLE -> Shuffle.undo(data, filter.getData()[0], arrays);
      default -> verified(data);
    };
  }

  private static byte[] expand(InputStream stream, int size) throws IOException {
    try (stream) {
      return stream.readNBytes(most(size));
    }
  }

  /** Returns a little more than a chunk's size, to leave room for an inner filter's own bytes. */
  private static int most(int size) {
    return size + size / 8 + 1024;
  }

  /** Checks and removes a Fletcher checksum, which is over big-endian pairs of bytes. */
  private static byte[] verified(byte[] data) throws IOException {
    int length = data.length - Integer.BYTES;
    int low = 0;
    int high = 0;
    for (int i = 0; i < length; i += 2) {
      int pair = ((data[i] & 0xff) << 8) | (i + 1 < length ? data[i + 1] & 0xff : 0);
      low = (low + pair) % FLETCHER_MODULUS;
      high = (high + low) % FLETCHER_MODULUS;
    }
    int stated = ByteBuffer.wrap(data).order(ByteOrder.LITTLE_ENDIAN).getInt(length);
    if ((stated & 0xffff) % FLETCHER_MODULUS != low || (stated >>> 16) % FLETCHER_MODULUS != high) {
      throw new IOException("its checksum is wrong");
    }
    return Arrays.copyOf(data, length);
  }
}
