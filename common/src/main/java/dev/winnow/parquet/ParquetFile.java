package dev.winnow.parquet;

import dev.winnow.base.Storage;
import dev.winnow.base.StoredFile;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReadStore;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.EncodingStats;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.metadata.ColumnPath;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** An open Parquet file, read a row group at a time. */
final class ParquetFile implements Closeable {
  private static final String MAGIC = "PAR1";

  private final ParquetFileReader reader;

  /** The columns whose values are not plain in every row group. */
  private final Set<ColumnPath> encoded = new HashSet<>();

  /**
   * One column of a row group, to be read either by its pages or through one reader.
   *
   * @param plain whether its values are stored as they are, with no dictionary or other encoding
   */
  record Chunk(ColumnDescriptor column, PageReader pages, boolean plain, ColumnReadStore store) {
    ColumnReader reader() {
      return store.getColumnReader(column);
    }

    long values() {
      return pages.getTotalValueCount();
    }
  }

  record RowGroup(long rows, List<Chunk> columns) {}

  ParquetFile(Storage storage, StoredFile file) throws IOException {
    reader =
        ParquetFileReader.open(
            new Input(storage, file),
            HadoopReadOptions.builder(storage.configuration())
                .usePageChecksumVerification()
                .build());
    for (BlockMetaData group : reader.getRowGroups()) {
      for (ColumnChunkMetaData column : group.getColumns()) {
        EncodingStats used = column.getEncodingStats();
        if (used == null || !used.getDataEncodings().equals(Set.of(Encoding.PLAIN))) {
          encoded.add(column.getPath());
        }
      }
    }
  }

  static boolean startsAsOne(Storage storage, StoredFile file) throws IOException {
    try (InputStream in = storage.open(file.location())) {
      byte[] start = in.readNBytes(MAGIC.length() + 1);
      // Text may start with these letters too, as a column of radiation, but not then with a
      // control.
      return new String(start, StandardCharsets.ISO_8859_1).matches(MAGIC + "[\\x10-\\x1f]");
    }
  }

  MessageType schema() {
    return reader.getFileMetaData().getSchema();
  }

  /** Returns how many rows each row group has. */
  long[] groupSizes() {
    return reader.getRowGroups().stream().mapToLong(group -> group.getRowCount()).toArray();
  }

  void skip() {
    reader.skipNextRowGroup();
  }

  /** Returns these columns of the next row group, or null after the last. */
  @Nullable RowGroup next(List<Type> fields) throws IOException {
    MessageType wanted = new MessageType(schema().getName(), fields);
    reader.setRequestedSchema(wanted);
    PageReadStore pages = reader.getRecordCount() == 0 ? null : reader.readNextRowGroup();
    if (pages == null) {
      return null;
    }
    ColumnReadStoreImpl store =
        new ColumnReadStoreImpl(
            pages,
            new DummyRecordConverter(wanted).getRootConverter(),
            wanted,
            reader.getFileMetaData().getCreatedBy());
    List<Chunk> columns = new ArrayList<>();
    for (ColumnDescriptor column : wanted.getColumns()) {
      boolean plain = !encoded.contains(ColumnPath.get(column.getPath()));
      columns.add(new Chunk(column, pages.getPageReader(column), plain, store));
    }
    return new RowGroup(pages.getRowCount(), columns);
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }

  private record Input(Storage storage, StoredFile file) implements InputFile {
    @Override
    public long getLength() {
      return file.size();
    }

    @Override
    public SeekableInputStream newStream() throws IOException {
      return HadoopStreams.wrap(storage.open(file.location()));
    }
  }
}
