package dev.winnow.numeric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.apache.commons.math3.distribution.MultivariateNormalDistribution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The density is held to Commons Math's, whichever triangle is kept. */
class MultivariateNormalTest {
  private static final double[] MEAN = {1, -2, 0.5};
  private static final double[][] LOWER = {{2}, {0.9, 1}, {-0.3, 0.2, 0.5}};
  private static final double[][] WHOLE = {{2, 0.9, -0.3}, {0.9, 1, 0.2}, {-0.3, 0.2, 0.5}};

  static List<MultivariateNormal> forms() {
    return List.of(
        MultivariateNormal.of(MEAN, LOWER),
        new MultivariateNormal(MEAN, Cholesky.of(LOWER).orElseThrow()));
  }

  @ParameterizedTest
  @MethodSource("forms")
  void hasTheDensityAndCovarianceThatItWasGiven(MultivariateNormal normal) {
    double[] point = {0.3, -1, 1.2};
    assertThat(normal.logDensity(point) - 1.5 * Math.log(2 * Math.PI))
        .isCloseTo(
            Math.log(new MultivariateNormalDistribution(MEAN, WHOLE).density(point)),
            within(1e-10));
    assertThat(normal.colour(normal.whiten(point))).containsExactly(point, within(1e-12));
    for (int p = 0; p < MEAN.length; p++) {
      assertThat(normal.covariance(1)[p]).containsExactly(LOWER[p], within(1e-12));
    }
  }
}
