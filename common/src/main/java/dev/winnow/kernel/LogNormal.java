package dev.winnow.kernel;

import java.util.List;

/**
 * The log-normal prior of a positive hyperparameter.
 *
 * @param trials for one whose likelihood has many peaks, as a period's has, values that are all
 *     tried so that the first descent starts from the best
 */
public record LogNormal(double median, double logSd, List<Double> trials) {
  public LogNormal(double median, double logSd) {
    this(median, logSd, List.of());
  }
}
