package dev.winnow.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.winnow.fixture.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The expected fractions are areas in the unit square. */
class MatchTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "seed=1 | 0.09",
        "match.cutoff=2 | 0.04",
        "match.tau=1 | 0.51",
        "match.tolerance=0.5 | 0.51",
        "match.tolerance=0.4 | 0.09",
        "constraints=[a < 0.5] | 0.09",
        "constraints=[a < 0.4] | 0.0375"
      })
  void keepsTheAreaThatTheRuleAllows(String setting, double area) throws IOException {
    Project project = Toy.square(folder);
    project.run("run", "--set", setting);
    JsonNode wave = project.wave(1);
    assertThat(wave.get("fraction").asDouble())
        .isCloseTo(area, within(4 * wave.get("fraction_sd").asDouble()));
    assertThat(wave.get("fraction_sd").asDouble())
        .isCloseTo(Math.sqrt(area * (1 - area) / 1e5), within(1e-4));
  }

  @Test
  void laterWavesNarrowWhatEarlierOnesKept() throws IOException {
    Project project = Toy.square(folder);
    String waves =
        "waves=[{design: design.csv, metrics: [x]}, {design: design.csv, metrics: [y], cutoff: 1}]";
    Outcome outcome = project.run("run", "--set", waves, "--set", "match.sample=500");
    assertThat(project.wave(1).get("fraction").asDouble()).isCloseTo(0.3, within(0.006));
    assertThat(project.wave(2).get("fraction").asDouble()).isCloseTo(0.03, within(0.002));
    assertThat(project.wave(2).at("/ruled_out/0/share").asDouble()).isCloseTo(0.9, within(0.05));
    assertThat(outcome.out())
        .containsPattern("a +0 to 1 +0.35 to 0.65 +30%")
        .containsPattern("b +0 to 1 +0.45 to 0.55");
    assertThat(project.export("nroy"))
        .hasSize(500)
        .allSatisfy(
            row -> {
              double farthest =
                  Math.max(Math.abs(row.number("a") - 0.5), Math.abs(row.number("b") - 0.5));
              assertThat(row.number("implausibility")).isCloseTo(farthest / 0.05, within(1e-3));
              assertThat(row.number("b")).isBetween(0.449, 0.551);
            });
    assertThat(project.run("export", "nroy", "--wave", 1).rows())
        .anyMatch(row -> row.number("b") > 0.9);
  }

  @Test
  void anEmptySpaceIsAResult() throws IOException {
    Project project = Toy.square(folder);
    Fixtures.write(folder.resolve("targets.csv"), "metric,value,sd", "x,7,0.05", "y,0.5,0.05");
    assertThat(project.run("run").out())
        .contains("is empty after wave 1")
        .containsPattern("x +100%");
    assertThat(project.wave(1).get("kept").asLong()).isZero();
    assertThat(project.run("export", "nroy").out()).isEqualTo("a,b,implausibility\n");
  }

  @Test
  void constantsRepeatsAndAnUnfittableOutputAreOrdinary() throws IOException {
    Project project = Toy.square(folder);
    Toy.design(
        folder, "x,flat,sparse", (a, b) -> a, (a, b) -> 4, (a, b) -> a < 0.1 ? b : Double.NaN);
    Files.writeString(
        folder.resolve("design.csv"),
        "21,0.5,0.5,0.5,4,\n22,0.5,0.5,0.5,4,\n23,0.1,0.1,,,\n",
        StandardOpenOption.APPEND);
    Fixtures.write(
        folder.resolve("targets.csv"),
        "metric,value,sd",
        "x,0.5,0.05",
        "flat,4.1,0.1",
        "sparse,9,1");
    assertThat(project.run("run").err())
        .contains("cannot be emulated: sparse", "member 23: no values");
    assertThat(project.wave(1).get("members").asInt()).isEqualTo(22);
    assertThat(project.wave(1).at("/unfitted/0/metric").asText()).isEqualTo("sparse");
    assertThat(project.wave(1).get("fraction").asDouble()).isCloseTo(0.3, within(0.006));
  }

  @Test
  void theSizeOfAParameterDoesNotMatterAndResultsJoinById() throws IOException {
    List<String> design = new ArrayList<>(List.of("huge,Run,tiny"));
    List<String> results = new ArrayList<>(List.of("member,metric,site,part,value"));
    for (int m = 1; m <= Toy.MEMBERS; m++) {
      design.add(1e15 * Toy.b(m) + ",r" + m + "," + Math.pow(10, -12 + 4 * Toy.a(m)));
      results.add(1, "r" + m + ",flux,NA,2001," + 1e-11 * Toy.a(m));
      results.add(1, "r" + m + ",flux,west,2001," + 1e12 * Toy.b(m));
    }
    Fixtures.write(folder.resolve("design.csv"), design.toArray(String[]::new));
    Fixtures.write(folder.resolve("long.csv"), results.toArray(String[]::new));
    Fixtures.write(
        folder.resolve("targets.csv"),
        "metric,site,part,value",
        "flux,NA,2001,5e-12",
        "flux,west,2001,5e11");
    Project project =
        Toy.study(
            folder,
            "parameters: {tiny: {min: 1e-12, max: 1e-8, scale: log}, huge: {min: 0, max: 1e15}}",
            "metrics: {flux: {error: {observation: 6%, discrepancy: 8%}}}",
            "targets: targets.csv",
            "waves: [{design: design.csv, results: long.csv}]");
    project.run("run");
    assertThat(project.wave(1).get("fraction").asDouble()).isCloseTo(0.09, within(0.002));
    assertThat(Math.log10(project.wave(1).at("/ranges/tiny/min").asDouble()))
        .isCloseTo(-10.6, within(0.01));
  }

  @Test
  void predictTrainsIfItMustAndNumbersItsPoints() {
    Project project = Toy.square(folder);
    Path points =
        Fixtures.write(folder.resolve("points.csv"), "member,b,a", "9,0.5,0.25", "9,0.9,0.5");
    Outcome outcome = project.run("predict", points);
    assertThat(outcome.out()).startsWith("point,metric,site,part,mean,sd,implausibility\n");
    assertThat(outcome.rows())
        .extracting(row -> row.text("point") + row.text("metric"))
        .containsExactly("1x", "1y", "2x", "2y");
    assertThat(outcome.rows().stream().mapToDouble(row -> row.number("implausibility")).toArray())
        .containsExactly(new double[] {5, 0, 0, 8}, within(1e-3));
  }

  @Test
  void warnsWhenRowsMayBeJoinedToTheWrongMembers() throws IOException {
    Project project = Toy.square(folder);
    Toy.design(folder, "x,y", (a, b) -> Math.sin(9973 * a * a), (a, b) -> 0.5);
    Path design = folder.resolve("design.csv");
    Files.writeString(design, Files.readString(design).replace("member", "job"));
    assertThat(project.run("train", "--set", "waves.1.results=design.csv").err())
        .contains("taken as members 1, 2, 3", "no emulator of wave 1 predicts");
  }

  @Test
  void warnsWhereCoverageIsLow() {
    // Three lone spikes among twenty members are each far outside their interval when left out.
    Toy.design(
        folder,
        "spiky,smooth",
        (a, b) -> a == Toy.a(1) || a == Toy.a(9) || a == Toy.a(17) ? 1 : 0,
        (a, b) -> a * b);
    Project project =
        Toy.study(
            folder,
            Toy.PARAMETERS,
            "metrics: {spiky: , smooth: }",
            "waves: [{design: design.csv}]");
    String warnings = project.run("train").err();
    assertThat(project.export("validation"))
        .filteredOn(row -> row.text("metric").equals("spiky"))
        .filteredOn(
            row -> Math.abs(row.number("value") - row.number("mean")) <= 1.96 * row.number("sd"))
        .hasSize(17);
    assertThat(warnings)
        .contains("coverage is under 90% for 1 of 2 emulators: spiky (17 of 20, sd widened");
  }
}
