package dev.winnow.posterior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.numeric.MultivariateNormal;
import dev.winnow.numeric.SeededRandom;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A jump is exact only if a proposal draws from the density that it states. */
class ProposalTest {
  private static final TDistribution T = new TDistribution(4);

  private final Proposal line =
      new Proposal(
          List.of(
              MultivariateNormal.round(new double[] {-1}, 0.5),
              MultivariateNormal.round(new double[] {3}, 2)),
          new double[] {1, 3});

  @Test
  void theDensityOnALineIsThatOfCommonsMath() {
    double[] places = {-30, -1, 0, 2.5, 400};
    double[] logs =
        line.logDensities(
            Arrays.stream(places).mapToObj(x -> new double[] {x}).toArray(double[][]::new));
    for (int i = 0; i < places.length; i++) {
      double x = places[i];
      double density = 0.25 * T.density((x + 1) / 0.5) / 0.5 + 0.75 * T.density((x - 3) / 2) / 2;
      assertThat(logs[i]).isCloseTo(Math.log(density / T.density(0)), within(1e-12));
    }
  }

  /** With ν = 6 the density falls as (1 + r²/6)⁻⁴, and here r² = (x² − 2xy + 2y²) about (1, 2). */
  @Test
  void theDensityOnAPlaneHasItsClosedForm() {
    MultivariateNormal part =
        MultivariateNormal.of(new double[] {1, 2}, new double[][] {{2}, {1, 1}});
    double[] logs =
        new Proposal(List.of(part), new double[] {1}).logDensities(new double[][] {{1, 2}, {4, 1}});
    assertThat(logs[1] - logs[0]).isCloseTo(-4 * Math.log(1 + 17 / 6.0), within(1e-12));
  }

  @Test
  void drawsFollowTheDensity() {
    SeededRandom randoms = new SeededRandom(1, "test");
    double[] shares =
        DoubleStream.generate(() -> line.draw(randoms)[0])
            .limit(20_000)
            .map(
                x ->
                    0.25 * T.cumulativeProbability((x + 1) / 0.5)
                        + 0.75 * T.cumulativeProbability((x - 3) / 2))
            .sorted()
            .toArray();
    for (int i = 0; i < shares.length; i += 100) {
      assertThat(shares[i]).isCloseTo((double) i / shares.length, within(0.012));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {4, 10, 2000})
  void chiSquaredIsThatOfCommonsMath(int freedom) {
    SeededRandom randoms = new SeededRandom(1, "test");
    double[] drawn = DoubleStream.generate(() -> randoms.chiSquared(freedom)).limit(2000).toArray();
    assertThat(
            new KolmogorovSmirnovTest()
                .kolmogorovSmirnovStatistic(new ChiSquaredDistribution(freedom), drawn))
        .isLessThan(1.63 / Math.sqrt(drawn.length));
  }
}
