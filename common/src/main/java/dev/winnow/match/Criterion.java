package dev.winnow.match;

import dev.winnow.emulator.Emulator;
import dev.winnow.metric.Target;
import dev.winnow.study.Interval;

/**
 * One output's implausibility test: its emulator, its target and the target's error.
 *
 * @param emulator predicts the output
 * @param target its observed value, or its bounds
 * @param errorVariance the sum of the squares of all errors but the emulator's
 */
public record Criterion(Emulator emulator, Interval target, double errorVariance) {
  /** A test against one value. */
  public Criterion(Emulator emulator, double target, double errorVariance) {
    this(emulator, Interval.of(target), errorVariance);
  }

  public static Criterion of(Emulator emulator, Target target) {
    return new Criterion(
        emulator.facing(target.accepted(), target.sd()),
        target.accepted(),
        target.sd() * target.sd());
  }

  /** Returns the mean's distance from the target, over √(variance + errorVariance). */
  public double implausibility(double mean, double variance) {
    return implausibility(target, mean, variance + errorVariance);
  }

  /** Returns the same, given the sum of every error's variance. */
  public static double implausibility(Interval target, double mean, double totalVariance) {
    return Math.abs(target.gap(mean)) / Math.sqrt(totalVariance);
  }
}
