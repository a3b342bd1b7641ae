package dev.winnow.parquet;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.schema.MessageType;

/**
 * Writes one Parquet file. It does without Spark SQL, whose start-up would take longer than a small
 * study does.
 */
public final class RowWriter implements AutoCloseable {
  /** A reader holds one row group at a time, so this bounds its memory. */
  private static final long ROW_GROUP_BYTES = 32 << 20;

  private final OutputStream out;
  private final ParquetFileWriter file;
  private final ColumnWriter[] columns;
  private final Map<String, String> seal;
  private long rows;
  private long bytes;

  /** Whether a row was left half written, after which the file gets no footer. */
  private boolean broken;

  private interface Adding {
    int add(ColumnWriter column, Object cells) throws IOException;
  }

  /** Starts a file on this stream, and closes the stream when it is closed. */
  public RowWriter(OutputStream out, Schema schema) throws IOException {
    this.out = out;
    MessageType message = schema.message();
    seal = ParquetFile.seal(message);
    List<ColumnDescriptor> leaves = message.getColumns();
    columns = new ColumnWriter[leaves.size()];
    Arrays.setAll(columns, c -> new ColumnWriter(schema.fields().get(c).kind(), leaves.get(c)));
    file =
        new ParquetFileWriter(
            new Stream(out),
            message,
            ParquetFileWriter.Mode.CREATE,
            ROW_GROUP_BYTES,
            /* maxPaddingSize= */ 0,
            ParquetProperties.DEFAULT_COLUMN_INDEX_TRUNCATE_LENGTH,
            ParquetProperties.DEFAULT_STATISTICS_TRUNCATE_LENGTH,
            /* pageWriteChecksumEnabled= */ true);
    file.start();
  }

  /** Writes a row: a cell for each column, of the type that its kind names. */
  public void row(Object... cells) {
    add(cells, 1, ColumnWriter::add);
  }

  /**
   * Writes many rows of a table that has no lists or bytes. Each column is a String[], long[] or
   * double[], or one text, whole number or NaN for every row.
   */
  public void rows(int count, Object... cells) {
    for (int first = 0; first < count; first += ColumnWriter.PAGE_ROWS) {
      int from = first;
      int to = Math.min(count, from + ColumnWriter.PAGE_ROWS);
      add(cells, to - from, (column, own) -> column.addPage(own, from, to));
    }
  }

  private void add(Object[] cells, int count, Adding adding) {
    if (broken || cells.length != columns.length) {
      throw new IllegalStateException(
          broken ? "an earlier row failed" : "not a cell for each column");
    }
    broken = true;
    try {
      for (int c = 0; c < columns.length; c++) {
        bytes += adding.add(columns[c], cells[c]);
      }
      rows += count;
      if (bytes >= ROW_GROUP_BYTES) {
        endGroup();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    broken = false;
  }

  private void endGroup() throws IOException {
    file.startBlock(rows);
    for (ColumnWriter column : columns) {
      column.moveTo(file);
    }
    file.endBlock();
    rows = 0;
    bytes = 0;
  }

  @Override
  public void close() throws IOException {
    try (out) {
      if (!broken) {
        if (rows > 0) {
          endGroup();
        }
        file.end(seal);
      }
    }
  }

  private record Stream(OutputStream out) implements OutputFile {
    @Override
    public PositionOutputStream create(long blockSize) {
      return HadoopStreams.wrap(new FSDataOutputStream(out, null));
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSize) {
      return create(blockSize);
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }
}
