package dev.winnow.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.base.InputException;
import dev.winnow.base.Storage;
import dev.winnow.fixture.Fixtures;
import dev.winnow.study.TableFormat;
import dev.winnow.study.TableFormat.DateOrder;
import dev.winnow.study.TableFormat.Decimal;
import dev.winnow.study.TableFormat.HashRows;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which lines are data. The expected rows can be read off each table, in which ~ ends a line. */
class TableLayoutTest {
  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();
  private TableFormat format = TableFormat.DETECT;

  private Table open(String text) {
    Path file = Fixtures.write(folder.resolve("t.csv"), text.split("~"));
    return new Table.Source(new Storage(), format, warnings::add)
        .open(Fixtures.location(file), List.of("id", "x"));
  }

  private String ids(Table table) {
    List<String> ids = new ArrayList<>();
    table.forEach(row -> ids.add(row.text(table.find("id"))));
    return String.join("+", ids);
  }

  private static TableFormat with(HashRows rows) {
    return new TableFormat(null, Decimal.DETECT, DateOrder.DETECT, List.of(), rows);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "id,x~#1 Tower,1~B,2        | #1 Tower+B | line 2 starts with # but has the form",
        "id,x~#1,1~#2,2             | #1+#2      |",
        "id,x~1,1~#2,2~3,3          | 1+3        | It is left out",
        "id,x~A,1~#B,2~# C,3        | A          | line 3",
        "id,x~#2017-06-01,1~B,2     | B          | It is left out",
        "id,x~A,1~# moved, see note | A          |",
        "id x~A 1~# run 3 failed    | A          |",
        "x,id~#DIV/0!,A~1,B         | A+B        |"
      })
  void readsOrReportsRowsThatStartWithAHash(String text, String ids, String warning) {
    assertThat(ids(open(text))).isEqualTo(ids);
    assertThat(warnings).hasSize(warning == null ? 0 : 1).allMatch(one -> one.contains(warning));
  }

  @Test
  void aSettingSaysWhatRowsWithAHashAre() {
    String text = "id,x~1,1~#2,2~# a comment";
    format = with(HashRows.DATA);
    assertThat(ids(open(text))).isEqualTo("1+#2");
    format = with(HashRows.COMMENTS);
    assertThat(ids(open(text))).isEqualTo("1");
    assertThat(warnings).isEmpty();
  }

  @Test
  void thatSettingChangesFingerprintsOnlyWhenItIsSet() {
    assertThat(TableFormat.DETECT.fingerprintKey())
        .isEqualTo("TableFormat[encoding=null, decimal=DETECT, dates=DETECT, missing=[]]");
    assertThat(with(HashRows.DATA).fingerprintKey()).endsWith("hashRows=DATA]");
  }

  @Test
  void aWrittenNameWithAHashReadsBack() {
    StringWriter text = new StringWriter();
    CsvWriter csv = new CsvWriter(text, List.of("id", "x"));
    csv.row("1", 1.0);
    csv.row("#2", 2.0);
    assertThat(ids(open(text.toString()))).isEqualTo("1+#2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "id,x,note~A,1,ok~B,2,\"~C,3,ok~D,4,\"~E,5,ok | line 3: a quote opens here and closes on"
            + " line 5",
        "id,x,note~A,1,ok~B,2,\"~C,3,\"               | closes on line 4",
        "id,x~A,1~\",2~\",3                           | closes on line 4",
        "id,note,x~A,\"big,1~B,5\" disk,2~C,,3        | closes on line 3"
      })
  void refusesQuotesThatSwallowRows(String text, String message) {
    assertThatThrownBy(() -> ids(open(text)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aCellMayStillHaveSeveralLines() {
    assertThat(ids(open("note,id,x~ok,A,1~\"two~lines\",B,2"))).isEqualTo("A+B");
    assertThat(ids(open("id,x,note~A,1,ok~B,2,\"one~two, three, four~five\""))).isEqualTo("A+B");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "id,y,x~-,degrees_north,K~A,1,2      | A     | K",
        "id,y,x~~,1,mg m-3~A,1,2             | A     | mg m-3",
        "id,y,x~,UTC,1e-3~A,2017-06-01,2     | A     | 1e-3",
        "id y x~- umolm-2s-1 Wm-2~A 1 2      | A     | Wm-2",
        "id,y,x~units,furlongs,stones~A,1,2  | A     | stones",
        "#id y x~#no m/s degC~1 1 2          | 1     | degC",
        "id,y,x~,m,K~A,1,2~id,y,x~,m,K~B,1,2 | A+B   | K",
        "id,y,x (2m)~,[m],[K]~A,1,2          | A     | K",
        "id,y,x~ctl,failed,failed~A,1,2      | ctl+A | ''",
        "id,y,x~1,1e-3,1e-2~2,1,2            | 1+2   | ''",
        "id,y,x~m,NA,N/A~A,1,2               | m+A   | ''",
        "id,y,x~A,20N,60W~B,21N,61W          | A+B   | ''",
        "id y x~#values in K~1 1 2           | 1     | ''"
      })
  void tellsARowOfUnitsFromData(String text, String ids, String units) {
    Table table = open(text);
    assertThat(ids(table)).isEqualTo(ids);
    assertThat(table.units(2)).isEqualTo(units);
    assertThat(warnings).isEmpty();
  }

  private Instant firstTime(String text) {
    Table table = open(text);
    TimeColumn column = TimeColumn.of(table, 0, OptionalInt.empty());
    List<Instant> times = new ArrayList<>();
    table.forEach(row -> times.add(Instant.ofEpochSecond((long) column.seconds(row))));
    return times.get(0);
  }

  @Test
  void aDottedDateNeedsEvidenceOfItsOrder() {
    assertThatThrownBy(() -> firstTime("id,x~01.06.2017,1~02.06.2017,1"))
        .hasMessageContaining("tables.dates");
    assertThat(firstTime("id,x~01.06.2017 13:30,1~13.06.2017,1")).isEqualTo("2017-06-01T13:30:00Z");
    assertThat(firstTime("id,x~01.06.2017,1~01.13.2017,1")).isEqualTo("2017-01-06T00:00:00Z");
    assertThat(firstTime("id (dd.mm.yyyy),x~01.06.2017,1")).isEqualTo("2017-06-01T00:00:00Z");
    assertThat(firstTime("id,x~MM/DD/YYYY,K~01/06/2017,1")).isEqualTo("2017-01-06T00:00:00Z");
  }
}
