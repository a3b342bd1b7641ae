package dev.winnow.column;

import dev.winnow.base.Supported;
import java.util.Arrays;

/** A time, and where it lies between the middles of two steps. */
@Supported
public record Moment(double day, int before, int after, double share) {
  /** Places a day among the steps' middles; beyond the outermost, their values hold. */
  public static Moment of(double day, double[] middles) {
    int found = Arrays.binarySearch(middles, day);
    int before = Math.max(0, found >= 0 ? found : -found - 2);
    int after = Math.min(middles.length - 1, before + 1);
    double share =
        after == before ? 0 : (day - middles[before]) / (middles[after] - middles[before]);
    return new Moment(day, before, after, Math.max(0, share));
  }

  /**
   * Interpolates a series by step and level. One with a single value a step has it at all levels.
   */
  public double at(double[][] series, int level) {
    int k = Math.min(level, series[before].length - 1);
    return series[before][k] + share * (series[after][k] - series[before][k]);
  }
}
