package dev.winnow.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.winnow.base.InputException;
import dev.winnow.base.Lines;
import dev.winnow.base.Storage;
import dev.winnow.fixture.Fixtures;
import dev.winnow.fixture.Form;
import dev.winnow.parquet.RowWriter;
import dev.winnow.parquet.Schema;
import dev.winnow.study.TableFormat;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;

class TablePropertiesTest {
  private static final Storage STORAGE = new Storage();
  private static final List<String> HEADER = List.of("site", "time", "x");
  private static final List<String> SITES = List.of("Mace Head", "São Paulo", "a,b;c", "NA", "007");

  /** The first row shows the decimal mark and which number is the day, in any zone. */
  private static List<List<String>> table(long seed) {
    Random random = new Random(seed);
    List<List<String>> table =
        new ArrayList<>(List.of(HEADER, List.of("A", "2001-01-20T12:00:00Z", "0.5")));
    for (int row = random.nextInt(30); row > 0; row--) {
      double value =
          random.nextInt(9) == 0
              ? Double.NaN
              : random.nextGaussian() * Math.pow(10, random.nextInt(-9, 9));
      table.add(
          List.of(
              SITES.get(random.nextInt(SITES.size())),
              Instant.ofEpochSecond(random.nextInt()).toString(),
              Double.toString(
                  random.nextBoolean() ? value : Math.rint(value * 1000) / 1000 + 0.0)));
    }
    return table;
  }

  private static List<List<String>> read(byte[] bytes) throws IOException {
    Path file = Files.write(Files.createTempFile("table", ".csv"), bytes);
    try {
      Table table =
          new Table.Source(STORAGE, TableFormat.DETECT, warning -> {})
              .open(Fixtures.location(file), HEADER);
      int[] columns = HEADER.stream().mapToInt(name -> table.require(name, "")).toArray();
      TimeColumn times = TimeColumn.of(table, columns[1], OptionalInt.empty());
      List<List<String>> rows = new ArrayList<>(List.of(HEADER));
      table.forEach(
          row ->
              rows.add(
                  List.of(
                      row.text(columns[0]),
                      Instant.ofEpochSecond((long) times.seconds(row)).toString(),
                      Double.toString(row.value(columns[2])))));
      return rows;
    } finally {
      Files.delete(file);
    }
  }

  @Property(tries = 600, seed = "3")
  void anyMixOfFormsReadsBackExactly(@ForAll long seed, @ForAll @Size(max = 8) Set<Form> forms)
      throws IOException {
    assertThat(read(Form.save(table(seed), forms))).isEqualTo(table(seed));
  }

  private static void survivesDamage(byte[] whole, long seed) {
    Random random = new Random(seed);
    byte[] bytes =
        Arrays.copyOf(
            whole, random.nextBoolean() ? whole.length : 1 + random.nextInt(whole.length));
    for (int hits = random.nextInt(4); hits > 0; hits--) {
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
    }
    Throwable thrown = catchThrowable(() -> read(bytes));
    if (thrown != null) {
      assertThat(thrown).isInstanceOf(InputException.class);
    }
  }

  @Property(tries = 600, seed = "4")
  void damagedTextIsReadOrRefused(@ForAll long seed, @ForAll @Size(max = 5) Set<Form> forms) {
    survivesDamage(Form.save(table(seed), forms), seed);
  }

  @Property(tries = 150, seed = "5")
  void parquetReadsBackAndWhenDamagedIsReadOrRefused(@ForAll long seed) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Schema schema =
        Schema.EMPTY.with(Schema.Kind.TEXT, "site", "time").with(Schema.Kind.NUMBER, "x");
    try (RowWriter writer = new RowWriter(bytes, schema)) {
      table(seed).stream()
          .skip(1)
          .forEach(row -> writer.row(row.get(0), row.get(1), Double.valueOf(row.get(2))));
    }
    assertThat(read(bytes.toByteArray())).isEqualTo(table(seed));
    survivesDamage(bytes.toByteArray(), seed);
  }

  @Example
  void aLineWithNoEndIsRefusedAtItsLimit() {
    byte[] bytes = new byte[3 * Lines.LONGEST];
    Arrays.fill(bytes, (byte) 'x');
    assertThatThrownBy(() -> read(bytes)).hasMessageContaining("longer than 4,194,304 characters");
  }
}
