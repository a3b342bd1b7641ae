package dev.winnow.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.winnow.fixture.Fixtures;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Regions that the screen misses. The expected fractions are areas in the unit square. */
class RareTest {
  private static final String TWO_WAVES =
      "waves=[{design: design.csv}, {design: design.csv, metrics: [y], cutoff: 1}]";

  @TempDir Path folder;

  /** Matches x = a and y = b to 0.5 ± sd, with emulators that are exact. */
  private Project square(double sd) {
    Toy.design(folder, "x,y", (a, b) -> a, (a, b) -> b);
    Fixtures.write(folder.resolve("targets.csv"), "metric,value,sd", "x,0.5," + sd, "y,0.5," + sd);
    return Toy.study(
        folder,
        Toy.PARAMETERS,
        "targets: targets.csv",
        "emulator: {kind: linear}",
        "waves: [{design: design.csv}]",
        "match: {candidates: 100000, sample: 1000}");
  }

  private static void assertArea(JsonNode wave, double area) {
    double sd = wave.get("fraction_sd").asDouble();
    assertThat(wave.get("method").asText()).isEqualTo("subset");
    assertThat(wave.get("fraction").asDouble()).isCloseTo(area, within(3 * sd));
    assertThat(sd).isLessThan(0.15 * area);
  }

  @Test
  void aRegionWithNoSurvivorIsMeasuredSampledAndCarriedOn() throws IOException {
    Project project = square(5e-5);
    project.run("match");
    assertThat(project.wave(1).get("kept").asLong()).isZero();
    assertArea(project.wave(1), 9e-8);

    project.run("match", "--set", TWO_WAVES);
    assertThat(project.redone(1)).doesNotContain("refine");
    assertArea(project.wave(2), 3e-8);
    assertThat(project.wave(2).at("/ranges/b/max").asDouble()).isCloseTo(0.50005, within(1e-6));
    String sample = project.run("export", "nroy", "--set", TWO_WAVES).out();
    assertThat(Outcome.parse(sample))
        .hasSize(1000)
        .allSatisfy(
            row -> {
              double a = Math.abs(row.number("a") - 0.5) / 5e-5;
              double b = Math.abs(row.number("b") - 0.5) / 5e-5;
              assertThat(row.number("implausibility")).isCloseTo(Math.max(a, b), within(0.01));
              assertThat(Math.max(a / 3, b)).isLessThan(1.01);
            });

    Project atOnce = new Project(project.study(), folder.resolve("at-once"));
    atOnce.run("match", "--set", TWO_WAVES);
    assertThat(atOnce.run("export", "nroy", "--set", TWO_WAVES).out()).isEqualTo(sample);
  }

  @Test
  void aFewHundredSurvivorsGrowIntoAFullSample() throws IOException {
    Project project = square(0.008);
    project.run("match");
    JsonNode wave = project.wave(1);
    assertArea(wave, 0.048 * 0.048);
    assertThat(wave.get("fraction").asDouble()).isEqualTo(wave.get("kept").asLong() / 1e5);
    assertThat(project.export("nroy")).hasSize(1000);
  }

  @Test
  void manySurvivorsStandHoweverManyAreAskedFor() throws IOException {
    Project project = square(0.05);
    project.run("match", "--set", "match.least=50000");
    assertThat(project.wave(1).get("method").asText()).isEqualTo("screen");
    assertThat(project.wave(1).get("fraction").asDouble()).isCloseTo(0.09, within(0.004));
  }

  /** Prints the comparison of docs/methods/rare-regions.md. */
  @Test
  @EnabledIfSystemProperty(named = "winnow.seeds", matches = "\\d+")
  void orchideeWithFewCandidatesAgreesWithMany() throws IOException {
    Path study = Fixtures.shared("data/orchidee/study.yaml");
    Project many = new Project(study, folder.resolve("many"));
    Project few = new Project(study, folder.resolve("few"));
    many.run("match", "--set", "match.candidates=5e7");
    few.run("match", "--set", "match.candidates=1000");
    for (int wave = 1; wave <= 4; wave++) {
      double[] fraction = new double[2];
      double[] sd = new double[2];
      for (int i = 0; i < 2; i++) {
        JsonNode found = (i == 0 ? many : few).wave(wave);
        fraction[i] = found.get("fraction").asDouble();
        sd[i] = found.get("fraction_sd").asDouble();
        System.out.printf(
            "ORCHIDEE wave %d, %s: %.3e ± %.1e%n", wave, found.get("method"), fraction[i], sd[i]);
      }
      assertThat(fraction[1]).isCloseTo(fraction[0], within(3 * Math.hypot(sd[0], sd[1])));
    }
  }
}
