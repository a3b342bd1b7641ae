package dev.winnow.study;

import java.math.BigDecimal;
import java.util.List;

/**
 * What a study says of how a wave keeps a candidate.
 *
 * @param cutoff the greatest implausibility that an output may have; 0 if the risk decides that
 * @param risk the chance of ruling out the truth; 0 if there is a cutoff
 * @param tau how many outputs may exceed the cutoff
 * @param tolerance the share of outputs that may exceed it
 * @param joint whether the multivariate implausibility must be within the cutoff too
 * @param avoidsFailures whether to rule out where the model is predicted to fail
 */
public record MatchRule(
    double cutoff, double risk, int tau, double tolerance, boolean joint, boolean avoidsFailures) {
  /** The rule of a study that gives none. */
  public static final MatchRule DEFAULT = new MatchRule(3, 0, 0, 0, false, false);

  /** Returns the rule for a wave's number in a schedule, whose last holds from then on. */
  public static MatchRule in(List<MatchRule> schedule, int wave) {
    return schedule.get(Math.min(wave, schedule.size()) - 1);
  }

  /** Returns how many of so many outputs may exceed the cutoff. */
  public int allowed(int outputs) {
    // In decimal, as the user wrote it: in binary, 0.29 × 100 falls short of 29.
    return Math.max(
        tau, BigDecimal.valueOf(tolerance).multiply(BigDecimal.valueOf(outputs)).intValue());
  }

  /** Returns what it adds to a fingerprint beyond its cutoff, tau and tolerance. */
  public Object[] furtherKeys() {
    return risk > 0 || joint || avoidsFailures
        ? new Object[] {risk, joint, avoidsFailures}
        : new Object[0];
  }
}
