package dev.winnow.metric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.fixture.Fixtures;
import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import dev.winnow.study.Study;
import dev.winnow.study.TableFormat;
import dev.winnow.study.read.StudyReader;
import dev.winnow.table.Design;
import dev.winnow.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Designs, results and targets. The answers can be read off each table, in which ~ ends a line. */
class SuppliedTablesTest {
  private static final Space SPACE = new Space(List.of(new Parameter("a", 0, 9, false)), List.of());

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();
  private final Table.Source source =
      new Table.Source(new Storage(), TableFormat.DETECT, warnings::add);

  private Location write(String name, String text) {
    return Fixtures.location(Fixtures.write(folder.resolve(name), text.split("~")));
  }

  private Design design(String text) {
    return Design.read(source, write("design.csv", text), SPACE, Location.of("study.yaml"));
  }

  private double[] results(String design, String results) {
    return new Results(source, write("results.csv", results), design(design), SPACE, List.of("y"))
        .outputs()
        .get(0)
        .values();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "run_id,a~7,1~3,2               | 7+3 |",
        "a,Member ID~1,7~2,3            | 7+3 |",
        "ens,a~7,1~3,2                  | 7+3 |",
        "realization,a~7,1~3,2          | 7+3 |",
        "run_id,member,a~1,7,1~2,3,2    | 7+3 |",
        ",sim_no,a~0,7,1~1,3,2          | 7+3 |",
        "ens,run_id,a~1,7,1~2,3,2       | 7+3 | both run_id and ens",
        "\"a\" \"b\"~\"7\" 1 0~\"3\" 2 0 | 7+3 | row labels",
        "\"\",\"a\"~\"7\",1~\"3\",2     | 7+3 | row labels",
        "Unnamed: 0,a~7,1~3,2           | 7+3 | row labels",
        ",a~0,1~1,2                     | 1+2 | members 1, 2, 3",
        "experiment,a~amip,1~amip,2     | 1+2 | members 1, 2, 3",
        "sample,a~0.7,1~0.3,2           | 1+2 | members 1, 2, 3"
      })
  void findsADesignsIds(String text, String ids, String doubt) {
    Design design = design(text);
    assertThat(String.join("+", design.ids())).isEqualTo(ids);
    assertThat(design.idDoubt().isEmpty()).isEqualTo(doubt == null);
    assertThat(design.idDoubt()).contains(doubt == null ? "" : doubt);
  }

  @Test
  void aTotalIsNoMemberEvenWithinTheRanges() {
    assertThatThrownBy(() -> design("member,a~1,1~2,2~Total,3"))
        .hasMessageContainingAll("line 4", "spreadsheet's total");
  }

  @Test
  void aDesignThatWinnowRunsKeepsTheIdsOfItsStoredRuns() {
    Location file = write("design.csv", "run_id,a,y~7,1,10~3,2,20");
    Design design = Design.toRun(source, file, SPACE, file);
    assertThat(design.ids()).containsExactly("1", "2");
    assertThat(new Results(source, file, design, SPACE, List.of("y")).outputs().get(0).values())
        .containsExactly(10, 20);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "member,a~7,1~3,2            | run_id,y~3,20~7,10",
        "run_id,a~7,1~3,2            | member,y~003,20~007,10",
        "ens,a~7,1~3,2               | ens,metric,value~3,y,20~7,y,10",
        "member,run_id,a~1,2,1~2,1,2 | run_id,y~1,20~2,10",
        ",a~1,1~0,2                  | ,y~1,10~0,20",
        ",a~0,1~1,2                  | ,y~1,20~0,10",
        ",a~0,1~1,2                  | ,y~0,10~1,20",
        ",a~0,1~1,2                  | y~10~20",
        "member,a~p,1~q,2            | ,y~q,20~p,10"
      })
  void joinsResultsByThoseIds(String design, String results) {
    assertThat(results(design, results)).containsExactly(10, 20);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "member,a~1,1~2,2~3,3 | ,y~2,30~1,20       | row labels are not the ids",
        "member,a~1,1~2,2     | ,y~0,10~1,20       | no column member",
        ",a~1,1~0,2           | ,y~0,10~1,20       | no column member",
        "a~1~2                | ,y~1,20~0,10       | row labels are not the ids",
        ",a~1,1~0,2           | member,y~1,20~2,10 | counts from 0",
        "run_id,a~1,1~2,2~2,3 | run_id,y~1,1       | member 2 is also on line 3"
      })
  void refusesAJoinThatMayBeShifted(String design, String results, String message) {
    assertThatThrownBy(() -> results(design, results))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "uncertainty | 0.5      | 0.5 |",
        "Sigma       | 0.5      | 0.5 |",
        "std (K)     | 0.5      | 0.5 |",
        "stderr      | 0.5      | 0.5 |",
        "VAR         | 0.25     | 0.5 |",
        "var,err     | tas,0.5  | 0.5 |",
        "sd,year     | 0.5,2017 | 0.5 |",
        "error (%)   | 12.5     | 0.5 | percentage of each value",
        "error,sd    | 1,0.5    | 0.5 | error is not used",
        "ci95        | 1        | 0   | ci95 is not used",
        "tolerance   | 1        | 0   | tolerance is not used"
      })
  void usesOrNamesATargetsErrors(String headings, String cells, double sd, String warning) {
    write("targets.csv", "metric,value," + headings + "~y,-4," + cells);
    Study study =
        StudyReader.read(source.storage(), write("s.yaml", "targets: targets.csv"), List.of());
    Output output = new Output(new OutputId("y", "", ""), new double[0], Double.NaN);
    assertThat(new Targets(source, study).of(output).orElseThrow().sd())
        .isCloseTo(sd, within(1e-12));
    assertThat(warnings).hasSize(warning == null ? 0 : 1).allMatch(one -> one.contains(warning));
  }

  @Test
  void resultsNamedInSeriesMeetADesignWithNoIdsRowForRow() {
    assertThat(results("a~1~2~3", "member,y~P000,5~P001,6~P002,7")).containsExactly(5, 6, 7);
    assertThat(warnings).singleElement().asString().contains("members P000 to P002");
    assertThat(results("a~1~2~3", "member,y~P0,5~P1,6")).isEqualTo(new double[] {5, 6, Double.NaN});
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"P0,5~P2,6~P1,7", "P0,5~P1,6~P3,7", "P1,5~P2,6", "P2,5~P3,6~P4,7", "0,5~1,6~2,7"})
  void resultsThatMayBeSortedOrPartialDoNot(String rows) {
    assertThatThrownBy(() -> results("a~1~2~3", "member,y~" + rows))
        .hasMessageContaining("numbered from 1");
  }
}
