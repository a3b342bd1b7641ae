package dev.winnow.simulator;

import dev.winnow.metric.OutputId;
import java.io.Serializable;

/**
 * One output value that a member's run reported.
 *
 * @param metric the metric's name
 * @param site the site, or an empty string
 * @param part the part, or an empty string
 * @param value the number, or NaN if the member has none
 */
public record Value(String metric, String site, String part, double value) implements Serializable {
  /** Returns which output it is. */
  public OutputId id() {
    return new OutputId(metric, site, part);
  }
}
