package dev.winnow.match;

import dev.winnow.emulator.Emulator;

/**
 * One output's implausibility test: its emulator, its target and the target's error.
 *
 * @param emulator predicts the output
 * @param target its observed value
 * @param errorVariance the sum of the squares of all errors but the emulator's
 */
public record Criterion(Emulator emulator, double target, double errorVariance) {
  /** Returns |target − mean| / √(variance + errorVariance). */
  public double implausibility(double mean, double variance) {
    return implausibility(target, mean, variance + errorVariance);
  }

  /** Returns the same, given the sum of every error's variance. */
  public static double implausibility(double target, double mean, double totalVariance) {
    return Math.abs(target - mean) / Math.sqrt(totalVariance);
  }
}
