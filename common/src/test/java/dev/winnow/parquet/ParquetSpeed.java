package dev.winnow.parquet;

import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.parquet.Schema.Kind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;

/**
 * Times Winnow's Parquet pages beside the library's own writer and reader, for
 * benchmarks/libraries.py.
 */
public final class ParquetSpeed {
  private static final Storage STORAGE = new Storage();
  private static final int ROUNDS = 7;
  private static final Random RANDOM = new Random(1);

  private ParquetSpeed() {}

  private interface Work {
    void run() throws IOException;
  }

  /**
   * Takes a scratch folder. The tables have the shapes of the three largest that a study stores.
   */
  public static void main(String[] arguments) throws IOException {
    Path file = Path.of(arguments[0], "table.parquet");
    System.out.println("| Table | Write | Library | Ratio | Read | Library | Ratio |");
    compare(
        "Collocated values: 100 members × 100,000",
        file,
        Schema.EMPTY
            .with(Kind.TEXT, "member")
            .with(Kind.NUMBERS, "value")
            .with(Kind.BYTES, "status"),
        100,
        r -> new Object[] {"m" + r, RANDOM.doubles(100_000).toArray(), new byte[100_000]});
    compare(
        "Metrics: 10,000 outputs × 250 members",
        file,
        Schema.EMPTY.with(Kind.TEXT, "site").with(Kind.TEXTS, "member").with(Kind.NUMBERS, "value"),
        10_000,
        r ->
            new Object[] {
              "s" + r,
              IntStream.range(0, 250).mapToObj(m -> "m" + m).toArray(String[]::new),
              RANDOM.doubles(250).toArray()
            });
    compare(
        "Records: 1,000,000 rows",
        file,
        Schema.EMPTY
            .with(Kind.TEXT, "site")
            .with(Kind.WHOLE, "record")
            .with(Kind.NUMBER, "time", "lat", "value", "depth"),
        1_000_000,
        r ->
            new Object[] {
              "s" + r / 5000, (long) r, 3600.0 * r, r / 5000 * 0.3, RANDOM.nextDouble(), Double.NaN
            });
  }

  private static void compare(
      String name, Path file, Schema schema, int count, IntFunction<Object[]> row)
      throws IOException {
    List<Object[]> rows = IntStream.range(0, count).mapToObj(row).toList();
    // The library counts at its best, which for numbers is with no dictionary.
    double theirs = least(() -> writeByLibrary(file, schema, rows));
    double ours =
        least(
            () -> {
              try (RowWriter writer = new RowWriter(Files.newOutputStream(file), schema)) {
                rows.forEach(writer::row);
              }
            });
    double read = least(() -> read(file, Cursor::of));
    double theirRead = least(() -> read(file, ValueCursor::new));
    System.out.printf(
        "| %s | %.0f ms | %.0f ms | %.1f | %.0f ms | %.0f ms | %.1f |%n",
        name, ours, theirs, theirs / ours, read, theirRead, theirRead / read);
  }

  private static double least(Work work) throws IOException {
    double least = Double.POSITIVE_INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
      long start = System.nanoTime();
      work.run();
      least = Math.min(least, (System.nanoTime() - start) / 1e6);
    }
    return least;
  }

  private static void read(Path path, Function<ParquetFile.Chunk, Cursor> reader)
      throws IOException {
    try (ParquetFile file =
        new ParquetFile(STORAGE, STORAGE.find(Location.of(path.toString())).orElseThrow())) {
      for (long rows : file.groupSizes()) {
        for (ParquetFile.Chunk chunk : file.next(file.schema().getFields()).columns()) {
          Cursor cursor = reader.apply(chunk);
          for (long r = 0; r < rows; r++) {
            cursor.next();
          }
        }
      }
    }
  }

  private static void writeByLibrary(Path file, Schema schema, List<Object[]> rows)
      throws IOException {
    Files.deleteIfExists(file);
    Builder builder =
        new Builder(file, schema)
            .withCompressionCodec(CompressionCodecName.SNAPPY)
            .withRowGroupSize(32L << 20);
    builder.withConf(STORAGE.configuration()).withDictionaryEncoding(false);
    builder
        .withDictionaryEncoding("site", true)
        .withDictionaryEncoding("member.list.element", true);
    try (ParquetWriter<Object[]> writer = builder.build()) {
      for (Object[] row : rows) {
        writer.write(row);
      }
    }
  }

  private static final class Builder extends ParquetWriter.Builder<Object[], Builder> {
    private final Schema schema;

    Builder(Path file, Schema schema) {
      super(new LocalOutputFile(file));
      this.schema = schema;
    }

    @Override
    protected Builder self() {
      return this;
    }

    @Override
    protected WriteSupport<Object[]> getWriteSupport(Configuration unused) {
      return new Rows(schema);
    }
  }

  /** Hands cells straight to the library, with no record object between. */
  private static final class Rows extends WriteSupport<Object[]> {
    private final Schema schema;
    private RecordConsumer out;

    Rows(Schema schema) {
      this.schema = schema;
    }

    @Override
    public WriteContext init(Configuration unused) {
      return new WriteContext(schema.message(), Map.of());
    }

    @Override
    public void prepareForWrite(RecordConsumer consumer) {
      out = consumer;
    }

    @Override
    public void write(Object[] row) {
      out.startMessage();
      for (int c = 0; c < row.length; c++) {
        if (!(row[c] instanceof Double number && number.isNaN())) {
          Schema.Field field = schema.fields().get(c);
          out.startField(field.name(), c);
          write(field.kind(), row[c]);
          out.endField(field.name(), c);
        }
      }
      out.endMessage();
    }

    private void write(Kind kind, Object cell) {
      switch (kind) {
        case TEXT -> out.addBinary(Binary.fromString((String) cell));
        case WHOLE -> out.addLong((Long) cell);
        case NUMBER -> out.addDouble((Double) cell);
        case BYTES -> out.addBinary(Binary.fromConstantByteArray((byte[]) cell));
        case TEXTS ->
            list(
                ((String[]) cell).length,
                i -> out.addBinary(Binary.fromString(((String[]) cell)[i])));
        case NUMBERS -> list(((double[]) cell).length, i -> out.addDouble(((double[]) cell)[i]));
      }
    }

    private void list(int length, IntConsumer element) {
      out.startGroup();
      out.startField("list", 0);
      for (int i = 0; i < length; i++) {
        out.startGroup();
        out.startField("element", 0);
        element.accept(i);
        out.endField("element", 0);
        out.endGroup();
      }
      out.endField("list", 0);
      out.endGroup();
    }
  }
}
