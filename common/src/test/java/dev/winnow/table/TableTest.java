package dev.winnow.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.base.InputException;
import dev.winnow.base.Storage;
import dev.winnow.fixture.Fixtures;
import dev.winnow.study.TableFormat;
import dev.winnow.study.TableFormat.DateOrder;
import dev.winnow.study.TableFormat.Decimal;
import dev.winnow.study.TableFormat.HashRows;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest {
  private static final String CLEAN = "site,x\nSão Paulo,1.5\nb,-2500\n";

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();
  private TableFormat format = TableFormat.DETECT;

  private Table open(byte[] bytes) throws IOException {
    Path file = Files.write(folder.resolve("t.csv"), bytes);
    return new Table.Source(new Storage(), format, warnings::add)
        .open(Fixtures.location(file), List.of("site", "x"));
  }

  private List<String> rows(byte[] bytes) throws IOException {
    Table table = open(bytes);
    List<String> rows = new ArrayList<>();
    table.forEach(
        row -> rows.add(row.text(table.find("site")) + "=" + row.value(table.require("x", ""))));
    return rows;
  }

  private List<String> rows(String text) throws IOException {
    return rows(text.getBytes(UTF_8));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        CLEAN,
        "\ufeffsite,x\r\nSão Paulo,1.5\r\nb,-2500",
        "site,x\rSão Paulo,1.5\rb,-2500\r",
        "sep=;\nSite;X\nSão Paulo;1,5\nb;-2.500,0\n;\n",
        "x\tsite\n1.5D0\tSão Paulo\n\n-2.5d+03\tb\n",
        "# site x\n\"São Paulo\"   1.5\n  b \t -2500\n",
        "The x at each site\n\n# site,y\nsite , x (m),\n\"São Paulo\", 1.5 ,\nb,\"-2,500\",\n",
        "\"site\",\"x\"\n\"1\",\"São Paulo\",1.5\n\"2\",\"b\",\u22122500\n",
        "site,x,note\nSão Paulo,1.5,\"two\nlines\"\nsite,x,note\nb,-2500,5\" disk\n"
      })
  void readsEachFormAlike(String text) throws IOException {
    assertThat(rows(text)).containsExactly("São Paulo=1.5", "b=-2500.0");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "UTF-16",
        "UTF-16LE",
        "UTF-16BE",
        "x-UTF-16LE-BOM",
        "X-UTF-32LE-BOM",
        "windows-1252"
      })
  void readsEachEncodingAndOwnsUpToAGuess(String encoding) throws IOException {
    assertThat(rows(CLEAN.getBytes(encoding))).containsExactly("São Paulo=1.5", "b=-2500.0");
    assertThat(warnings).hasSize(encoding.equals("windows-1252") ? 1 : 0);
  }

  @Test
  void saysSoIfRowsLieAboveTheHeader() throws IOException {
    assertThat(rows("a,1\nsite,x\nb,2\n")).containsExactly("b=2.0");
    assertThat(warnings).singleElement().asString().contains("line 1 looks like data");
  }

  @Test
  void readsGzip() throws IOException {
    Path packed = folder.resolve("packed");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(packed))) {
      out.write(CLEAN.getBytes(UTF_8));
    }
    assertThat(rows(Files.readAllBytes(packed))).containsExactly("São Paulo=1.5", "b=-2500.0");
  }

  @Test
  void knowsTheMarksOfAMissingValue() throws IOException {
    format =
        new TableFormat(
            null, Decimal.DETECT, DateOrder.DETECT, List.of("-999", "bad"), HashRows.DETECT);
    assertThat(rows("site,x\na,\na,NA\na,nan\na,-9999.0\na,-999.00\na,BAD\n"))
        .hasSize(6)
        .containsOnly("a=NaN");
  }

  @Test
  void doesNotGuessAtADecimalMark() throws IOException {
    assertThatThrownBy(() -> rows("site;x\na;1,234\n"))
        .hasMessageContainingAll("line 2", "1234 or 1.234", "tables.decimal");
    assertThat(rows("site;x\na;1,234\nb;0,5\n")).startsWith("a=1.234");
    assertThat(rows("site;x\na;1,234\nb;0.5\n")).startsWith("a=1234.0");
    format = new TableFormat(null, Decimal.COMMA, DateOrder.DETECT, List.of(), HashRows.DETECT);
    assertThat(rows("site;x\na;1,234\nb;1.234\n")).containsExactly("a=1.234", "b=1234.0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "site,x/a,1/b,1,5 | line 3: this row has 3 cells",
        "site,x/a,1/b | line 3: this row has 1 cell",
        "site,x/a,1f | x is \"1f\", which is not a number",
        "site,x/a,1/\"b,2 | line 3: a quote opens",
        "site,x,x/a,1,2 | both named x",
        "site,xx/a,1 | Did you mean xx",
        "u,v,w/X,1,2 | The columns are u, v, w",
        "/ | empty"
      })
  void refusesWhatItCannotBeSureOf(String text, String message) {
    assertThatThrownBy(() -> rows(text.replace('/', '\n')))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  private List<Instant> times(String... cells) throws IOException {
    Table table = open(("x;site\n" + String.join(";a\n", cells) + ";a\n").getBytes(UTF_8));
    TimeColumn column = TimeColumn.of(table, 0, OptionalInt.empty());
    List<Instant> times = new ArrayList<>();
    table.forEach(row -> times.add(Instant.ofEpochMilli(Math.round(1000 * column.seconds(row)))));
    return times;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2017-06-01T13:30Z",
        "2017-06-01 15:30:00.000+02:00",
        "2017/6/1 13:30",
        "201706011330",
        "20170601T133000Z",
        "2017-06-01_13:30:00",
        "1 Jun 2017 1:30 PM",
        "June 1, 2017 08:30 -0500",
        "01-JUN-2017 13:30:00 UTC"
      })
  void readsEachSpellingOfATime(String text) throws IOException {
    assertThat(times(text)).containsExactly(Instant.parse("2017-06-01T13:30:00Z"));
  }

  @Test
  void knowsBarePeriodsAndShiftsOnlyTimesWithNoZone() throws IOException {
    Table table =
        open(
            "x [UTC+1],site\n,(km)\n1970-12,a\n1970,a\n1970-01-02 00:00,a\n1970-01-02T00:00Z,a\n"
                .getBytes(UTF_8));
    TimeColumn column = TimeColumn.of(table, 0, OptionalInt.empty(), 3600);
    List<Double> hours = new ArrayList<>();
    table.forEach(row -> hours.addAll(List.of(column.seconds(row) / 3600, column.end(row) / 3600)));
    assertThat(hours)
        .containsExactly(8015.0, 8759.0, -1.0, 8759.0, 23.0, Double.NaN, 24.0, Double.NaN);
    assertThat(table.units(0)).isEqualTo("UTC+1");
    assertThat(table.units(1)).isEqualTo("km");
  }

  @Test
  void takesTheOrderOfDayAndMonthFromTheWholeColumn() throws IOException {
    assertThat(times("01/06/2017", "13/06/2017")).startsWith(Instant.parse("2017-06-01T00:00:00Z"));
    assertThat(times("01/06/2017", "06/13/2017")).startsWith(Instant.parse("2017-01-06T00:00:00Z"));
    assertThatThrownBy(() -> times("01/06/2017", "02/06/2017"))
        .hasMessageContaining("tables.dates");
    assertThatThrownBy(() -> times("13/06/2017", "06/13/2017")).hasMessageContaining("line 3");
    assertThatThrownBy(() -> times("2017-02-30")).hasMessageContaining("not a date");
  }

  @Test
  void writesCsvThatReadsBackExactly() throws IOException {
    StringWriter text = new StringWriter();
    CsvWriter csv = new CsvWriter(text, List.of("site", "x"));
    csv.row("a, \"b\"", 0.1 + 0.2);
    csv.row("c", Double.NaN);
    csv.row("d", 1e-300);
    assertThat(text).hasToString("site,x\n\"a, \"\"b\"\"\",0.30000000000000004\nc,\nd,1e-300\n");
    assertThat(rows(text.toString()))
        .containsExactly("a, \"b\"=0.30000000000000004", "c=NaN", "d=1.0E-300");
  }
}
