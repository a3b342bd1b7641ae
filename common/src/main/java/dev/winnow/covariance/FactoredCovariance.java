package dev.winnow.covariance;

import dev.winnow.numeric.Cholesky;
import dev.winnow.numeric.SeededRandom;
import dev.winnow.numeric.Triangles;
import dev.winnow.numeric.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An {@link ErrorCovariance} at one point, as V = (WᵀW)⁻¹ + U Uᵀ. U has a column for each error
 * that is common to many outputs. With Z = W U and A = I + ZᵀZ, Woodbury's identity gives V⁻¹ = Wᵀ
 * (I − Z A⁻¹ Zᵀ) W, so nothing larger than A is inverted. Results are NaN where V is not a
 * covariance.
 */
public final class FactoredCovariance {
  private final Whitening local;
  private final double[][] common;
  private final double[][] whitened;
  private final double[][] loadings;
  private final double[] emulatorVariances;
  private final @Nullable Cholesky inner;
  private final int columns;

  /**
   * The derivatives of the log density.
   *
   * @param byMean by each prediction's mean: V⁻¹r
   * @param byVariance by each emulator's variance
   * @param precisions the diagonal of V⁻¹
   */
  public record Derivatives(double[] byMean, double[] byVariance, double[] precisions) {}

  FactoredCovariance(
      Whitening local, double[][] common, double[][] loadings, double[] emulatorVariances) {
    this.local = local;
    this.common = common;
    this.loadings = loadings;
    this.emulatorVariances = emulatorVariances;
    columns = common.length == 0 ? 0 : common[0].length;
    whitened = columns == 0 ? common : local.times(common, false);
    double[][] lower = Triangles.addDiagonal(Triangles.zeros(columns), Vectors.filled(columns, 1));
    for (double[] row : whitened) {
      Triangles.addOuter(lower, 1, row);
    }
    inner = Cholesky.of(lower).orElse(null);
  }

  /** Returns rᵀV⁻¹r. */
  public double chiSquared(double[] misfits) {
    double[] white = local.times(misfits, false);
    double[] shared = inner == null ? new double[] {Double.NaN} : inner.whiten(project(white));
    return Math.max(0, Vectors.dot(white, white) - Vectors.dot(shared, shared));
  }

  /** Returns the logarithm of the normal density of some misfits. */
  public double logDensity(double[] misfits) {
    double logDeterminant =
        local.logDeterminant() + (inner == null ? Double.NaN : inner.logDeterminant());
    return -(chiSquared(misfits) + logDeterminant + misfits.length * StrictMath.log(2 * Math.PI))
        / 2;
  }

  /** Returns V⁻¹r. */
  public double[] solve(double[] misfits) {
    double[] white = local.times(misfits, false);
    double[] shared = solveInner(project(white));
    Arrays.setAll(white, o -> white[o] - Vectors.dot(whitened[o], shared));
    return local.times(white, true);
  }

  /** Returns the derivatives at some misfits, each a target less its prediction. */
  public Derivatives derivatives(double[] misfits) {
    double[] pull = solve(misfits);
    double[] shared = new double[columns];
    IntStream.range(0, pull.length).forEach(o -> Vectors.add(shared, pull[o], common[o]));
    double[][] spread = local.times(whitened, true);
    double[] precisions = local.precisions();
    double[] byVariance = new double[pull.length];
    for (int o = 0; o < pull.length; o++) {
      double[] row = solveInner(spread[o]); // This row of V⁻¹U.
      precisions[o] -= Vectors.dot(row, spread[o]);
      double alone = 1 - Vectors.dot(loadings[o], loadings[o]);
      double together = pull[o] * Vectors.dot(loadings[o], shared) - Vectors.dot(loadings[o], row);
      byVariance[o] =
          (alone * (pull[o] * pull[o] - precisions[o])
                  + (emulatorVariances[o] > 0 ? together / Math.sqrt(emulatorVariances[o]) : 0))
              / 2;
    }
    return new Derivatives(pull, byVariance, precisions);
  }

  /** Draws errors that have this covariance. */
  public double[] draw(SeededRandom randoms) {
    double[] errors = local.solve(randoms.normals(common.length));
    double[] shared = randoms.normals(columns);
    Arrays.setAll(errors, o -> errors[o] + Vectors.dot(common[o], shared));
    return errors;
  }

  private double[] project(double[] white) {
    double[] sums = new double[columns];
    for (int o = 0; o < white.length && columns > 0; o++) {
      Vectors.add(sums, white[o], whitened[o]);
    }
    return sums;
  }

  private double[] solveInner(double[] b) {
    if (inner == null) {
      return Vectors.filled(columns, Double.NaN);
    }
    return columns == 0 ? b : inner.solve(b);
  }
}
