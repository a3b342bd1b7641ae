package dev.winnow.metric;

import dev.winnow.study.Interval;
import java.io.Serializable;

/**
 * An output's observed value or bounds, and the standard deviation of their error.
 *
 * @param id which output
 * @param accepted what was observed, or the values that are acceptable
 * @param sd every error but the emulator's, added in quadrature
 */
public record Target(OutputId id, Interval accepted, double sd) implements Serializable {
  /** A target that is one value. */
  public Target(OutputId id, double value, double sd) {
    this(id, Interval.of(value), sd);
  }

  /** Returns the observed value, or NaN for a target that is an interval. */
  public double value() {
    return accepted.isPoint() ? accepted.min() : Double.NaN;
  }
}
