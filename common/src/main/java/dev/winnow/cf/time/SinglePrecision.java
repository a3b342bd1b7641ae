package dev.winnow.cf.time;

import java.util.Arrays;

/**
 * Recovers times that were rounded to 32 bits. Twenty years from its epoch such a count of seconds
 * moves in steps of 64, so the half hour that a model meant is stored up to 32 s early or late.
 */
public final class SinglePrecision {
  /** The periods of the clock on which steps fall, in seconds. */
  private static final int[] GRAINS = {
    86_400, 43_200, 21_600, 10_800, 3600, 1800, 900, 600, 300, 60, 10, 1
  };

  /** Fewer doubles than this may all fit in 32 bits by chance. */
  private static final int MIN_DOUBLES = 8;

  private SinglePrecision() {}

  /**
   * Returns the seconds since 1970 for each count. If rounding can have moved them all from one
   * period of the clock, such as the half hour, they are put back on it.
   *
   * @param single whether the counts are stored in 32 bits, and not only computed in them
   */
  public static double[] seconds(double[] counts, TimeUnits units, boolean single) {
    double[] seconds = Arrays.stream(counts).map(units::seconds).toArray();
    if (!single && (counts.length < MIN_DOUBLES || !areFloats(counts))) {
      return seconds;
    }
    double error = resolution(counts, units) / 2 + 1e-3;
    for (int grain : GRAINS) {
      // Any times at all lie within rounding of a period that is hardly longer.
      if (grain > 4 * error && Arrays.stream(seconds).noneMatch(t -> off(t, grain) > error)) {
        return Arrays.stream(seconds).map(time -> Math.rint(time / grain) * grain).toArray();
      }
    }
    return seconds;
  }

  /** Returns the seconds between neighbouring 32-bit numbers at the largest of the counts. */
  public static double resolution(double[] counts, TimeUnits units) {
    double largest = Arrays.stream(counts).filter(Double::isFinite).map(Math::abs).max().orElse(0);
    return Math.ulp((float) largest) * units.secondsPerCount();
  }

  private static boolean areFloats(double[] counts) {
    return Arrays.stream(counts).allMatch(count -> Double.isNaN(count) || (float) count == count);
  }

  private static double off(double time, int grain) {
    return Math.abs(Math.IEEEremainder(time, grain));
  }
}
