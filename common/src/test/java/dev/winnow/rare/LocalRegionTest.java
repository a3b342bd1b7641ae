package dev.winnow.rare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.winnow.emulator.Ensembles;
import dev.winnow.match.Criterion;
import dev.winnow.match.Screen;
import dev.winnow.match.WaveCriteria;
import dev.winnow.space.Space;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;

class LocalRegionTest {
  /** The output is flat but for an ellipsoid with these half-axes, whose volume is π² abcd / 2. */
  @Test
  void aNeedleIsMeasuredAndSampledFromOnePointNearItsEdge() {
    double[] axes = {1e-5, 1e-4, 1e-3, 1e-2};
    Criterion needle =
        Shape.within(
            x ->
                Math.min(
                    2,
                    Math.sqrt(
                        IntStream.range(0, 4)
                            .mapToDouble(p -> Math.pow((x[p] - 0.3) / axes[p], 2))
                            .sum())));
    WaveCriteria wave = Shape.wave(needle);
    Space space = Ensembles.cube(4);

    Population found =
        new LocalRegion(
                new Screen(space, 1, List.of(wave), 1).pointScreen(), 1, wave.rule().cutoff(), 1)
            .about(new double[] {0.3, 0.3, 0.3, 0.309}, space)
            .orElseThrow();

    assertThat(found.fraction()).isCloseTo(Math.PI * Math.PI / 2 * 1e-14, withinPercentage(3));
    // A coordinate of a uniform point in a unit ball of d dimensions has the variance 1 / (d + 2).
    assertThat(StatUtils.variance(found.column(3))).isCloseTo(1e-4 / 6, withinPercentage(10));
  }
}
