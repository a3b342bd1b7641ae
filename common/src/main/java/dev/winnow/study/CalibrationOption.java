package dev.winnow.study;

/** A numeric key under {@code calibrate}, with the values that it may take. */
public sealed interface CalibrationOption {
  /** How many points the posterior sample has. Most methods take it. */
  Count SAMPLES = new Count("samples", 2, 1_000_000);

  String key();

  /** A whole number. */
  record Count(String key, long least, long most) implements CalibrationOption {}

  /**
   * A positive number, which a study may write as a percentage.
   *
   * @param mayBeZero whether it may also be 0
   * @param belowOne whether it must be less than 1
   */
  record Share(String key, boolean mayBeZero, boolean belowOne) implements CalibrationOption {
    /** A number strictly between 0 and 1. */
    public Share(String key) {
      this(key, false, true);
    }
  }
}
