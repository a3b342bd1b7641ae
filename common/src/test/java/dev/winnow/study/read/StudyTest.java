package dev.winnow.study.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.base.InputException;
import dev.winnow.base.Storage;
import dev.winnow.fixture.Fixtures;
import dev.winnow.study.Recipe;
import dev.winnow.study.Study;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StudyTest {
  private static final String STUDY =
      """
      parameters:
        NO: &usual {min: 0.5, max: 2}
        b: {<<: *usual, max: 8, scale: log, prior: {normal: {mean: 1, sd: 0.1}}}
      constraints: [NO < 4 * b]
      observations:
        sites: {path: obs/*.csv, value: aod}
      metrics:
        monthly: {of: sites, by: [site, year, month], error: {observation: 10%, discrepancy: 4}}
      waves:
        - design: one.csv
          output: runs/{member}.nc
        - {design: two.csv, cutoff: 2.5, tolerance: 10%}
      match: {candidates: 1e6, tau: 2}
      """;

  @TempDir Path folder;

  private Study read(String text, String... overrides) {
    Path file = Fixtures.write(folder.resolve("trial.yaml"), text);
    return StudyReader.read(new Storage(), Fixtures.location(file), List.of(overrides));
  }

  @Test
  void readsEverySectionWithItsDefaults() {
    Study study = read(STUDY);
    assertThat(study.name()).isEqualTo("trial");
    assertThat(study.workspace().name()).isEqualTo("winnow-out/trial");
    assertThat(study.space().names()).containsExactly("NO", "b");
    assertThat(study.space().toUnit(new double[] {0.5, 2}))
        .containsExactly(new double[] {0, 0.5}, within(1e-15));
    assertThat(study.observations().get("sites").variable().names()).containsExactly("aod");
    assertThat(study.metrics().get("monthly").recipe().period()).isEqualTo(Recipe.Period.MONTH);
    assertThat(study.metrics().get("monthly").error().sd(-30)).isCloseTo(5, within(1e-12));
    assertThat(study.waves().get(0).design().path()).isEqualTo(folder + "/one.csv");
    assertThat(study.waves()).extracting(wave -> wave.rule().cutoff()).containsExactly(3.0, 2.5);
    assertThat(study.waves()).extracting(wave -> wave.rule().tau()).containsExactly(2, 0);
    assertThat(study.waves()).extracting(wave -> wave.rule().tolerance()).containsExactly(0.0, 0.1);
  }

  @Test
  void overridesReplaceAndAddKeys() {
    Study study =
        read(
            STUDY,
            "match.candidates=1e10",
            "waves.1.cutoff=4",
            "waves[2].metrics=[a, b]",
            "seed=7");
    assertThat(study.candidates()).isEqualTo(10_000_000_000L);
    assertThat(study.waves().get(0).rule().cutoff()).isEqualTo(4);
    assertThat(study.waves().get(1).metrics()).containsExactly("a", "b");
    assertThat(study.seed()).isEqualTo(7);
  }

  @Test
  void anUnknownKeyGivesItsLineAndTheNearestKnownOne() {
    assertThatThrownBy(() -> read(STUDY.replace("cutoff", "cutof")))
        .hasMessageContainingAll(
            "trial.yaml, line 12", "waves.2.cutof", "nearest known key is cutoff");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          match.candidates=1.5 | whole number
          match.candidate=5 | nearest known key is candidates
          match.tolerance=0.5 | both tau and tolerance
          match.cutoff=0 | above zero
          waves.0.cutoff=1 | numbered 1 to 2
          waves.1.output=runs/all.nc | has no {member}
          parameters.b.min=0 | log scale
          parameters.b.max=0.1 | min below the max
          parameters.b.default=9 | outside the range
          constraints=[a < 1] | unknown name a
          constraints=[b + 1] | compares nothing
          metrics.monthly.of=site | Did you mean sites
          metrics.monthly.reduce=meen | Did you mean mean
          metrics.monthly.transform=log(x) | unknown name x
          metrics.monthly.error.discrepancy=-1 | not negative
          name=../up | cannot name a folder
          seed | not key=value
          """)
  void refusesABadSetting(String override, String message) {
    assertThatThrownBy(() -> read(STUDY, override))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void refusesBrokenOrBoundlessYaml() {
    assertThatThrownBy(() -> read("seed: 1\nseed: 2")).hasMessageContainingAll("line 2", "twice");
    assertThatThrownBy(() -> read("seed: 1\nwaves: [\n")).hasMessageContaining("not valid YAML");
    assertThatThrownBy(() -> read("waves: " + "[".repeat(10_000))).hasMessageContaining("nested");
    assertThatThrownBy(() -> read("waves: &a [*a, *a]")).hasMessageContaining("without end");
  }
}
