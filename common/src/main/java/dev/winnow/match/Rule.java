package dev.winnow.match;

import java.io.Serializable;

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
}
