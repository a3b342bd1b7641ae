package dev.winnow.rare;

import org.apache.commons.math3.special.Gamma;

/** Whether subset simulation's NROY fraction agrees with the screen's count of survivors. */
public enum Verdict {
  /** It fits the count, and is not much less precise. */
  SOUND,
  /** It fits the count, which is more than twice as precise. */
  ROUGHER,
  /** The count would be very unlikely at any fraction within three errors of it. */
  CONTRADICTED;

  private static final double UNLIKELY = 1e-4;
  private static final double ERRORS = 3;

  /** With fewer survivors than this, their count says little about its own precision. */
  private static final int COUNTABLE = 10;

  /** Judges a fraction and its standard error, given how many candidates the screen kept. */
  public static Verdict of(double fraction, double sd, long kept, long candidates) {
    if (fraction == 0) {
      return kept == 0 ? SOUND : CONTRADICTED;
    }
    double error = sd / fraction;
    double factor = StrictMath.exp(ERRORS * error);
    double expected = fraction * candidates;
    // These are the tails of the Poisson distribution, which is wider than the count's own.
    double soMany = kept == 0 ? 1 : Gamma.regularizedGammaP((double) kept, expected * factor);
    double soFew = Gamma.regularizedGammaQ(kept + 1.0, expected / factor);
    if (Math.min(soMany, soFew) < UNLIKELY) {
      return CONTRADICTED;
    }
    return kept >= COUNTABLE && error > 2 / Math.sqrt((double) kept) ? ROUGHER : SOUND;
  }
}
