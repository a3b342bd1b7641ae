package dev.winnow.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.base.Text;
import dev.winnow.fixture.Fixtures;
import dev.winnow.workspace.Folder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Twelve monthly outputs y = a, each observed with an error of 0.1, unless a test says otherwise.
 */
class CorrelatedErrorsTest {
  private static final List<String> MONTHS =
      IntStream.rangeClosed(1, 12).mapToObj(month -> Text.format("2017-%02d", month)).toList();

  @TempDir Path folder;

  private Project monthly(String error, IntToDoubleFunction targets) {
    Toy.design(folder, "");
    List<String> results = new ArrayList<>(List.of("member,metric,part,value"));
    List<String> observed = new ArrayList<>(List.of("metric,part,value"));
    List<String> matrix = new ArrayList<>(List.of("month," + String.join(",", MONTHS)));
    for (int t = 0; t < MONTHS.size(); t++) {
      int row = t;
      IntStream.rangeClosed(1, Toy.MEMBERS)
          .forEach(m -> results.add(m + ",y," + MONTHS.get(row) + "," + Toy.a(m)));
      observed.add("y," + MONTHS.get(t) + "," + targets.applyAsDouble(t));
      matrix.add(
          1,
          MONTHS.get(t)
              + IntStream.range(0, 12)
                  .mapToObj(c -> "," + Math.pow(0.7, Math.abs(c - row)))
                  .collect(Collectors.joining()));
    }
    Fixtures.write(folder.resolve("results.csv"), results.toArray(String[]::new));
    Fixtures.write(folder.resolve("targets.csv"), observed.toArray(String[]::new));
    Fixtures.write(folder.resolve("matrix.csv"), matrix.toArray(String[]::new));
    return Toy.study(
        folder,
        Toy.PARAMETERS,
        "targets: targets.csv",
        "metrics: {y: {error: " + error + "}}",
        "waves: [{design: design.csv, results: results.csv}]",
        "match: {candidates: 20000}");
  }

  /**
   * The posterior sd is 0.1 / √(1ᵀC⁻¹1). A month's correlation is 0.7 if τ is 30.4375 / −ln 0.7
   * days.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0 | 0.0289 | smc",
        "0.8 | 0.0904 | hmc",
        "{time: 85.337 days} | 0.0583 | lbfgsb",
        "{matrix: matrix.csv} | 0.0583 | smc"
      })
  void correlatedErrorsWidenThePosterior(String correlation, double sd, String method) {
    Project project =
        monthly("{observation: {sd: 0.1, correlation: " + correlation + "}}", t -> 0.5);
    project.run("calibrate", "--method", method);

    assertThat(project.export("marginals").get(1).number("sd")).isCloseTo(sd, withinPercentage(5));
  }

  /** rᵀV⁻¹r = 1200 (a − ½)², and the χ² of 12 degrees that is as improbable as 3 sd is 32.3. */
  @Test
  void theJointTestRulesOutManySmallMisfits() throws IOException {
    Project project = monthly("0.1", t -> 0.5);
    project.run("match");
    assertThat(project.wave(1).get("fraction").asDouble()).isCloseTo(0.6, within(0.015));

    project.run("match", "--set", "match.joint=true", "--set", "match.tau=12");
    assertThat(project.wave(1).get("fraction").asDouble())
        .isCloseTo(2 * Math.sqrt(32.3 / 1200), within(0.015));
  }

  /** June lies 1.5 sd from the rest, which is ten times what their common error leaves it. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aConflictThatOnlyTheCorrelationShowsIsNamed(boolean joint) {
    Project project =
        monthly("{observation: {sd: 0.1, correlation: 0.98}}", t -> t == 5 ? 0.65 : 0.5);
    String text = project.run("match", "--set", "match.joint=" + joint).out().replace('\n', ' ');

    assertThat(text)
        .contains("Check the target of y/2017-06:")
        .contains(joint ? "space is empty" : "strain against each other");
    if (joint) {
      String remedy = text.replaceAll(".*reconcile them: set (\\S+)\\. .*", "$1");
      assertThat(project.run("match", "--set", "match.joint=true", "--set", remedy).out())
          .doesNotContain("empty");
    }
  }

  @Test
  void aDiscrepancyIsLearntAndMatchingTakesItsPriorsUpperEnd() {
    Project project =
        monthly("{observation: 0.01, discrepancy: {learn: 0.5}}", t -> t % 2 == 0 ? 0.4 : 0.6);

    assertThat(project.run("calibrate").out())
        .contains("Learnt discrepancies", "shaped like a parameter's effect");
    assertThat(project.export("targets").get(0).number("sd")).isCloseTo(0.98, within(1e-3));
    // s² is inverse gamma with 5 for its shape and 0.06 for its scale, whose median is 0.113².
    assertThat(project.export("discrepancies").get(0).number("median"))
        .isCloseTo(0.113, within(0.005));
    assertThat(project.export("marginals")).hasSize(4);
  }

  @Test
  void aCorrelationThatCannotBeAppliedIsRefusedWithItsRemedy() {
    Map<String, String> refusals =
        Map.of(
            "1.5", "Give a number from 0 to 1",
            "{distance: 500}", "with its unit",
            "{distance: 500 km}", "y/2017-01 has no latitude and longitude",
            "{matrix: design.csv}", "no column is that of y/2017-01",
            "{matrix: negative.csv}", "negative eigenvalue");
    Fixtures.write(
        folder.resolve("negative.csv"),
        Stream.concat(
                Stream.of(String.join(",", MONTHS)),
                MONTHS.stream()
                    .map(
                        row ->
                            MONTHS.stream()
                                .map(column -> column.equals(row) ? "1" : "-0.5")
                                .collect(Collectors.joining(","))))
            .toArray(String[]::new));
    refusals.forEach(
        (correlation, message) -> {
          Outcome outcome =
              monthly("{observation: {sd: 0.1, correlation: " + correlation + "}}", t -> 0.5)
                  .attempt("match");
          assertThat(outcome.status()).isEqualTo(2);
          assertThat(outcome.err()).contains(message);
        });
  }

  /**
   * A hundred records of v = a × latitude + b on a meridian, where the first mode is nearly
   * latitude.
   */
  private Project field(String error, String columns, double wiggle) throws Exception {
    Toy.design(folder, "");
    for (int m = 1; m <= Toy.MEMBERS; m++) {
      Toy.member(folder, m, 0, 31);
    }
    List<String> lines = new ArrayList<>(List.of("lat,lon,time,v,spread"));
    for (int r = 0; r < 100; r++) {
      lines.add(
          0.3 * r + ",8,1970-01-05," + (0.15 * r + 0.5 + (r % 2 == 0 ? wiggle : -wiggle)) + ",0.2");
    }
    Fixtures.write(folder.resolve("obs.csv"), lines.toArray(String[]::new));
    return Toy.study(
        folder,
        Toy.PARAMETERS,
        "observations: {o: {path: obs.csv, value: v" + columns + "}}",
        "metrics: {m: {of: o, reduce: {eof: {modes: 2}}" + error + "}}",
        "waves: [{design: design.csv, output: 'runs/{member}.nc'}]");
  }

  @Test
  void recordsErrorsReachTheScoresAndJudgeWhatTheModesMiss() throws Exception {
    Project project = field("", ", columns: {error: spread}", 0.2);

    assertThat(project.run("reduce").err()).doesNotContain("cannot represent");
    assertThat(project.export("targets"))
        .hasSize(2)
        .allSatisfy(row -> assertThat(row.number("sd")).isCloseTo(0.2, within(1e-9)));
    assertThat(field("", ", columns: {error: spread}", 0.4).run("reduce").err())
        .contains("cannot represent");
  }

  /** A score's variance is Σᵢⱼ pᵢ σᵢ Cᵢⱼ σⱼ pⱼ. A degree of latitude is 111.195 km. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "10% | 0 | 0",
        "{sd: 10%, correlation: 0.5} | 0.5 | 0",
        "{sd: 10%, correlation: {distance: 500 km}} | 0 | 500"
      })
  void aPercentageAndACorrelationApplyToTheRecords(String error, double constant, double km)
      throws Exception {
    Project project = field(", error: {observation: " + error + "}", "", 0);
    project.run("reduce");
    List<double[]> records = new ArrayList<>();
    String stage = project.wave(1).at("/stages/reduce/folder").asText();
    new Folder(new Storage(), Location.of(project.workspace().resolve(stage).toString()))
        .read(
            "patterns",
            row ->
                records.add(
                    new double[] {
                      row.number("lat"),
                      row.numbers("pattern")[0] * 0.1 * (0.5 * row.number("lat") + 0.5)
                    }));

    double variance = 0;
    for (double[] one : records) {
      for (double[] other : records) {
        double apart = 111.195 * Math.abs(one[0] - other[0]);
        variance +=
            one[1] * other[1] * (apart == 0 ? 1 : km > 0 ? Math.exp(-apart / km) : constant);
      }
    }
    assertThat(project.export("targets").get(0).number("sd"))
        .isCloseTo(Math.sqrt(variance), withinPercentage(0.01));
  }
}
