package dev.winnow.numeric;

import static dev.winnow.numeric.Platform.fma;

/**
 * The Matérn 5/2 correlation (1 + r + r²/3) e⁻ʳ, where r is √5 times the distance in length scales.
 *
 * <p>The exponential is computed here because {@link Math#exp} may change its last bit when the JIT
 * compiles it, and no library's scalar form matches its vector form. With k the integer nearest to
 * −r / ln 2, e⁻ʳ = 2ᵏ eᶠ where |f| ≤ ln 2 / 2, and eᶠ is its Taylor polynomial.
 */
public final class Matern {
  /** Beyond this r² the correlation is held near 10⁻¹²⁶, clear of the slow subnormal numbers. */
  static final double FARTHEST = 300.0 * 300.0;

  /** The same limit on r. */
  private static final double STEEPEST = 300;

  /** Adding this rounds to an integer, and leaves that integer in the low bits. */
  static final double ROUNDER = 0x1.8p52;

  static final double LN2 = 0.6931471805599453;
  static final double THIRD = 1.0 / 3;
  static final int MANTISSA_BITS = 52;

  /** 1/i! up to degree 12, where the remainder is 2 × 10⁻¹⁶. */
  private static final double[] TAYLOR = inverseFactorials(12);

  private Matern() {}

  /** Returns the correlation, given r². */
  public static double correlation(double squared) {
    double held = squared > FARTHEST ? FARTHEST : squared;
    double r = Math.sqrt(held);
    return fma(held, THIRD, r + 1) * decay(r);
  }

  /** Returns the derivative with respect to r², −(1 + r) e⁻ʳ / 6, given r² and the correlation. */
  public static double slope(double squared, double correlation) {
    double linear = 1 + Math.sqrt(squared);
    return -correlation * linear / (6 * linear + 2 * squared);
  }

  /** Returns the Matérn 3/2 correlation (1 + r) e⁻ʳ, given r², where r has √3 in place of √5. */
  public static double correlation32(double squared) {
    double r = Math.sqrt(squared > FARTHEST ? FARTHEST : squared);
    return (r + 1) * decay(r);
  }

  /** Returns e⁻ʳ for r ≥ 0, held clear of the subnormal numbers. */
  public static double heldDecay(double r) {
    return decay(r > STEEPEST ? STEEPEST : r);
  }

  private static double decay(double r) {
    double rounded = fma(r, -1 / LN2, ROUNDER);
    double f = fma(rounded - ROUNDER, -LN2, -r);
    double sum = TAYLOR[TAYLOR.length - 1];
    for (int i = TAYLOR.length - 2; i >= 0; i--) {
      sum = fma(sum, f, TAYLOR[i]);
    }
    long exponent = Double.doubleToRawLongBits(rounded) << MANTISSA_BITS;
    return Double.longBitsToDouble(Double.doubleToRawLongBits(sum) + exponent);
  }

  private static double[] inverseFactorials(int degree) {
    double[] inverses = new double[degree + 1];
    double factorial = 1;
    for (int i = 0; i <= degree; i++) {
      inverses[i] = 1 / factorial;
      factorial *= i + 1;
    }
    return inverses;
  }
}
