package dev.winnow.emulator;

/**
 * A rising change of scale that makes a skewed output more nearly normal: a logarithm or square
 * root of positive values, or the power of Yeo and Johnson (2000), which takes any.
 *
 * @param power from 0, for a logarithm, to 2
 * @param centre subtracted from a value for Yeo and Johnson's power
 * @param scale by which that difference is divided; 0 for a plain logarithm or square root
 */
public record PowerTransform(double power, double centre, double scale) {
  public static final PowerTransform LOG = new PowerTransform(0, 0, 0);
  public static final PowerTransform SQRT = new PowerTransform(0.5, 0, 0);

  /** Keeps a wild extrapolation finite. */
  private static final double MAX_EXPONENT = 200;

  /** Returns whether it takes only values that are not negative. */
  boolean startsAtZero() {
    return scale == 0;
  }

  public double forward(double value) {
    if (startsAtZero()) {
      return power == 0 ? StrictMath.log(value) : Math.sqrt(value);
    }
    double u = (value - centre) / scale;
    return u >= 0 ? raised(u, power) : -raised(-u, 2 - power);
  }

  /** Returns the value of a transformed one. A root below zero stands for a value below zero. */
  public double inverse(double z) {
    if (startsAtZero()) {
      return power == 0 ? StrictMath.exp(Math.min(z, MAX_EXPONENT)) : z * Math.abs(z);
    }
    return centre + scale * (z >= 0 ? lowered(z, power) : -lowered(-z, 2 - power));
  }

  /** Returns the derivative of {@link #forward}. */
  public double slope(double value) {
    if (startsAtZero()) {
      return power == 0 ? 1 / value : 0.5 / Math.sqrt(Math.abs(value));
    }
    double u = (value - centre) / scale;
    return StrictMath.pow(1 + Math.abs(u), u >= 0 ? power - 1 : 1 - power) / scale;
  }

  /**
   * Returns the factor that turns a standard deviation about z, on this scale, into the one that
   * puts another value as many of them away on the output's own scale.
   */
  public double stretch(double z, double value) {
    double step = forward(value) - z;
    return Math.abs(step) > 1e-6 * (1e-3 + Math.abs(z))
        ? (value - inverse(z)) / step
        : 1 / slope(value);
  }

  private static double raised(double u, double by) {
    double log = StrictMath.log1p(u);
    return by == 0 ? log : StrictMath.expm1(by * log) / by;
  }

  private static double lowered(double z, double by) {
    return StrictMath.expm1(Math.min(MAX_EXPONENT, by == 0 ? z : StrictMath.log1p(by * z) / by));
  }
}
