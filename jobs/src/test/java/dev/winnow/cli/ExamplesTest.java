package dev.winnow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.base.Text;
import dev.winnow.fixture.Fixtures;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** The twin experiments of {@code conf/examples}, whose answers are known. */
class ExamplesTest {
  private static final String FEWER = "match.candidates=1e5";

  @TempDir Path folder;

  private Project example(String name, String workspace) {
    return new Project(
        Fixtures.project("conf/examples/" + name + ".yaml"), folder.resolve(workspace));
  }

  /** Returns the true forest's greatest implausibility over nine metrics and ten waves. */
  private static double worstOfTheTruth(Project forest, String setting) {
    Path truth = Fixtures.project("data-samples/forest/truth.csv");
    double[] all =
        IntStream.rangeClosed(1, 10)
            .mapToObj(wave -> forest.run("predict", truth, "--wave", wave, "--set", setting))
            .flatMap(outcome -> outcome.rows().stream())
            .filter(row -> !row.text("metric").equals("gpp_2006"))
            .mapToDouble(row -> row.number("implausibility"))
            .toArray();
    assertThat(all).hasSize(90);
    return DoubleStream.of(all).max().orElseThrow();
  }

  @Test
  @Tag("slow")
  void theForestKeepsTheTruthForTenWavesAndEndsWiderWithRmsdAlone() throws IOException {
    Project nine = example("forest", "nine");
    nine.run("run", "--set", FEWER);
    double fraction = nine.wave(10).get("fraction").asDouble();
    assertThat(fraction).isPositive().isLessThan(1e-3);
    assertThat(worstOfTheTruth(nine, FEWER)).isLessThanOrEqualTo(3);

    Project rmsd = example("forest-rmsd", "rmsd");
    rmsd.run("run", "--waves", 10, "--set", FEWER);
    assertThat(rmsd.wave(10).get("fraction").asDouble()).isGreaterThan(10 * fraction);
  }

  @Test
  @Tag("slow")
  void theGlobeJoinsTheColumnAndKeepsTheTruth() throws IOException {
    Project clouds = example("clouds", "clouds");
    String first = "waves.1.repeat=1";
    String second = "waves.2.repeat=1";
    clouds.run("run", "--set", first, "--set", second, "--set", FEWER, "--set", "match.least=0");
    Path truth = Fixtures.project("data-samples/clouds/truth.csv");

    assertThat(clouds.wave(1).get("outputs").asInt()).isEqualTo(12);
    assertThat(clouds.run("predict", truth, "--set", first, "--set", second).rows())
        .hasSize(23)
        .allMatch(row -> row.number("implausibility") <= 3);
  }

  /** The true run's forcing is −3.23, which one wave must narrow and still hold. */
  @Test
  @Tag("slow")
  void todaysObservationsConstrainTheForcing() {
    Project forcing = example("forcing", "forcing");
    forcing.run("match", "--set", "waves=[{members: 240}]", "--set", FEWER);

    List<Outcome.Row> forecasts = forcing.export("forecasts");
    assertThat(forecasts.get(1).number("sd")).isLessThan(0.8 * forecasts.get(0).number("sd"));
    assertThat(-3.23).isBetween(forecasts.get(1).number("q05"), forecasts.get(1).number("q95"));
    assertThat(forcing.run("predict", Fixtures.project("data-samples/forcing/truth.csv")).rows())
        .hasSize(25)
        .noneMatch(row -> row.number("implausibility") > 3);
  }

  @Test
  @EnabledIfSystemProperty(named = "winnow.risk", matches = "true")
  void theForestKeepsItsTruthAtATotalRiskOfFivePerCent() throws IOException {
    Path truth = Fixtures.project("data-samples/forest/truth.csv");
    int kept = 0;
    for (int seed = 1; seed <= 20; seed++) {
      Project forest = example("forest", "risk" + seed);
      forest.run("run", "--set", "seed=" + seed, "--set", "match.risk=0.5%", "--set", FEWER);
      double worst = 0;
      for (int wave = 1; wave <= 10; wave++) {
        double cutoff = forest.wave(wave).get("cutoff").asDouble();
        for (Outcome.Row row : forest.run("predict", truth, "--wave", wave).rows()) {
          worst =
              row.number("implausibility") / cutoff > worst
                  ? row.number("implausibility") / cutoff
                  : worst;
        }
      }
      System.out.println(
          Text.format(
              "Seed %d leaves %.2e; the truth reaches %.2f of a cutoff",
              seed, forest.wave(10).get("fraction").asDouble(), worst));
      kept += worst <= 1 ? 1 : 0;
    }
    assertThat(kept).isGreaterThanOrEqualTo(18);
  }
}
