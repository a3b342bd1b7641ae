package dev.winnow.metric.eof;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.RealVector;

/**
 * The rotation of Salter, Williamson, Scinocca and Kharin (2019): first the vector that best
 * reconstructs the observations among those that explain enough variance, then the residual's EOFs.
 *
 * <p>On the EOFs, with shares λ and observed scores z, the first is the unit vector a that
 * maximises (a·z)² subject to Σ λ a² ≥ share. It is the leading eigenvector of z zᵀ + μ diag(λ) for
 * a Lagrange multiplier μ ≥ 0, so aₖ ∝ zₖ / (δ + λ₁ − λₖ). Its share falls as δ rises, and
 * bisection finds δ.
 */
final class OptimalRotation {
  /** With no part along the first EOF, z gets this much, so that a can still lean on that EOF. */
  private static final double LEAST_LEADING = 1e-10;

  private static final double LOG_RANGE = 70;
  private static final int BISECTIONS = 60;

  private OptimalRotation() {}

  /** Returns a basis with the same span. It is unchanged if no other vector has this share. */
  static List<Mode> of(List<Mode> principal, double share) {
    double[] shares = principal.stream().mapToDouble(Mode::fraction).toArray();
    RealVector observed =
        new ArrayRealVector(principal.stream().mapToDouble(Mode::observed).toArray());
    if (shares.length < 2 || share >= shares[0] || observed.getNorm() == 0) {
      return principal;
    }
    double[] leading = leading(shares, observed.unitVector().toArray(), share);
    List<Mode> basis = new ArrayList<>(List.of(Mode.mixture(principal, leading)));
    EigenDecomposition rest = residual(shares, leading);
    for (int k = 0; k < shares.length - 1 && rest.getRealEigenvalue(k) > Mode.NEGLIGIBLE; k++) {
      basis.add(Mode.mixture(principal, rest.getEigenvector(k).toArray()));
    }
    return basis;
  }

  private static double[] leading(double[] shares, double[] observed, double share) {
    observed[0] = Math.copySign(Math.max(Math.abs(observed[0]), LEAST_LEADING), observed[0]);
    double enough = -LOG_RANGE;
    double tooFar = LOG_RANGE;
    for (int step = 0; step < BISECTIONS; step++) {
      double middle = (enough + tooFar) / 2;
      if (explained(shares, direction(shares, observed, middle)) >= share) {
        enough = middle;
      } else {
        tooFar = middle;
      }
    }
    return direction(shares, observed, enough);
  }

  private static double[] direction(double[] shares, double[] observed, double logDelta) {
    double delta = StrictMath.exp(logDelta);
    RealVector direction = new ArrayRealVector(shares.length);
    for (int k = 0; k < shares.length; k++) {
      direction.setEntry(k, observed[k] / (delta + (shares[0] - shares[k])));
    }
    return direction.unitVector().toArray();
  }

  private static double explained(double[] shares, double[] direction) {
    double explained = 0;
    for (int k = 0; k < shares.length; k++) {
      explained += shares[k] * direction[k] * direction[k];
    }
    return explained;
  }

  /** Decomposes (I − a aᵀ) diag(λ) (I − a aᵀ), written so that it is exactly symmetric. */
  private static EigenDecomposition residual(double[] shares, double[] a) {
    double explained = explained(shares, a);
    double[][] matrix = new double[a.length][a.length];
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < a.length; j++) {
        matrix[i][j] = a[i] * a[j] * (explained - (shares[i] + shares[j]));
      }
      matrix[i][i] += shares[i];
    }
    return new EigenDecomposition(new Array2DRowRealMatrix(matrix, false));
  }
}
