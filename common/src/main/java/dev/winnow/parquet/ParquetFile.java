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
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.ParquetReadOptions;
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
  private static final String SEAL = "winnow.types";

  private final ParquetFileReader reader;

  /** The columns whose values are not plain in every row group. */
  private final Set<ColumnPath> encoded = new HashSet<>();

  private final boolean checked;
  private int nextGroup;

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
    this(storage, file, false);
  }

  /**
   * Opens a file.
   *
   * @param checked whether {@link RowWriter} wrote it, so that its pages can be held to its footer
   */
  ParquetFile(Storage storage, StoredFile file, boolean checked) throws IOException {
    this.checked = checked;
    ParquetReadOptions.Builder options =
        HadoopReadOptions.builder(storage.configuration()).usePageChecksumVerification();
    if (checked) {
      options.withCodecFactory(new CheckedCodecs());
    }
    reader = ParquetFileReader.open(new Input(storage, file), options.build());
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

  /**
   * Checks that the footer of a file that {@link RowWriter} wrote agrees with itself. Pages have
   * checksums but the footer has none, and a wrong count or type there would pass in silence.
   */
  void checkFooter(long size) throws IOException {
    // The first release's files have no seal.
    String stored = reader.getFileMetaData().getKeyValueMetaData().get(SEAL);
    boolean sound = stored == null || stored.equals(seal(schema()).get(SEAL));
    long end = MAGIC.length();
    for (BlockMetaData group : reader.getRowGroups()) {
      List<ColumnDescriptor> leaves = schema().getColumns();
      sound &= group.getColumns().size() == leaves.size();
      for (int c = 0; sound && c < leaves.size(); c++) {
        ColumnChunkMetaData chunk = group.getColumns().get(c);
        sound =
            chunk.getStartingPos() == end
                && chunk.getPath().equals(ColumnPath.get(leaves.get(c).getPath()))
                && (leaves.get(c).getMaxRepetitionLevel() > 0
                    || chunk.getValueCount() == group.getRowCount());
        end += chunk.getTotalSize();
      }
    }
    if (!sound || end > size) {
      throw new IOException("its footer contradicts itself");
    }
  }

  /** Returns what a writer adds to the footer: the columns' types once more, in short. */
  static Map<String, String> seal(MessageType schema) {
    String types =
        schema.getColumns().stream()
            .map(
                one ->
                    one.getPrimitiveType().getPrimitiveTypeName()
                        + " "
                        + one.getMaxRepetitionLevel()
                        + one.getMaxDefinitionLevel()
                        + (one.getPrimitiveType().getLogicalTypeAnnotation() != null))
            .collect(Collectors.joining());
    return Map.of(SEAL, Integer.toHexString(types.hashCode()));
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
    nextGroup++;
  }

  /** Returns these columns of the next row group, or null after the last. */
  @Nullable RowGroup next(List<Type> fields) throws IOException {
    MessageType wanted = new MessageType(schema().getName(), fields);
    reader.setRequestedSchema(wanted);
    PageReadStore pages = reader.getRecordCount() == 0 ? null : reader.readNextRowGroup();
    if (pages == null) {
      return null;
    }
    if (checked) {
      pages = new CheckedPages(pages, reader.getRowGroups().get(nextGroup));
    }
    nextGroup++;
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
