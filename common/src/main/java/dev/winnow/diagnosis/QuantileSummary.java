package dev.winnow.diagnosis;

import dev.winnow.numeric.Order;
import java.io.Serializable;
import java.util.Arrays;

/** The ends and some quantiles of a sample, interpolated as NumPy and R do by default. */
public record QuantileSummary(double min, double q05, double q50, double q95, double max)
    implements Serializable {
  /** Describes a sample that is not empty. */
  public static QuantileSummary of(double[] values) {
    double[] known = Arrays.stream(values).filter(value -> !Double.isNaN(value)).toArray();
    return new QuantileSummary(
        Arrays.stream(values).min().orElseThrow(),
        quantile(known, 0.05),
        quantile(known, 0.5),
        quantile(known, 0.95),
        Arrays.stream(values).max().orElseThrow());
  }

  private static double quantile(double[] values, double share) {
    if (values.length < 2) {
      return values.length == 0 ? Double.NaN : values[0];
    }
    double position = share * (values.length - 1);
    int below = (int) position;
    double low = Order.select(values, 0, values.length, below);
    double high = Order.select(values, below + 1, values.length, below + 1);
    return low + (position - below) * (high - low);
  }
}
