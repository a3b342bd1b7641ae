package dev.winnow.parquet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.parquet.Schema.Kind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.filter2.compat.FilterCompat;
import org.apache.parquet.filter2.predicate.FilterApi;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.ParquetReader;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.example.GroupReadSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.io.api.Binary;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds the writer and the reader each against Parquet's own. */
class RowsTest {
  private static final Storage STORAGE = new Storage();
  private static final Schema FLAT =
      Schema.EMPTY.with(Kind.TEXT, "text").with(Kind.WHOLE, "whole").with(Kind.NUMBER, "number");
  private static final Schema ALL =
      FLAT.with(Kind.BYTES, "bytes").with(Kind.TEXTS, "texts").with(Kind.NUMBERS, "numbers");

  @TempDir Path folder;

  @Test
  void parquetReadsWhatIsWritten() throws IOException {
    List<Object[]> rows = rows(40_000);
    write(rows);
    assertSame(theirs(FilterCompat.NOOP), rows);
    assertSame(ours(ALL), rows);
  }

  @Test
  void rowGroupsEachHaveTheirOwnDictionary() throws IOException {
    List<Object[]> rows = rows(7);
    rows.get(2)[3] = new byte[33 << 20];
    write(rows);
    try (ParquetFile file = new ParquetFile(STORAGE, STORAGE.find(location()).orElseThrow())) {
      assertThat(file.groupSizes()).containsExactly(3, 4);
    }
    assertSame(theirs(FilterCompat.NOOP), rows);
  }

  @Test
  void filtersLoseNoRows() throws IOException {
    List<Object[]> rows = rows(500);
    write(rows);
    var number = FilterApi.doubleColumn("number");
    assertSame(
        theirs(FilterCompat.get(FilterApi.eq(number, null))),
        rows.stream().filter(row -> ((Double) row[2]).isNaN()).toList());
    assertSame(
        theirs(FilterCompat.get(FilterApi.gt(number, 5.0))),
        rows.stream().filter(row -> (Double) row[2] > 5).toList());
  }

  @Test
  void theFooterHasEachColumnsRangeAndNulls() throws IOException {
    write(
        List.of(
            new Object[] {
              "pear", 7L, Double.NaN, new byte[] {1}, new String[0], new double[] {2, Double.NaN}
            },
            new Object[] {"Ålesund", -3L, 0.5, new byte[0], new String[] {"b", "a"}, new double[0]},
            new Object[] {
              "apple", 2L, -1.5, new byte[] {2}, new String[] {"c"}, new double[] {-4, 9}
            }));
    try (ParquetFileReader reader =
        ParquetFileReader.open(
            HadoopInputFile.fromPath(Storage.path(location()), STORAGE.configuration()))) {
      assertThat(reader.getRowGroups().get(0).getColumns())
          .map(column -> column.getStatistics().toString())
          .containsExactly(
              "min: apple, max: Ålesund, num_nulls: 0",
              "min: -3, max: 7, num_nulls: 0",
              "min: -1.5, max: 0.5, num_nulls: 1",
              "num_nulls: 0, min/max not defined",
              "min: a, max: c, num_nulls: 1",
              "min: -4.0, max: 9.0, num_nulls: 1");
    }
  }

  @Test
  void writesWholeColumns() throws IOException {
    int count = 70_000;
    String[] texts = IntStream.range(0, count).mapToObj(r -> "s" + r % 300).toArray(String[]::new);
    double[] numbers =
        IntStream.range(0, count).mapToDouble(r -> r % 3 == 0 ? Double.NaN : r).toArray();
    try (RowWriter writer = new RowWriter(Files.newOutputStream(file()), FLAT)) {
      writer.rows(count, texts, LongStream.range(0, count).toArray(), numbers);
      writer.row("one", -1, 0.5);
      writer.rows(2, "same", 7, Double.NaN);
    }
    List<Object[]> rows = new ArrayList<>();
    for (int r = 0; r < count; r++) {
      rows.add(new Object[] {texts[r], (long) r, numbers[r]});
    }
    rows.add(new Object[] {"one", -1L, 0.5});
    rows.add(new Object[] {"same", 7L, Double.NaN});
    rows.add(new Object[] {"same", 7L, Double.NaN});
    assertSame(theirs(FilterCompat.NOOP), rows);
    var last = FilterApi.eq(FilterApi.longColumn("whole"), count - 1L);
    assertSame(theirs(FilterCompat.get(last)), rows.subList(count - 1, count));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void readsWhatParquetWrites(boolean dictionaries) throws IOException {
    List<Object[]> rows = rows(3000);
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(Storage.path(location()))
            .withType(ALL.message())
            .withCompressionCodec(CompressionCodecName.SNAPPY)
            .withDictionaryEncoding(dictionaries)
            .withPageRowCountLimit(700)
            .build()) {
      for (Object[] row : rows) {
        writer.write(group(row));
      }
    }
    assertSame(ours(ALL), rows);
  }

  @Test
  void noticesDamage() throws IOException {
    write(rows(10));
    byte[] bytes = Files.readAllBytes(file());
    bytes[bytes.length / 2] ^= 1;
    Files.write(file(), bytes);
    assertThatThrownBy(() -> ours(ALL)).hasStackTraceContaining("CRC");
  }

  private static List<Object[]> rows(int count) {
    SplittableRandom random = new SplittableRandom(1);
    List<Object[]> rows = new ArrayList<>();
    for (int r = 0; r < count; r++) {
      rows.add(
          new Object[] {
            "Ålesund " + random.nextInt(1000),
            random.nextLong(),
            random.nextInt(3) == 0 ? Double.NaN : random.nextInt(10),
            new byte[] {(byte) r, 0},
            random.ints(random.nextInt(3), 0, 9).mapToObj(String::valueOf).toArray(String[]::new),
            random.doubles(r == 5 ? 150_000 : random.nextInt(4)).toArray()
          });
    }
    return rows;
  }

  private static void assertSame(List<Object[]> found, List<Object[]> expected) {
    assertThat(found.size()).isEqualTo(expected.size());
    assertThat(
            IntStream.range(0, found.size())
                .filter(r -> !Arrays.deepEquals(found.get(r), expected.get(r)))
                .findFirst())
        .isEmpty();
  }

  private Path file() {
    return folder.resolve("table.parquet");
  }

  private Location location() {
    return Location.of(file().toString());
  }

  private void write(List<Object[]> rows) throws IOException {
    try (RowWriter writer = new RowWriter(Files.newOutputStream(file()), ALL)) {
      rows.forEach(writer::row);
    }
  }

  private List<Object[]> ours(Schema schema) {
    List<Object[]> rows = new ArrayList<>();
    RowReader.forEach(
        STORAGE,
        STORAGE.find(location()).orElseThrow(),
        row -> rows.add(schema.fields().stream().map(field -> row.cell(field.name())).toArray()));
    return rows;
  }

  private List<Object[]> theirs(FilterCompat.Filter filter) throws IOException {
    List<Object[]> rows = new ArrayList<>();
    try (ParquetReader<Group> reader =
        ParquetReader.builder(new GroupReadSupport(), Storage.path(location()))
            .withFilter(filter)
            .build()) {
      for (Group row = reader.read(); row != null; row = reader.read()) {
        rows.add(cells(row));
      }
    }
    return rows;
  }

  private static Object[] cells(Group row) {
    Object[] cells = new Object[row.getType().getFieldCount()];
    cells[0] = row.getString(0, 0);
    cells[1] = row.getLong(1, 0);
    cells[2] = row.getFieldRepetitionCount(2) == 0 ? Double.NaN : row.getDouble(2, 0);
    if (cells.length > FLAT.fields().size()) {
      cells[3] = row.getBinary(3, 0).getBytes();
      cells[4] = elements(row, 4).stream().map(one -> one.getString(0, 0)).toArray();
      cells[5] = elements(row, 5).stream().mapToDouble(one -> one.getDouble(0, 0)).toArray();
    }
    return cells;
  }

  private static List<Group> elements(Group row, int field) {
    Group list = row.getGroup(field, 0);
    return IntStream.range(0, list.getFieldRepetitionCount(0))
        .mapToObj(i -> list.getGroup(0, i))
        .toList();
  }

  private static Group group(Object[] cells) {
    Group row = new SimpleGroup(ALL.message());
    row.add(0, (String) cells[0]);
    row.add(1, (long) cells[1]);
    if (!((Double) cells[2]).isNaN()) {
      row.add(2, (double) cells[2]);
    }
    row.add(3, Binary.fromConstantByteArray((byte[]) cells[3]));
    Group texts = row.addGroup(4);
    Arrays.stream((String[]) cells[4]).forEach(text -> texts.addGroup(0).add(0, text));
    Group numbers = row.addGroup(5);
    Arrays.stream((double[]) cells[5]).forEach(number -> numbers.addGroup(0).add(0, number));
    return row;
  }
}
