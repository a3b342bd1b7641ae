package dev.winnow.numeric;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A multivariate normal distribution with covariance LLᵀ. It holds either L or L⁻¹: a product with
 * the triangle is quicker than solving it, so the one suits drawing and the other densities.
 */
public final class MultivariateNormal implements Serializable {
  private static final long serialVersionUID = 1L;

  private final double[] mean;
  private final double[][] triangle;

  /** Whether the triangle is L⁻¹. */
  private final boolean inverted;

  private final double logScale;

  private MultivariateNormal(double[] mean, double[][] root) {
    this.mean = mean;
    triangle = root;
    inverted = false;
    logScale = IntStream.range(0, mean.length).mapToDouble(p -> StrictMath.log(root[p][p])).sum();
  }

  /** Takes a covariance that is already factored, and keeps L⁻¹. */
  public MultivariateNormal(double[] mean, Cholesky covariance) {
    this.mean = mean;
    triangle = new double[mean.length][];
    Arrays.setAll(triangle, covariance::inverseFactorRow);
    inverted = true;
    logScale = covariance.logDeterminant() / 2;
  }

  /**
   * Takes a lower triangle, whose diagonal is raised a little at a time until it can be factored.
   */
  public static MultivariateNormal of(double[] mean, double[][] covariance) {
    double[][] raised = Arrays.stream(covariance).map(double[]::clone).toArray(double[][]::new);
    for (double jitter = 1e-12; jitter < 1e3; jitter *= 100) {
      Optional<Cholesky> factor = Cholesky.of(raised);
      if (factor.isPresent()) {
        // Row p of L is L⁻¹ times column p of the covariance.
        double[][] root = new double[mean.length][];
        for (int p = 0; p < root.length; p++) {
          double[] column = raised[p];
          root[p] =
              IntStream.rangeClosed(0, p)
                  .mapToDouble(q -> Vectors.dot(factor.get().inverseFactorRow(q), column))
                  .toArray();
        }
        if (IntStream.range(0, root.length).allMatch(p -> root[p][p] > 0)) {
          return new MultivariateNormal(mean, root);
        }
      }
      for (int p = 0; p < raised.length; p++) {
        raised[p][p] += jitter * (raised[p][p] + 1e-12);
      }
    }
    throw new IllegalArgumentException("a covariance is not a number");
  }

  public static MultivariateNormal round(double[] mean, double sd) {
    double[][] root = new double[mean.length][];
    Arrays.setAll(root, p -> new double[p + 1]);
    IntStream.range(0, mean.length).forEach(p -> root[p][p] = sd);
    return new MultivariateNormal(mean, root);
  }

  /** Fits weighted points, as if a few more lay about their mean as the other distribution's do. */
  public static MultivariateNormal fit(
      double[][] points, double[] weights, MultivariateNormal guess, double more) {
    int size = guess.mean.length;
    double total = Vectors.sum(weights);
    double[] mean = new double[size];
    for (int i = 0; i < points.length; i++) {
      for (int p = 0; p < size; p++) {
        mean[p] += weights[i] / total * points[i][p];
      }
    }
    double[][] covariance = guess.covariance(more / (total + more));
    for (int i = 0; i < points.length; i++) {
      double[] gap = Vectors.plus(points[i], -1, mean);
      for (int p = 0; p < size && weights[i] > 0; p++) {
        double share = weights[i] / (total + more) * gap[p];
        for (int q = 0; q <= p; q++) {
          covariance[p][q] += share * gap[q];
        }
      }
    }
    return of(mean, covariance);
  }

  /** Fits points, with each covariance shrunk toward none as if by a few more. */
  public static MultivariateNormal fit(double[][] points, double more) {
    int size = points[0].length;
    double[] ones = Vectors.filled(points.length, 1);
    MultivariateNormal plain = fit(points, ones, round(new double[size], 1e-9), 1);
    double[][] covariance = plain.covariance(1);
    for (int p = 0; p < size; p++) {
      for (int q = 0; q < p; q++) {
        covariance[p][q] *= points.length / (points.length + more);
      }
    }
    return of(plain.mean, covariance);
  }

  public double[] mean() {
    return mean;
  }

  /** Returns the lower triangle of the covariance, times a factor. */
  public double[][] covariance(double factor) {
    double[][] root = root();
    double[][] lower = new double[mean.length][];
    for (int p = 0; p < lower.length; p++) {
      double[] row = root[p];
      lower[p] =
          IntStream.rangeClosed(0, p)
              .mapToDouble(q -> factor * Vectors.dot(root[q], row))
              .toArray();
    }
    return lower;
  }

  public MultivariateNormal widened(double factor) {
    return new MultivariateNormal(
        mean,
        Arrays.stream(root()).map(row -> Vectors.scaled(row, factor)).toArray(double[][]::new));
  }

  /** Returns mean + Lz. */
  public double[] colour(double[] white) {
    double[] offset =
        inverted ? Triangles.solve(triangle, white) : Triangles.multiply(triangle, white);
    return Vectors.plus(mean, 1, offset);
  }

  /** Returns the z that gives a point: L⁻¹(x − mean). */
  public double[] whiten(double[] point) {
    double[] offset = new double[mean.length];
    for (int p = 0; p < offset.length; p++) {
      offset[p] = point[p] - mean[p];
    }
    return inverted ? Triangles.multiply(triangle, offset) : Triangles.solve(triangle, offset);
  }

  /** Returns the matrix that gives z from a point followed by a 1. */
  public Squares whitening() {
    int size = mean.length;
    MultivariateNormal centred = new MultivariateNormal(new double[size], root());
    double[][] rows = new double[size][size + 1];
    for (int q = 0; q <= size; q++) {
      double[] column = q < size ? new double[size] : Vectors.scaled(mean, -1);
      if (q < size) {
        column[q] = 1;
      }
      double[] white = centred.whiten(column);
      for (int p = 0; p < size; p++) {
        rows[p][q] = white[p];
      }
    }
    return new Squares(rows);
  }

  /** Returns the log of the determinant of L. */
  public double logScale() {
    return logScale;
  }

  /** Returns Lᵀg: the gradient by z of a function with gradient g. */
  public double[] pullBack(double[] gradient) {
    double[][] root = root();
    double[] pulled = new double[mean.length];
    for (int p = 0; p < pulled.length; p++) {
      for (int q = 0; q <= p; q++) {
        pulled[q] += root[p][q] * gradient[p];
      }
    }
    return pulled;
  }

  /** Returns the log density, but for a constant that depends only on the dimension. */
  public double logDensity(double[] point) {
    double[] white = whiten(point);
    return -Vectors.dot(white, white) / 2 - logScale;
  }

  /** Returns L. */
  private double[][] root() {
    if (!inverted) {
      return triangle;
    }
    double[][] root = Triangles.zeros(mean.length);
    for (int q = 0; q < root.length; q++) {
      double[] unit = new double[root.length];
      unit[q] = 1;
      double[] column = Triangles.solve(triangle, unit);
      for (int p = q; p < root.length; p++) {
        root[p][q] = column[p];
      }
    }
    return root;
  }
}
