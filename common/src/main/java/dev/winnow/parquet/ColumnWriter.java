package dev.winnow.parquet;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.xerial.snappy.Snappy;

/**
 * Gathers one column of a row group as compressed pages. A list of numbers is copied whole, where
 * Parquet's own writer would take each element through its levels and statistics.
 */
final class ColumnWriter {
  static final int PAGE_BYTES = 1 << 20;
  static final int PAGE_ROWS = 1 << 15;

  private final Schema.Kind kind;
  private final ColumnDescriptor column;
  private final PageLevels repetitions = new PageLevels();
  private final PageLevels definitions = new PageLevels();
  private final Bytes values = new Bytes();
  private final Bytes page = new Bytes();
  private final Bytes compressed = new Bytes();
  private final List<Page> pages = new ArrayList<>();
  private TextDictionary texts = new TextDictionary();
  private PageStatistics statistics;
  private int rows;
  private int entries;

  private record Page(int entries, int size, BytesInput compressed, Statistics<?> statistics) {}

  ColumnWriter(Schema.Kind kind, ColumnDescriptor column) {
    this.kind = kind;
    this.column = column;
    statistics = new PageStatistics(column.getPrimitiveType());
  }

  /** Adds a row's cell, and returns about how many bytes it takes before compression. */
  int add(Object cell) throws IOException {
    int before = values.size() + texts.entries().size();
    int count = 1;
    switch (kind) {
      case TEXT -> addText((String) cell);
      case WHOLE -> {
        values.room(Long.BYTES).putLong(((Number) cell).longValue());
        statistics.add(((Number) cell).longValue());
      }
      case NUMBER -> addNumber((Double) cell);
      case BYTES -> values.putCounted((byte[]) cell, ((byte[]) cell).length);
      case TEXTS -> {
        Arrays.stream((String[]) cell).forEach(this::addText);
        count = addList(((String[]) cell).length);
      }
      case NUMBERS -> {
        values.put((double[]) cell);
        for (double number : (double[]) cell) {
          statistics.add(number);
        }
        count = addList(((double[]) cell).length);
      }
    }
    int added = values.size() + texts.entries().size() - before + (isText() ? count : 0);
    entries += count;
    if (++rows == PAGE_ROWS || Math.max(values.size(), entries) >= PAGE_BYTES) {
      endPage();
    }
    return added;
  }

  /**
   * Adds a page of rows to a column that is no list, given an array of cells or one for them all.
   * Returns about how many bytes they take.
   */
  int addPage(Object cells, int from, int to) throws IOException {
    int before = values.size() + texts.entries().size();
    if (kind == Schema.Kind.NUMBER && cells instanceof double[] numbers) {
      for (int r = from; r < to; r++) {
        addNumber(numbers[r]);
      }
    } else if (kind == Schema.Kind.NUMBER && Double.isNaN((Double) cells)) {
      definitions.add(0, to - from);
      statistics.addNulls(to - from);
    } else if (kind == Schema.Kind.WHOLE) {
      long[] wholes =
          cells instanceof long[] all
              ? Arrays.copyOfRange(all, from, to)
              : repeated((Number) cells, to - from);
      values.put(wholes);
      for (long whole : wholes) {
        statistics.add(whole);
      }
    } else if (kind == Schema.Kind.TEXT) {
      for (int r = from; r < to; r++) {
        addText(cells instanceof String[] all ? all[r] : (String) cells);
      }
    } else {
      throw new IllegalArgumentException(column + " takes its cells a row at a time");
    }
    int added = values.size() + texts.entries().size() - before + (isText() ? to - from : 0);
    entries += to - from;
    rows += to - from;
    endPage();
    return added;
  }

  private static long[] repeated(Number cell, int count) {
    long[] wholes = new long[count];
    Arrays.fill(wholes, cell.longValue());
    return wholes;
  }

  private void addNumber(double number) {
    definitions.add(Double.isNaN(number) ? 0 : 1, 1);
    if (Double.isNaN(number)) {
      statistics.addNulls(1);
    } else {
      values.room(Double.BYTES).putDouble(number);
      statistics.add(number);
    }
  }

  private void addText(String text) {
    texts.add(text);
    statistics.add(text);
  }

  /** Returns how many entries the list takes: an empty one has an entry that is not defined. */
  private int addList(int length) {
    int count = Math.max(1, length);
    repetitions.add(0, 1);
    repetitions.add(1, count - 1);
    definitions.add(length == 0 ? 0 : 1, count);
    statistics.addNulls(count - length);
    return count;
  }

  private boolean isText() {
    return kind == Schema.Kind.TEXT || kind == Schema.Kind.TEXTS;
  }

  private void endPage() throws IOException {
    if (column.getMaxRepetitionLevel() > 0) {
      repetitions.moveTo(page);
    }
    if (column.getMaxDefinitionLevel() > 0) {
      definitions.moveTo(page);
    }
    if (isText()) {
      texts.moveTo(page);
    }
    page.put(values);
    pages.add(new Page(entries, page.size(), compress(page), statistics.finish()));
    statistics = new PageStatistics(column.getPrimitiveType());
    page.clear();
    values.clear();
    rows = 0;
    entries = 0;
  }

  private BytesInput compress(Bytes bytes) throws IOException {
    byte[] out = compressed.room(Snappy.maxCompressedLength(bytes.size())).array();
    int length = Snappy.compress(bytes.array(), 0, bytes.size(), out, 0);
    return BytesInput.from(Arrays.copyOf(out, length));
  }

  /** Writes the column into a row group that has been started, and starts afresh. */
  @SuppressWarnings("deprecation") // The newer call would index pages of bytes as if all were null.
  void moveTo(ParquetFileWriter file) throws IOException {
    if (rows > 0) {
      endPage();
    }
    file.startColumn(
        column, pages.stream().mapToLong(Page::entries).sum(), CompressionCodecName.SNAPPY);
    if (isText()) {
      Bytes all = texts.entries();
      file.writeDictionaryPage(
          new DictionaryPage(compress(all), all.size(), texts.count(), Encoding.PLAIN));
    }
    for (Page one : pages) {
      file.writeDataPage(
          one.entries(),
          one.size(),
          one.compressed(),
          one.statistics(),
          Encoding.RLE,
          Encoding.RLE,
          isText() ? Encoding.RLE_DICTIONARY : Encoding.PLAIN);
    }
    file.endColumn();
    pages.clear();
    texts = new TextDictionary();
  }
}
