package dev.winnow.posterior;

import dev.winnow.numeric.Cholesky;
import dev.winnow.numeric.Squares;
import dev.winnow.numeric.Vectors;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** A multivariate normal distribution. */
final class Normal {
  private final double[] mean;

  /** The lower triangle L of the covariance LLᵀ. */
  private final double[][] root;

  private final double logScale;

  private Normal(double[] mean, double[][] root) {
    this.mean = mean;
    this.root = root;
    logScale = IntStream.range(0, mean.length).mapToDouble(p -> StrictMath.log(root[p][p])).sum();
  }

  /**
   * Takes a lower triangle, whose diagonal is raised a little at a time until it can be factored.
   */
  static Normal of(double[] mean, double[][] covariance) {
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
          return new Normal(mean, root);
        }
      }
      for (int p = 0; p < raised.length; p++) {
        raised[p][p] += jitter * (raised[p][p] + 1e-12);
      }
    }
    throw new IllegalArgumentException("a covariance is not a number");
  }

  static Normal round(double[] mean, double sd) {
    double[][] root = new double[mean.length][];
    Arrays.setAll(root, p -> new double[p + 1]);
    IntStream.range(0, mean.length).forEach(p -> root[p][p] = sd);
    return new Normal(mean, root);
  }

  /** Fits weighted points, as if a few more lay about their mean as the other distribution's do. */
  static Normal fit(double[][] points, double[] weights, Normal guess, double more) {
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
  static Normal fit(double[][] points, double more) {
    int size = points[0].length;
    double[] ones = Vectors.filled(points.length, 1);
    Normal plain = fit(points, ones, round(new double[size], 1e-9), 1);
    double[][] covariance = plain.covariance(1);
    for (int p = 0; p < size; p++) {
      for (int q = 0; q < p; q++) {
        covariance[p][q] *= points.length / (points.length + more);
      }
    }
    return of(plain.mean, covariance);
  }

  double[] mean() {
    return mean;
  }

  /** Returns the lower triangle of the covariance, times a factor. */
  double[][] covariance(double factor) {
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

  Normal widened(double factor) {
    return new Normal(
        mean, Arrays.stream(root).map(row -> Vectors.scaled(row, factor)).toArray(double[][]::new));
  }

  /** Returns mean + Lz. */
  double[] colour(double[] white) {
    double[] point = new double[mean.length];
    for (int p = 0; p < point.length; p++) {
      point[p] = mean[p] + Vectors.dot(root[p], white);
    }
    return point;
  }

  /** Returns the z that gives a point. */
  double[] whiten(double[] point) {
    double[] white = new double[mean.length];
    for (int p = 0; p < white.length; p++) {
      white[p] = (point[p] - mean[p] - Vectors.dot(root[p], white)) / root[p][p];
    }
    return white;
  }

  /** Returns the matrix that gives z from a point followed by a 1. */
  Squares whitening() {
    int size = mean.length;
    Normal centred = new Normal(new double[size], root);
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
  double logScale() {
    return logScale;
  }

  /** Returns Lᵀg: the gradient by z of a function with gradient g. */
  double[] pullBack(double[] gradient) {
    double[] pulled = new double[mean.length];
    for (int p = 0; p < pulled.length; p++) {
      for (int q = 0; q <= p; q++) {
        pulled[q] += root[p][q] * gradient[p];
      }
    }
    return pulled;
  }

  /** Returns the log density, but for a constant that depends only on the dimension. */
  double logDensity(double[] point) {
    double[] white = whiten(point);
    return -Vectors.dot(white, white) / 2 - logScale;
  }
}
