package dev.winnow.exchange;

import dev.winnow.base.Location;
import java.util.List;

/**
 * One wave of another tool, with its files joined.
 *
 * @param runs its members' ids
 * @param design each member's parameters
 * @param metrics the names of its metrics
 * @param values each member's metrics
 * @param reference what they should be
 * @param settings further entries of the study's wave, as YAML
 * @param account what was matched to what, as lines for the user
 */
record ForeignWave(
    List<String> runs,
    double[][] design,
    RowLabels metrics,
    double[][] values,
    Reference reference,
    List<String> settings,
    List<String> account) {

  /** The target and standard deviation of each metric, in the wave's order. */
  record Reference(Location file, double[] values, double[] sds) {}
}
