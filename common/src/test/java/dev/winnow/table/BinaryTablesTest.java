package dev.winnow.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.winnow.base.InputException;
import dev.winnow.base.Storage;
import dev.winnow.fixture.Fixtures;
import dev.winnow.study.TableFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The files and their values are those of table_fixtures.py: XlsxWriter, openpyxl and PyArrow. */
class BinaryTablesTest {
  private static final Path TABLES = Fixtures.project("common/src/test/resources/tables");

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  private Table open(Path file) {
    return new Table.Source(new Storage(), TableFormat.DETECT, warnings::add)
        .open(Fixtures.location(file), List.of("site", "x"));
  }

  private List<String> rows(Path file, String... columns) {
    Table table = open(file);
    List<String> rows = new ArrayList<>();
    table.forEach(
        row ->
            rows.add(
                String.join("|", Stream.of(columns).map(c -> row.text(table.find(c))).toList())));
    return rows;
  }

  @ParameterizedTest
  @ValueSource(strings = {"cells-1900.xlsx", "cells-1904.xlsx"})
  void readsASheetsCellsInEitherEpoch(String name) {
    Path file = TABLES.resolve(name);
    assertThat(rows(file, "site", "x", "when", "day", "month", "clock"))
        .containsExactly(
            "São \"Paulo\", SP|1.234|2017-06-01T13:30:00|2017-06-01|2017-06|13:30:00", "7|NA||||");
    assertThat(open(file).units(1)).isEqualTo("K");
    assertThat(warnings).isEmpty();
  }

  @Test
  void takesAFormulasSavedValueAndRefusesOneThatHasNone() {
    Table table = open(TABLES.resolve("cells-1900.xlsx"));
    List<Double> values = new ArrayList<>();
    assertThatThrownBy(() -> table.forEach(row -> values.add(row.value(6))))
        .hasMessageContainingAll("row 8", "=2*B8", "without its value");
    assertThat(values).containsExactly(2.468);
    assertThatThrownBy(() -> rows(TABLES.resolve("sheets.xlsx#records"), "x"))
        .hasMessageContainingAll("sheets.xlsx#records, row 3", "without its value");
  }

  @Test
  void doesNotChooseAmongSheets() {
    assertThatThrownBy(() -> open(TABLES.resolve("sheets.xlsx")))
        .hasMessageContainingAll("records, plain, BIF sites", "sheets.xlsx#records");
    assertThatThrownBy(() -> open(TABLES.resolve("sheets.xlsx#plan")))
        .hasMessageContaining("Did you mean plain?");
    assertThat(rows(TABLES.resolve("sheets.xlsx#Plain"), "site", "x"))
        .containsExactly("XX-One|1.5");
  }

  @Test
  void namesTheOnlySheetThatHasTheColumns() {
    Table table =
        new Table.Source(new Storage(), TableFormat.DETECT, warnings::add)
            .open(Fixtures.location(TABLES.resolve("sheets.xlsx")), List.of("site_id", "variable"));
    assertThat(table.names()).contains("DATAVALUE");
    assertThat(warnings).singleElement().asString().contains("of which BIF sites has the columns");
  }

  @ParameterizedTest
  @CsvSource({"t.xls, d0cf11e0a1b11ae1, an .xls workbook", "t.ods, 504b030414000008, an .ods"})
  void namesTheSpreadsheetsThatItDoesNotRead(String name, String start, String message)
      throws IOException {
    Path file = Files.write(folder.resolve(name), HexFormat.of().parseHex(start));
    assertThatThrownBy(() -> open(file))
        .hasMessageContainingAll(message, "Save the sheet as .xlsx");
  }

  @Test
  void aDamagedWorkbookIsReadRightlyOrRefused() throws IOException {
    Path original = TABLES.resolve("cells-1904.xlsx");
    byte[] whole = Files.readAllBytes(original);
    List<String> right = rows(original, "site", "x", "when");
    Random random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      byte[] bytes = Arrays.copyOf(whole, whole.length - (trial % 9 == 0 ? trial : 0));
      bytes[64 + random.nextInt(bytes.length - 64)] ^= (byte) (1 << random.nextInt(8));
      Path file = Files.write(folder.resolve("t.xlsx"), bytes);
      Throwable thrown =
          catchThrowable(() -> assertThat(rows(file, "site", "x", "when")).isEqualTo(right));
      if (thrown != null) {
        assertThat(thrown).isInstanceOf(InputException.class);
      }
    }
  }

  @Test
  void partitionFoldersAreColumns() {
    assertThat(rows(TABLES.resolve("hive"), "site", "year", "x"))
        .containsExactlyInAnyOrder(
            "São Paulo|2016|1", "São Paulo|2017|2", "a/b+c=d|2017|3", "|2017|4");
    assertThat(open(TABLES.resolve("hive/site=__HIVE_DEFAULT_PARTITION__")).names())
        .containsExactly("x", "year");
  }
}
