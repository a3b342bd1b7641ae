package dev.winnow.emulator.network;

import java.util.Arrays;

/**
 * Element-wise arithmetic on the channels of a decoder's layers. The JIT vectorises a loop only if
 * all its arrays have the same index, so a neighbour is reached by copying. No result depends on
 * whether it does.
 */
final class Planes {
  private Planes() {}

  /** Sets to[i] to from[i + step], or to 0 beyond the ends. */
  static void shift(double[] from, int step, double[] to) {
    int lost = Math.min(Math.abs(step), to.length);
    int kept = to.length - lost;
    if (step >= 0) {
      System.arraycopy(from, lost, to, 0, kept);
      Arrays.fill(to, kept, to.length, 0);
    } else {
      System.arraycopy(from, 0, to, lost, kept);
      Arrays.fill(to, 0, lost, 0);
    }
  }

  static void add(double[] sum, double factor, double[] part) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * part[i];
    }
  }

  static void multiply(double[] product, double[] factors) {
    for (int i = 0; i < product.length; i++) {
      product[i] *= factors[i];
    }
  }

  /** Keeps four sums, as one would wait on each addition in turn. */
  static double dot(double[] a, double[] b) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int i = 0;
    for (; i < a.length - 3; i += 4) {
      first += a[i] * b[i];
      second += a[i + 1] * b[i + 1];
      third += a[i + 2] * b[i + 2];
      fourth += a[i + 3] * b[i + 3];
    }
    for (; i < a.length; i++) {
      first += a[i] * b[i];
    }
    return (first + second) + (third + fourth);
  }

  /** A smooth rectifier. Unlike an exponential, a square root is the same on every processor. */
  static double squareplus(double value) {
    return 0.5 * (value + Math.sqrt(value * value + 1));
  }

  static void activate(double[] plane, double[] present) {
    for (int i = 0; i < plane.length; i++) {
      plane[i] = squareplus(plane[i]) * present[i];
    }
  }

  /** Takes a gradient back through the activation that gave these values. */
  static void deactivate(double[] gradient, double[] activated) {
    for (int i = 0; i < gradient.length; i++) {
      double square = activated[i] * activated[i];
      gradient[i] *= square / (square + 0.25);
    }
  }
}
