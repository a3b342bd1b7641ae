package dev.winnow.match;

import dev.winnow.emulator.CurvatureBounds;
import dev.winnow.emulator.Estimate;
import dev.winnow.study.Interval;

/**
 * Bounds one output's implausibility within a box, from its emulator at the box's corners. If all
 * have a flag, it holds throughout the box: the mean keeps near their interpolation, and so does a
 * bound on the standard deviation, which is a length.
 */
final class Corners {
  /** The mean is too high for the cutoff. */
  static final int HIGH = 1;

  static final int LOW = 2;

  /** The output is within the cutoff, even with no emulator's variance. */
  static final int NEAR = 4;

  private static final double GUARD = 1e-9;

  private final Interval target;
  private final double error;
  private final double cutoff;
  private final double slack;
  private final double near;

  Corners(Criterion criterion, CurvatureBounds curvatureBounds, double cutoff, double[] widths) {
    double departure = curvatureBounds.departure(widths);
    double ofMean = curvatureBounds.meanNorm() * departure + curvatureBounds.meanRounding();
    this.cutoff = cutoff * (1 + GUARD);
    target = criterion.target();
    error = criterion.errorVariance() + curvatureBounds.varianceRounding();
    slack = (ofMean + cutoff * curvatureBounds.sdNorm() * departure) * (1 + GUARD);
    near = cutoff * Math.sqrt(criterion.errorVariance()) * (1 - GUARD) - ofMean * (1 + GUARD);
  }

  /** Returns a lane's flag, if it has one. A NaN has none. */
  byte flag(Estimate estimate, int lane) {
    double over = estimate.mean()[lane] - target.max();
    // The distance from the target, which is negative inside an interval.
    double size = Math.max(over, target.min() - estimate.mean()[lane]);
    if (size < near) {
      return NEAR;
    }
    if (size > slack + cutoff * Math.sqrt(estimate.mostVariance()[lane] + error)) {
      return over > 0 ? (byte) HIGH : (byte) LOW;
    }
    return 0;
  }

  static boolean misses(int flags) {
    return (flags & (HIGH | LOW)) != 0;
  }
}
