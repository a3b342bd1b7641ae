package dev.winnow.parquet;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.BitSet;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;

/** Takes numbers straight from pages in which they lie side by side, and a list in one copy. */
final class PlainCursor implements Cursor {
  private static final Double MISSING = Double.NaN;

  private final ColumnDescriptor column;
  private final PageReader pages;
  private final boolean isWhole;
  private ByteBuffer values = ByteBuffer.allocate(0);
  private BitSet repeated = new BitSet();
  private BitSet defined = new BitSet();
  private int entries;
  private int at;

  PlainCursor(ParquetFile.Chunk chunk) {
    this.column = chunk.column();
    this.pages = chunk.pages();
    this.isWhole = type(chunk) == PrimitiveTypeName.INT64;
  }

  static boolean reads(ParquetFile.Chunk chunk) {
    return chunk.plain()
        && (type(chunk) == PrimitiveTypeName.DOUBLE || type(chunk) == PrimitiveTypeName.INT64);
  }

  private static PrimitiveTypeName type(ParquetFile.Chunk chunk) {
    return chunk.column().getPrimitiveType().getPrimitiveTypeName();
  }

  @Override
  public Object next() throws IOException {
    while (at == entries) {
      turnPage();
    }
    int first = at++;
    if (isWhole) {
      return values.getLong();
    }
    if (column.getMaxRepetitionLevel() == 0) {
      return defined.get(first) ? Double.valueOf(values.getDouble()) : MISSING;
    }
    at = Math.min(entries, repeated.nextClearBit(at));
    double[] list = new double[defined.get(first) ? at - first : 0];
    values.asDoubleBuffer().get(list);
    values.position(values.position() + list.length * Double.BYTES);
    return list;
  }

  private void turnPage() throws IOException {
    if (!(pages.readPage() instanceof DataPageV1 page)) {
      throw new IOException("a page of " + column + " is missing, or of an unknown kind");
    }
    values = page.getBytes().toInputStream().slice(page.getUncompressedSize());
    values.order(ByteOrder.LITTLE_ENDIAN);
    entries = page.getValueCount();
    at = 0;
    if (column.getMaxRepetitionLevel() > 0) {
      repeated = PageLevels.read(values, entries);
    }
    if (column.getMaxDefinitionLevel() > 0) {
      defined = PageLevels.read(values, entries);
    }
    if (repeated.get(0)) {
      throw new IOException("a list in " + column + " lies across two pages");
    }
  }
}
