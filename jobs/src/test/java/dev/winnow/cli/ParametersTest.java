package dev.winnow.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.fixture.Fixtures;
import dev.winnow.simulator.Run;
import dev.winnow.simulator.Simulator;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Each kind of parameter and of target, in a model x = a + b whose NROY share has a closed form.
 */
class ParametersTest {
  private static final AtomicInteger RUNS = new AtomicInteger();
  private static final String A = "a: {min: 0, max: 1}";

  @TempDir Path folder;

  /** A choice of b adds its entry here, which follows no order of the names. */
  public static final class Sum implements Simulator {
    private static final Map<String, Double> ADDS =
        Map.of("deep", 0.0, "none", 5.0, "shallow", 0.9);

    @Override
    public void run(Run run) {
      RUNS.incrementAndGet();
      Double named = ADDS.get(run.choice("b"));
      run.result("x", run.parameter("a") + (named == null ? run.parameter("b") : named));
    }
  }

  /** With an error of 0.05, a target of t keeps x within t ± 0.15. */
  static Project study(Path folder, String b, String x, String... more) {
    List<String> lines = new ArrayList<>(List.of(more));
    lines.add("parameters: {" + A + ", b: {" + b + "}}");
    lines.add("metrics: {x: {" + x + "}}");
    lines.add("simulator: {class: 'dev.winnow.cli.ParametersTest$Sum'}");
    lines.add("match: {candidates: 100000}");
    return Toy.study(folder, lines.toArray(String[]::new));
  }

  static Project choices(Path folder) {
    return study(
        folder, "choices: [deep, none, shallow], default: none", "target: 0.9, error: 0.05");
  }

  private static double fraction(Project project, int wave) throws IOException {
    return project.wave(wave).get("fraction").asDouble();
  }

  private static double mean(List<Outcome.Row> rows, ToDoubleFunction<Outcome.Row> of) {
    return rows.stream().mapToDouble(of).average().orElseThrow();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        // a from 0.55 to 0.85.
        "min: 0, max: 1, fixed: 0.3 | target: 1, error: 0.05 | 0.3",
        "fixed: 0.3 | target: 1, error: 0.05 | 0.3",
        // 2a from 0.85 to 1.15.
        "same_as: a | target: 1, error: 0.05 | 0.15",
        // 0.15 of a for each of b = 1 and 2, among four values.
        "min: 0, max: 3, integer: true | target: 2, error: 0.05 | 0.075",
        // 0.3 of a for b = 1, which takes ln(1.5 / 0.5) / ln(13.5 / 0.5) of the scale.
        "min: 1, max: 13, integer: true, scale: log | target: 1.5, error: 0.05 | 0.1",
        // 0.3 of a for one of three.
        "choices: [7, 0, 2.5] | target: 3, error: 0.05 | 0.1",
        // A prior shapes the design, and not the candidates: 1 − 0.85².
        "min: 0, max: 1, prior: {beta: {a: 2, b: 2}} | target: 1, error: 0.05 | 0.2775",
        // Triangles: 0.5² / 2, and with the error 0.65² / 2; and 1 − 0.5² / 2 − 0.8² / 2.
        "min: 0, max: 1 | target: {min: 1.5} | 0.125",
        "min: 0, max: 1 | target: {max: 0.5}, error: 0.05 | 0.21125",
        "min: 0, max: 1 | target: {min: 0.5, max: 1.2} | 0.555"
      })
  void theShareLeftIsItsClosedForm(String b, String x, double share) throws IOException {
    Project project = study(folder, b, x);
    project.run("match");

    assertThat(fraction(project, 1)).isCloseTo(share, within(0.02 * share));
  }

  /** Deep keeps a from 0.75, and shallow a up to 0.15. */
  @Test
  void choicesGoByNameThroughDesignsTablesAndPosteriors() throws IOException {
    Project project = choices(folder);
    assertThat(project.run("run", "--waves", 2).out()).contains("deep, shallow");

    assertThat(fraction(project, 2)).isCloseTo(0.4 / 3, within(0.003));
    assertThat(project.export("choices").stream().mapToDouble(row -> row.number("share")).toArray())
        .containsExactly(new double[] {0.625, 0, 0.375, 0.625, 0, 0.375}, within(0.02));
    assertThat(project.export("nroy"))
        .allMatch(row -> row.text("b").equals(row.number("a") > 0.5 ? "deep" : "shallow"));
    assertThat(project.export("runs").get(0).text("b")).isIn("deep", "shallow");
    assertThat(project.run("design").rows())
        .extracting(row -> row.text("b"))
        .containsOnly("deep", "shallow");
    Path points = Fixtures.write(folder.resolve("points.csv"), "a,b", "0.1,Shallow");
    assertThat(project.run("predict", points).rows().get(0).number("mean"))
        .isCloseTo(1, within(0.01));

    // The likelihood's areas are Φ(2) and a half.
    for (String method : List.of("smc", "hmc")) {
      project.run("calibrate", "--method", method, "--within", "nroy");
      assertThat(mean(project.export("posterior"), row -> row.text("b").equals("deep") ? 1 : 0))
          .isCloseTo(0.97725 / 1.47725, within(0.04));
    }
    project.refuses(List.of("calibrate", "--method", "lbfgsb"), "cannot take b", "smc");
    project.refuses(List.of("sensitivity", "--method", "morris"), "cannot take b", "sobol");
  }

  @Test
  void fixingAParameterRunsAndTrainsNothing() throws IOException {
    Project project = study(folder, "min: 0, max: 1", "target: 1, error: 0.05");
    project.run("run", "--waves", 2);
    RUNS.set(0);
    study(folder, "min: 0, max: 1, fixed: 0.3", "target: 1, error: 0.05").run("run");

    assertThat(RUNS).hasValue(0);
    assertThat(project.redone(1)).contains("match").doesNotContain("train");
    assertThat(project.redone(2)).doesNotContain("train");
    assertThat(fraction(project, 2)).isCloseTo(0.3, within(0.005));
    assertThat(project.run("design").rows()).hasSize(10).allMatch(row -> row.number("b") == 0.3);
    for (String method : List.of("hmc", "lbfgsb")) {
      project.run("calibrate", "--method", method);
      List<Outcome.Row> posterior = project.export("posterior");
      assertThat(posterior).allMatch(row -> row.number("b") == 0.3);
      assertThat(mean(posterior, row -> row.number("a"))).isCloseTo(0.7, within(0.005));
    }
    project.run("sensitivity");
    assertThat(project.export("screening"))
        .extracting(row -> row.text("parameter"))
        .containsExactly("a");
  }

  @Test
  void runsDrawnWithAParameterFixedDoNotSpeakForOtherValues() throws IOException {
    study(folder, "min: 0, max: 1, fixed: 0.3", "target: 1, error: 0.05").run("match");

    study(folder, "min: 0, max: 1, fixed: 0.4", "target: 1, error: 0.05")
        .refuses(List.of("match"), "wave 1 was drawn with b fixed at 0.3", "move away");
  }

  /** The first wave's table has no b, and y = a. The second has x = a + b. */
  @Test
  void aWaveMayVarySomeParameters() throws IOException {
    Fixtures.write(
        folder.resolve("column.csv"),
        "a,y",
        "0,0",
        "0.2,0.2",
        "0.4,0.4",
        "0.6,0.6",
        "0.8,0.8",
        "1,1");
    Project project =
        Toy.study(
            folder,
            "parameters: {" + A + ", b: {min: 0, max: 1, default: 0.1}}",
            "metrics: {x: {target: 1, error: 0.05}, y: {target: 0.5, error: 0.05}}",
            "simulator: {class: 'dev.winnow.cli.ParametersTest$Sum'}",
            "waves: [{design: column.csv, results: column.csv, vary: [a]}, {metrics: [x]}]",
            "match: {candidates: 100000}");
    assertThat(project.run("match").err()).doesNotContain("does not vary");

    assertThat(fraction(project, 1)).isCloseTo(0.3, within(0.005));
    assertThat(fraction(project, 2)).isCloseTo(0.09, within(0.003));
    assertThat(project.run("design", "--set", "waves.2.vary=[a]", "--wave", 1).rows())
        .hasSize(10)
        .allMatch(row -> row.number("b") == 0.1 && Math.abs(row.number("a") - 0.5) < 0.151);
  }

  /** The posterior of a is flat to 0.2, then half a normal curve of sd 0.05. */
  @Test
  void boundsInTheTargetsTableShapeAPosterior() {
    Fixtures.write(folder.resolve("targets.csv"), "metric,min,max,sd", "x,,0.5,0.05");
    Project project = study(folder, "fixed: 0.3", "", "targets: targets.csv");
    project.run("calibrate", "--method", "hmc");

    Outcome.Row target = project.export("targets").get(0);
    assertThat(List.of(target.text("value"), target.text("min"), target.text("max")))
        .containsExactly("", "", "0.5");
    assertThat(mean(project.export("posterior"), row -> row.number("a") < 0.2 ? 1 : 0))
        .isCloseTo(0.2 / (0.2 + 0.05 * Math.sqrt(Math.PI / 2)), within(0.03));
  }
}
