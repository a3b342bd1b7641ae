package dev.winnow.match;

import java.io.Serializable;
import java.math.BigDecimal;

/**
 * A wave's rule for keeping a candidate: its cutoff, and how many outputs may exceed it.
 *
 * @param cutoff the greatest implausibility that an output accepts; equal is kept
 * @param allowed how many outputs may exceed it
 */
public record Rule(double cutoff, int allowed) implements Serializable {
  public Rule {
    if (!(cutoff >= 0) || allowed < 0) {
      throw new IllegalArgumentException(
          "cutoff " + cutoff + " and allowed count " + allowed + " must be at least 0");
    }
  }

  /** Returns the rule that allows the greater of tau and ⌊tolerance × outputs⌋. */
  public static Rule of(double cutoff, int tau, double tolerance, int outputs) {
    // In decimal, as the user wrote it: in binary, 0.29 × 100 falls short of 29.
    int tolerated = BigDecimal.valueOf(tolerance).multiply(BigDecimal.valueOf(outputs)).intValue();
    return new Rule(cutoff, Math.max(tau, tolerated));
  }
}
