package dev.winnow.posterior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.numeric.Vectors;
import dev.winnow.study.CalibrationOption;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * What every {@link SamplerType} must do. {@link PosteriorTest} holds each to its own closed forms.
 */
class SamplerContractTest {
  /** The posterior of x0 is symmetric about 0.3. The optimisers' background hardly moves it. */
  private static final Puzzle PUZZLE =
      new Puzzle(
          Puzzle.cube(2, "x1 < 0.8"), x -> new double[] {x[0]}, new double[] {0.3}, 0.02, true);

  @ParameterizedTest
  @EnumSource
  void givesAWeightedSampleOfThePosteriorWithinTheConstraints(SamplerType type) {
    Posterior posterior = PUZZLE.solve(type, 1, Map.of());
    assertThat(Vectors.sum(posterior.weights())).isCloseTo(1, within(1e-9));
    assertThat(Stream.of(posterior.points())).allMatch(x -> x[0] >= 0 && x[1] >= 0 && x[1] < 0.8);
    assertThat(posterior.marginal(PUZZLE.space(), 0).mean()).isCloseTo(0.3, within(0.003));
    assertThat(posterior.marginal(PUZZLE.space(), 0).sd()).isBetween(0.015, 0.04);
    assertThat(posterior.found().table(Posterior.TABLE).rows()).hasSameSizeAs(posterior.weights());
  }

  @ParameterizedTest
  @EnumSource
  void dependsOnTheSeedAlone(SamplerType type) {
    Map<String, Double> brief = Map.of("samples", 100.0, "warmup", 50.0, "particles", 100.0);
    double[][] first = PUZZLE.solve(type, 1, brief).points();
    assertThat(PUZZLE.solve(type, 1, brief).points()).isDeepEqualTo(first);
    assertThat(PUZZLE.solve(type, 2, brief).points()[0]).isNotEqualTo(first[0]);
  }

  @Test
  void aKeyMeansOneThingForAllMethods() {
    assertThat(
            Stream.of(SamplerType.values())
                .flatMap(type -> type.options().stream())
                .distinct()
                .map(CalibrationOption::key))
        .doesNotHaveDuplicates();
  }
}
