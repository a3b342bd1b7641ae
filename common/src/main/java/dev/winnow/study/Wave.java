package dev.winnow.study;

import dev.winnow.base.Location;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One round of members, with its rule for keeping a candidate.
 *
 * @param number its place among the waves, from 1
 * @param key the dotted key of its entry in the study, which repeated waves share
 * @param design the table with a row per member; without one, the members are drawn
 * @param output the members' files
 * @param results a table of metrics computed elsewhere; without one, the design's further columns
 * @param plan how Winnow makes its members
 * @param metrics the metrics that it uses; all that it can if this is empty
 * @param rule how it keeps a candidate
 */
public record Wave(
    int number,
    String key,
    @Nullable Location design,
    @Nullable ModelOutput output,
    @Nullable Location results,
    Plan plan,
    List<String> metrics,
    MatchRule rule) {

  /** The earlier runs of its model that a wave trains on. */
  public enum Reuse {
    NONE,
    /** Those that no wave has ruled out, up to as many as its own. */
    PLAUSIBLE,
    ALL
  }

  /**
   * How a wave gets its members.
   *
   * @param simulators the models to run on each; none if the user ran them
   * @param named whether the wave names them, and does not just fall back on the study's
   * @param members how many to draw, if the wave has no design
   * @param unfixedMembers how many that would be with no parameter fixed. A drawn design is known
   *     by this, so that fixing a parameter keeps its runs
   * @param reuse which earlier runs join them for training, if the wave says
   * @param vary the parameters that its members vary and its emulators take; all if this is empty
   */
  public record Plan(
      List<SimulatorSpec> simulators,
      boolean named,
      int members,
      int unfixedMembers,
      @Nullable Reuse reuse,
      List<String> vary) {
    /** Returns whether earlier runs are reused: unless the wave says, when it is simulated. */
    public boolean reuses() {
      return reuse == null ? !simulators.isEmpty() : reuse != Reuse.NONE;
    }

    /** Returns the metrics that a wave lists, or else those that all its simulators list. */
    public List<String> metrics(List<String> listed) {
      return !listed.isEmpty() || simulators.stream().anyMatch(one -> one.metrics().isEmpty())
          ? listed
          : simulators.stream().flatMap(one -> one.metrics().stream()).distinct().toList();
    }
  }

  /** Returns whether the wave uses this metric, if it has it. */
  public boolean uses(String metric) {
    return metrics.isEmpty() || metrics.contains(metric);
  }

  /** Returns whether the wave varies a parameter, if that is not fixed. */
  public boolean varies(String parameter) {
    return plan.vary().isEmpty() || plan.vary().contains(parameter);
  }

  /** Returns whether Winnow draws the wave's members. */
  public boolean isDrawn() {
    return design == null;
  }

  /** Returns whether Winnow runs the model for it. */
  public boolean isSimulated() {
    return !plan.simulators().isEmpty();
  }

  /** Returns whether its members are run by the site array. */
  public boolean isOfArray() {
    return plan.simulators().stream().anyMatch(SimulatorSpec::isArray);
  }

  /** Returns this wave as one whose members the user has run. */
  public Wave supplied() {
    Plan none =
        new Plan(
            List.of(), false, plan.members(), plan.unfixedMembers(), plan.reuse(), plan.vary());
    return new Wave(number, key, design, output, results, none, metrics, rule);
  }

  /** Returns whether the other wave judges as this one does, so it adds only further runs. */
  public boolean isLike(Wave other) {
    return other.plan.simulators().equals(plan.simulators())
        && other.plan.vary().equals(plan.vary())
        && other.metrics.equals(metrics)
        && other.rule.equals(rule);
  }
}
