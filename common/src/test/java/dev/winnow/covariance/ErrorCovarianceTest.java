package dev.winnow.covariance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.winnow.numeric.SeededRandom;
import dev.winnow.numeric.Triangles;
import dev.winnow.numeric.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;

/** Expected values come from the whole matrix, by Commons Math, or from closed forms. */
class ErrorCovarianceTest {
  private static final double[] NONE = {};

  private static CorrelatedError error(int size, double sd, Correlation correlation) {
    return new CorrelatedError(
        IntStream.range(0, size).toArray(),
        Vectors.filled(size, sd),
        correlation,
        CorrelatedError.STATED);
  }

  private static Correlation inTime(int size, int series, double days) {
    return new Correlation.Decaying(
        days,
        0,
        IntStream.range(0, size)
            .mapToObj(i -> Correlation.Position.of(i % series, i, false, 0, 0))
            .toList());
  }

  private static double logDensity(double[][] matrix, double[] misfits) {
    CholeskyDecomposition factor =
        new CholeskyDecomposition(new Array2DRowRealMatrix(matrix), 1e-9, 0);
    double sum =
        Vectors.dot(misfits, factor.getSolver().solve(new ArrayRealVector(misfits)).toArray());
    for (int i = 0; i < misfits.length; i++) {
      sum += Math.log(2 * Math.PI) + 2 * Math.log(factor.getL().getEntry(i, i));
    }
    return -sum / 2;
  }

  /** Thirty outputs, with an error common to all, two series in time, and three shared modes. */
  private static final class Mixed {
    final SeededRandom randoms = new SeededRandom(1, "mixed");
    final double[][] loadings =
        Stream.generate(() -> Vectors.scaled(randoms.uniforms(3), 0.5))
            .limit(30)
            .toArray(double[][]::new);
    final double[] variances = randoms.uniforms(30);
    final double[] misfits = randoms.normals(30);
    final ErrorCovariance errors =
        new ErrorCovariance(
                Vectors.filled(30, 0.1),
                List.of(
                    error(30, 0.5, new Correlation.Constant(0.8)),
                    error(30, 0.7, inTime(30, 2, 5))),
                List.of())
            .sharing(loadings);

    double[][] matrix(double[] own) {
      double[][] matrix = new double[30][30];
      for (int i = 0; i < 30; i++) {
        for (int j = 0; j < 30; j++) {
          double series = (i - j) % 2 == 0 ? 0.49 * Math.exp(-Math.abs(i - j) / 5.0) : 0;
          double shared = Math.sqrt(own[i] * own[j]) * Vectors.dot(loadings[i], loadings[j]);
          matrix[i][j] = series + (i == j ? 0.1 + 0.25 + own[i] : 0.2 + shared);
        }
      }
      return matrix;
    }
  }

  @Test
  void theDensityAndItsDerivativesAreThoseOfTheWholeMatrix() {
    Mixed mixed = new Mixed();
    FactoredCovariance factored = mixed.errors.at(mixed.variances, NONE);
    double expected = logDensity(mixed.matrix(mixed.variances), mixed.misfits);

    assertThat(factored.logDensity(mixed.misfits)).isCloseTo(expected, within(1e-5));
    FactoredCovariance.Derivatives by = factored.derivatives(mixed.misfits);
    for (int o = 0; o < 30; o++) {
      double[] step = new double[30];
      step[o] = 1e-7;
      double byMean =
          logDensity(mixed.matrix(mixed.variances), Vectors.plus(mixed.misfits, -1, step));
      double byVariance =
          logDensity(mixed.matrix(Vectors.plus(mixed.variances, 1, step)), mixed.misfits);
      assertThat(by.byMean()[o]).isCloseTo((byMean - expected) / 1e-7, within(1e-4));
      assertThat(by.byVariance()[o]).isCloseTo((byVariance - expected) / 1e-7, within(1e-4));
    }
  }

  @Test
  void drawsHaveTheCovariance() {
    Mixed mixed = new Mixed();
    FactoredCovariance factored = mixed.errors.at(mixed.variances, NONE);
    double[][] draws =
        Stream.generate(() -> factored.draw(mixed.randoms)).limit(20_000).toArray(double[][]::new);

    double[][] seen = Triangles.covariance(draws, new double[30]);
    double[][] matrix = mixed.matrix(mixed.variances);
    for (int i = 0; i < 30; i++) {
      assertThat(seen[i]).containsExactly(Arrays.copyOf(matrix[i], i + 1), within(0.06));
    }
  }

  @Test
  void excusedOutputsLeaveTheOthersOwnCovariance() {
    Mixed mixed = new Mixed();
    RealMatrix block =
        new Array2DRowRealMatrix(mixed.matrix(mixed.variances)).getSubMatrix(0, 9, 0, 9);
    double[] first = Arrays.copyOf(mixed.misfits, 10);

    assertThat(
            mixed.errors.excusing(o -> o >= 10).at(mixed.variances, NONE).chiSquared(mixed.misfits))
        .isCloseTo(Vectors.dot(first, MatrixUtils.inverse(block).operate(first)), within(1e-5));
  }

  /** For AR(1) errors, 1ᵀC⁻¹1 = (m (1 − ρ) + 2ρ) / (1 + ρ). */
  @Test
  void tenThousandStepsInTimeNeedNoMatrix() {
    int size = 10_000;
    ErrorCovariance errors =
        new ErrorCovariance(
            new double[size],
            List.of(error(size, 1, inTime(size, 1, -1 / Math.log(0.7)))),
            List.of());

    assertThat(errors.at(new double[size], NONE).chiSquared(Vectors.filled(size, 1)))
        .isCloseTo((size * 0.3 + 1.4) / 1.7, withinPercentage(0.1));
  }

  /** The information on a common bias, 1ᵀV⁻¹1, is what long-range correlation changes most. */
  @Test
  void aFieldsNeighbourhoodsKeepItsInformation() {
    List<Correlation.Position> cells =
        IntStream.range(0, 400)
            .mapToObj(i -> Correlation.Position.of(0, 0, false, 2 * (i / 20), 2 * (i % 20)))
            .toList();
    Correlation correlation = new Correlation.Decaying(0, 500_000, cells);
    double[][] matrix = new double[400][400];
    for (int i = 0; i < 400; i++) {
      for (int j = 0; j < 400; j++) {
        matrix[i][j] = correlation.at(i, j) + (i == j ? 0.1 : 0);
      }
    }
    double[] ones = Vectors.filled(400, 1);
    ErrorCovariance errors =
        new ErrorCovariance(
            Vectors.filled(400, 0.1), List.of(error(400, 1, correlation)), List.of());

    // Two degrees of the equator are 222.39 km.
    assertThat(matrix[0][1]).isCloseTo(Math.exp(-222.39 / 500), within(1e-5));
    assertThat(errors.at(new double[400], NONE).chiSquared(ones))
        .isCloseTo(
            Vectors.sum(MatrixUtils.inverse(new Array2DRowRealMatrix(matrix)).operate(ones)),
            withinPercentage(3));
  }

  @Test
  void emulatorsShareOnlyTheErrorsThatFurtherMembersBearOut() {
    SeededRandom randoms = new SeededRandom(1, "errors");
    double[][] apart =
        Stream.generate(() -> randoms.normals(40)).limit(50).toArray(double[][]::new);
    double[][] alike =
        Arrays.stream(apart)
            .map(row -> Vectors.plus(row, 3 * randoms.normal(), Vectors.filled(40, 1)))
            .toArray(double[][]::new);

    assertThat(SharedEmulatorErrors.of(apart, 40).loadings()[0]).isEmpty();
    double[][] loadings = SharedEmulatorErrors.of(alike, 40).loadings();
    assertThat(loadings[0]).hasSize(1);
    assertThat(Vectors.dot(loadings[0], loadings[1])).isCloseTo(0.95 * 0.9, within(0.06));
  }
}
