package dev.winnow.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.winnow.fixture.Fixtures;
import dev.winnow.simulator.Run;
import dev.winnow.simulator.Simulator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The model is x = a and y = b, so each NROY space is a rectangle whose area is known. */
class LoopTest {
  private static final AtomicInteger RUNS = new AtomicInteger();
  private static final String MODEL = "{class: 'dev.winnow.cli.LoopTest$Identity'";
  private static final String METRICS =
      "metrics: {x: {target: 0.5, error: {observation: 0.05}},"
          + " y: {target: 0.5, error: {observation: 0.05}}}";

  @TempDir Path folder;

  /** Gives the metrics that its option names, or both. */
  public static final class Identity implements Simulator {
    @Override
    public void run(Run run) {
      RUNS.incrementAndGet();
      if (run.options().containsKey("fragile") && run.parameter("b") > 0.7) {
        throw new ArithmeticException("blown up");
      }
      String metrics = run.options().getOrDefault("gives", "xy");
      if (metrics.contains("x")) {
        run.result("x", run.parameter("a"));
      }
      if (metrics.contains("y")) {
        run.result("y", run.parameter("b"));
      }
    }
  }

  @BeforeEach
  void forgetRuns() {
    RUNS.set(0);
  }

  private Project study(String... lines) {
    return Toy.study(
        folder,
        Stream.concat(Stream.of(Toy.PARAMETERS, METRICS), Stream.of(lines)).toArray(String[]::new));
  }

  private Project looping(String match) {
    return study("simulator: " + MODEL + "}", "match: {candidates: 50000, " + match + "}");
  }

  private static JsonNode summary(Project project) throws IOException {
    return new ObjectMapper().readTree(project.workspace().resolve("summary.json").toFile());
  }

  private static void assertArea(Project project, int wave, double area) throws IOException {
    assertThat(project.wave(wave).get("fraction").asDouble()).isCloseTo(area, within(0.06 * area));
  }

  @Test
  void followsTheScheduleCarriesPlausibleRunsAndRunsNothingTwice() throws IOException {
    Project project = looping("cutoff: [4, 3, 2]");
    project.run("run", "--waves", 2);
    String proposed = Files.readString(project.workspace().resolve("next-design.csv"));
    assertThat(project.run("run", "--dry-run").out()).endsWith("A run would redo nothing.\n");
    assertThat(project.run("run", "--dry-run", "--waves", 3).out())
        .containsPattern("wave 2 match +up to date")
        .containsPattern("wave 3 simulate +to do .20 members to draw");
    project.run("run", "--waves", 3);

    assertThat(RUNS).hasValue(60);
    assertArea(project, 1, 0.16);
    assertArea(project, 2, 0.09);
    assertArea(project, 3, 0.04);
    Path third =
        project.workspace().resolve(project.wave(3).at("/stages/simulate/folder").asText());
    assertThat(third.resolve("design.csv")).hasContent(proposed);
    List<Outcome.Row> carried =
        project.export("metrics").stream()
            .filter(row -> row.text("member").startsWith("w"))
            .toList();
    assertThat(carried).isNotEmpty().hasSize(2 * project.wave(3).get("carried").asInt());
    assertThat(carried).allSatisfy(row -> assertThat(row.number("value")).isBetween(0.349, 0.651));
    assertThat(project.wave(3).get("members").asInt()).isEqualTo(20 + carried.size() / 2);

    assertThat(project.export("runs")).hasSize(60);

    project.run("run");
    assertThat(RUNS).hasValue(60);
    assertThat(project.redone(3)).isEmpty();

    Outcome moved = project.run("run", "--set", "metrics.x.target=0.95");
    assertThat(RUNS).hasValue(60);
    assertThat(moved.out()).contains("stopped after wave 1, as wave 2 was drawn before the study");
    assertThat(summary(project).at("/stopped/reason").asText()).isEqualTo("outdated");
  }

  @Test
  void stopsWhenTheSpaceNoLongerShrinks() throws IOException {
    Project project = looping("cutoff: 3");
    Outcome outcome = project.run("run", "--waves", 9, "--set", "stop.patience=1");

    assertThat(summary(project).get("waves")).hasSize(2);
    assertThat(summary(project).at("/stopped/reason").asText()).isEqualTo("settled");
    assertThat(outcome.out()).contains("The loop stopped after wave 2", "no longer shrinks");
    assertThat(RUNS).hasValue(40);
  }

  @Test
  void stopsWhenTheSpaceIsEmptyAndProposesNothing() throws IOException {
    Project project = looping("cutoff: 3");
    project.run("run");
    project.run("run", "--waves", 9, "--set", "metrics.x.target=5");

    assertThat(summary(project).get("waves")).hasSize(1);
    assertThat(summary(project).at("/stopped/reason").asText()).isEqualTo("empty");
    assertThat(project.workspace().resolve("next-design.csv")).doesNotExist();
    assertThat(project.workspace().resolve("designs")).isNotEmptyDirectory();
  }

  @Test
  void goesOnToASimulatorThatJoinsLater() throws IOException {
    Project project =
        study(
            "simulators:",
            "  column: " + MODEL + ", options: {gives: x}, metrics: [x]}",
            "  global: " + MODEL + ", options: {gives: y}, metrics: [y]}",
            "waves: [{simulator: column, repeat: 3}, {simulator: [column, global], members: 12}]",
            "stop: {patience: 1}",
            "match: {candidates: 50000}");
    project.run("run");

    assertArea(project, 3, 0.3);
    assertArea(project, 4, 0.09);
    assertThat(project.wave(4).get("members").asInt()).isEqualTo(12);
    assertThat(RUNS).hasValue(3 * 20 + 2 * 12);
  }

  @Test
  void suggestsAvoidingWhereTheModelFails() {
    // A hypercube of 20 has b at 0.025, 0.075 and so on: six are above 0.7.
    Outcome outcome = looping("cutoff: 3").run("simulate", "--set", "simulator.options.fragile=1");
    assertThat(outcome.err()).contains("6 runs failed", "match.failures: avoid");
  }

  @Test
  void anAddedDiscrepancyKeepsALoneError() {
    Project project = looping("cutoff: 3");
    project.run(
        "reduce",
        "--set",
        "metrics.x.error=0.3",
        "--set",
        "metrics.x.error.discrepancy=0.4",
        "--set",
        "waves.1.members=12");
    assertThat(project.export("targets").get(0).number("sd")).isCloseTo(0.5, within(1e-12));
    assertThat(RUNS).hasValue(12);
  }

  @Test
  void simulatesOneWaveAtATime() throws IOException {
    Project project = looping("cutoff: 3");
    assertThat(project.run("check").out()).contains("20 to be drawn", "ready to run");
    assertThat(project.run("simulate").out()).contains("Wave 1: 20 of 20 members", "20 runs made");
    assertThat(project.run("simulate").out()).contains("0 runs made");
    assertThat(project.run("simulate", "--wave", 2).out()).contains("Wave 2", "20 runs made");
    assertThat(summary(project).get("waves")).hasSize(1);
    project.run("match");

    assertArea(project, 2, 0.09);
    assertThat(RUNS).hasValue(40);
  }

  @Test
  void continuesFromAWaveThatTheUserRanWithoutRunningOrCarryingIt() throws IOException {
    Toy.design(folder, "x,y", (a, b) -> a, (a, b) -> b);
    Project project =
        study(
            "simulator: " + MODEL + "}",
            "waves: [{design: design.csv}]",
            "match: {candidates: 50000}");
    project.run("run", "--waves", 2);

    assertThat(RUNS).hasValue(20);
    assertThat(project.wave(2).has("carried")).isFalse();
    assertArea(project, 2, 0.09);
  }

  @Test
  void carriesTheFilesOfAWaveThatTheUserRanWhenAsked() throws Exception {
    Project project = Toy.gridded(folder, "v: {of: stations, error: {observation: 1}}");
    Fixtures.write(
        folder.resolve("later.csv"),
        Files.readAllLines(folder.resolve("design.csv")).stream().limit(9).toArray(String[]::new));
    String wave = "output: 'runs/{member}.nc'}";
    project.run(
        "run",
        "--set",
        "waves=[{design: design.csv, " + wave + ", {reuse: true, design: later.csv, " + wave + "]");

    List<Outcome.Row> first = project.run("export", "metrics", "--wave", 1).rows();
    List<Outcome.Row> carried =
        project.export("metrics").stream()
            .filter(row -> row.text("member").startsWith("w1-"))
            .toList();
    assertThat(carried).isNotEmpty();
    for (Outcome.Row row : carried) {
      int member = Integer.parseInt(row.text("member").substring(3));
      assertThat(member).isGreaterThan(8);
      assertThat(row.number("value")).isEqualTo(first.get(member - 1).number("value"));
    }
  }

  @Test
  void refusesWhatCannotLoopBeforeRunningAnything() throws IOException {
    Project supplied = Toy.square(folder);
    supplied.refuses(List.of("run", "--waves", 2), "no simulator to make more", "next-design.csv");
    supplied.refuses(List.of("simulate"), "no wave has a simulator");
    supplied.refuses(
        List.of("run", "--set", "waves.1.design=out/results/next-design.csv"),
        "each match replaces");

    Project project = looping("cutoff: 3");
    project.refuses(List.of("run", "--waves", 0), "from 1 to 1,000");
    project.refuses(List.of("run", "--set", "constraints=[a > 2]"), "Loosen the constraints");
    project.refuses(List.of("run", "--set", "design.members=2"), "too few members");
    project.refuses(List.of("run", "--set", "waves=[{simulator: global}]"), "not one of the");
    project.refuses(List.of("run", "--set", "match.cutoff=[3, 0]"), "above zero");
    project.refuses(
        List.of("run", "--set", "waves=[{design: design.csv, repeat: 2}]"), "also a design");
    project.refuses(List.of("predict", folder.resolve("design.csv")), "has no results");
    assertThat(RUNS).hasValue(0);
  }
}
