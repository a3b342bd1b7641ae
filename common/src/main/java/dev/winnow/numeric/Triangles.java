package dev.winnow.numeric;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Arithmetic on symmetric or lower-triangular matrices, held as ragged rows: row i has i + 1
 * numbers.
 */
public final class Triangles {
  private Triangles() {}

  public static double[][] zeros(int size) {
    return of(size, i -> new double[i + 1]);
  }

  /** Returns a + factor × b. */
  public static double[][] plus(double[][] a, double factor, double[][] b) {
    return of(a.length, i -> Vectors.plus(a[i], factor, b[i]));
  }

  public static double[][] scaled(double[][] a, double factor) {
    return plus(zeros(a.length), factor, a);
  }

  /** Multiplies element by element. */
  public static double[][] times(double[][] a, double[][] b) {
    double[][] product = zeros(a.length);
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j <= i; j++) {
        product[i][j] = a[i][j] * b[i][j];
      }
    }
    return product;
  }

  /** Adds factor × vvᵀ in place. */
  public static void addOuter(double[][] target, double factor, double[] v) {
    for (int i = 0; i < target.length; i++) {
      double[] row = target[i];
      double own = factor * v[i];
      for (int j = 0; j <= i; j++) {
        row[j] += own * v[j];
      }
    }
  }

  /** Adds to the diagonal in place, and returns the target. */
  public static double[][] addDiagonal(double[][] target, double[] diagonal) {
    for (int i = 0; i < target.length; i++) {
      target[i][i] += diagonal[i];
    }
    return target;
  }

  /** Returns ½ Σᵢⱼ aᵢⱼbᵢⱼ over the whole of both matrices. */
  public static double halfInner(double[][] a, double[][] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += Vectors.dot(a[i], b[i]) - a[i][i] * b[i][i] / 2;
    }
    return sum;
  }

  public static double[] diagonal(double[][] a) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i][i]).toArray();
  }

  public static double[][] unflatten(double[] flat, int size) {
    return of(size, i -> Arrays.copyOfRange(flat, i * (i + 1) / 2, (i + 1) * (i + 2) / 2));
  }

  /** Returns Lv for a lower-triangular L. */
  public static double[] multiply(double[][] lower, double[] v) {
    double[] product = new double[lower.length];
    for (int i = 0; i < product.length; i++) {
      product[i] = Vectors.dot(lower[i], v);
    }
    return product;
  }

  /** Returns L⁻¹v for a lower-triangular L, by forward substitution. */
  public static double[] solve(double[][] lower, double[] v) {
    double[] solved = new double[lower.length];
    for (int i = 0; i < solved.length; i++) {
      solved[i] = (v[i] - Vectors.dot(lower[i], solved)) / lower[i][i];
    }
    return solved;
  }

  /** Returns the mean of (x − centre)(x − centre)ᵀ over some points. */
  public static double[][] covariance(double[][] points, double[] centre) {
    double[][] sum = zeros(centre.length);
    for (double[] point : points) {
      addOuter(sum, 1, Vectors.plus(point, -1, centre));
    }
    return scaled(sum, 1.0 / points.length);
  }

  private static double[][] of(int size, IntFunction<double[]> row) {
    double[][] rows = new double[size][];
    Arrays.setAll(rows, row);
    return rows;
  }
}
