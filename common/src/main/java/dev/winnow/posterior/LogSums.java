package dev.winnow.posterior;

import dev.winnow.numeric.Vectors;
import java.util.Arrays;

/** Sums of numbers that are held as their logarithms. */
final class LogSums {
  static final double ZERO = Double.NEGATIVE_INFINITY;

  private LogSums() {}

  static double sum(double... logs) {
    double top = logs[Vectors.indexOfGreatest(logs)];
    double sum = 0;
    for (double log : logs) {
      sum += StrictMath.exp(log - top);
    }
    return top == ZERO ? ZERO : top + StrictMath.log(sum);
  }

  /** Returns the numbers as shares of their sum. */
  static double[] shares(double[] logs) {
    double top = logs[Vectors.indexOfGreatest(logs)];
    double[] shares = new double[logs.length];
    Arrays.setAll(shares, i -> StrictMath.exp(logs[i] - top));
    return Vectors.scaled(shares, 1 / Vectors.sum(shares));
  }
}
