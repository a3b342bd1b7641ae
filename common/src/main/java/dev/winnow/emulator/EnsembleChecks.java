package dev.winnow.emulator;

import java.util.Arrays;

/** The conditions that every family of emulator puts on the values that it is trained on. */
public final class EnsembleChecks {
  /** Above this standard deviation or below its reciprocal, variances may not fit a double. */
  private static final double MAX_SD = 1e140;

  private EnsembleChecks() {}

  /** Refuses too few members; {@code what} names those that were counted. */
  public static void requireEnough(int count, String what, int fewest) throws FitException {
    if (count < fewest) {
      throw new FitException("it has " + count + " " + what + " and needs " + fewest);
    }
  }

  public static void requireFinite(double[] values) throws FitException {
    if (!Arrays.stream(values).allMatch(Double::isFinite)) {
      throw new FitException("a member's value is not a finite number");
    }
  }

  /** Refuses a standard deviation whose square may overflow or vanish. */
  public static void requireModerate(double sd) throws FitException {
    if (!(sd < MAX_SD && sd > 1 / MAX_SD)) {
      throw new FitException("its values are too large or too small to square; rescale them");
    }
  }
}
