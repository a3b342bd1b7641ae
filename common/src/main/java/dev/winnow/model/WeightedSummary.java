package dev.winnow.model;

import dev.winnow.numeric.Order;
import dev.winnow.numeric.Vectors;
import java.util.Arrays;

/** The mean, standard deviation and quantiles of a weighted sample. NaNs are left out. */
public record WeightedSummary(double mean, double sd, double low, double median, double high) {
  /** The names of the columns that {@link #cells} fills. */
  public static final String COLUMNS = "mean sd p05 median p95";

  public static WeightedSummary of(double[] values) {
    return of(values, Vectors.filled(values.length, 1));
  }

  public static WeightedSummary of(double[] values, double[] weights) {
    int[] order =
        Arrays.stream(Order.rising(values))
            .filter(i -> weights[i] > 0 && !Double.isNaN(values[i]))
            .toArray();
    double[] sorted = Arrays.stream(order).mapToDouble(i -> values[i]).toArray();
    double total = Arrays.stream(order).mapToDouble(i -> weights[i]).sum();
    double[] shares = Arrays.stream(order).mapToDouble(i -> weights[i] / total).toArray();
    double mean = order.length == 0 ? Double.NaN : Vectors.dot(shares, sorted);
    double squares =
        Vectors.dot(shares, Arrays.stream(sorted).map(x -> (x - mean) * (x - mean)).toArray());
    return new WeightedSummary(
        mean,
        order.length < 2 ? Double.NaN : Math.sqrt(squares / (1 - Vectors.dot(shares, shares))),
        quantile(sorted, shares, 0.05),
        quantile(sorted, shares, 0.5),
        quantile(sorted, shares, 0.95));
  }

  /** Each value stands at the middle of its weight, and the quantile is linear between them. */
  private static double quantile(double[] sorted, double[] shares, double share) {
    double middle = sorted.length == 0 ? 0 : shares[0] / 2;
    for (int i = 1; i < sorted.length; i++) {
      double gap = (shares[i - 1] + shares[i]) / 2;
      if (middle + gap >= share) {
        return sorted[i - 1] + Math.max(0, share - middle) / gap * (sorted[i] - sorted[i - 1]);
      }
      middle += gap;
    }
    return sorted.length == 0 ? Double.NaN : sorted[sorted.length - 1];
  }

  public double[] cells() {
    return new double[] {mean, sd, low, median, high};
  }
}
