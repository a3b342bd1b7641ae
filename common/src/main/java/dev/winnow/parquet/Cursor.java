package dev.winnow.parquet;

import java.io.IOException;

/** Steps through one column of a row group. */
interface Cursor {
  /** Returns the next row's cell, of the type that its {@link Schema.Kind} names. */
  Object next() throws IOException;

  static Cursor of(ParquetFile.Chunk chunk) {
    return PlainCursor.reads(chunk) ? new PlainCursor(chunk) : new ValueCursor(chunk);
  }
}
