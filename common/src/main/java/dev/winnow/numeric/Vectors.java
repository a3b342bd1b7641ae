package dev.winnow.numeric;

import java.util.Arrays;

/** Small operations on arrays of numbers, always summed in index order. */
public final class Vectors {
  private Vectors() {}

  /** Returns Σ aᵢbᵢ. */
  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /** Returns a + factor × b. */
  public static double[] plus(double[] a, double factor, double[] b) {
    double[] sum = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      sum[i] = a[i] + factor * b[i];
    }
    return sum;
  }

  /** Adds factor × b to a, in place. */
  public static void add(double[] a, double factor, double[] b) {
    for (int i = 0; i < a.length; i++) {
      a[i] += factor * b[i];
    }
  }

  /** Returns Σ aᵢ. */
  public static double sum(double[] a) {
    double sum = 0;
    for (double value : a) {
      sum += value;
    }
    return sum;
  }

  /** Returns factor × a. */
  public static double[] scaled(double[] a, double factor) {
    double[] product = new double[a.length];
    add(product, factor, a);
    return product;
  }

  /** Returns copies of one value. */
  public static double[] filled(int length, double value) {
    double[] copies = new double[length];
    Arrays.fill(copies, value);
    return copies;
  }

  /** Returns the first place that holds the greatest value. */
  public static int indexOfGreatest(double[] values) {
    int best = 0;
    for (int i = 1; i < values.length; i++) {
      if (values[i] > values[best]) {
        best = i;
      }
    }
    return best;
  }

  /** Returns the mean of some points. */
  public static double[] mean(double[][] points) {
    double[] sum = new double[points[0].length];
    for (double[] point : points) {
      for (int p = 0; p < sum.length; p++) {
        sum[p] += point[p];
      }
    }
    return scaled(sum, 1.0 / points.length);
  }
}
