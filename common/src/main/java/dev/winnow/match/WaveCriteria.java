package dev.winnow.match;

import dev.winnow.emulator.BatchPredictor;
import dev.winnow.emulator.Prediction;
import dev.winnow.emulator.SharedKernelBatches;
import dev.winnow.numeric.Block;
import dev.winnow.study.Interval;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All that one wave asks of a candidate: a criterion per output, and the rule that joins them. Its
 * two further tests, if it has them, must be within the cutoff however many outputs may exceed it.
 */
public record WaveCriteria(
    List<Criterion> criteria,
    Rule rule,
    @Nullable JointTest joint,
    @Nullable FailureTest failures) {
  /** The most predictions that the joint test holds at once. */
  private static final int MAX_VALUES = 1 << 21;

  /** Enough to spread the shared work, while candidates that are ruled out still leave early. */
  private static final int FIRST_TEAM = 64;

  /** Later kernel batches grow to this. A variance costs as much as the means of n/2 outputs. */
  static final int LARGEST_TEAM = 2048;

  public WaveCriteria {
    criteria = List.copyOf(criteria);
  }

  /** Takes a wave with no further test. */
  public WaveCriteria(List<Criterion> criteria, Rule rule) {
    this(criteria, rule, null, null);
  }

  public WaveCriteria with(Rule other) {
    return new WaveCriteria(criteria, other, joint, failures);
  }

  public List<Interval> targets() {
    return criteria.stream().map(Criterion::target).toList();
  }

  boolean testsFurther() {
    return joint != null || failures != null;
  }

  /** Returns the greater implausibility of the further tests at each point, or 0 with none. */
  double[] further(double[][] points) {
    double[] worst = failures == null ? new double[points.length] : failures.implausibility(points);
    if (joint != null) {
      BatchPredictor predictor =
          new BatchPredictor(criteria.stream().map(Criterion::emulator).toList());
      List<Interval> targets = targets();
      int most = Math.max(Block.LANES, MAX_VALUES / Math.max(1, criteria.size()));
      for (int from = 0; from < points.length; from += most) {
        double[][] some = Arrays.copyOfRange(points, from, Math.min(points.length, from + most));
        List<Prediction> predictions = predictor.at(some);
        for (int i = 0; i < some.length; i++) {
          worst[from + i] =
              Math.max(worst[from + i], joint.implausibility(targets, predictions, i));
        }
      }
    }
    return worst;
  }

  /** Returns the outputs in {@link SharedKernelBatches}, as near to this order as may be. */
  int[][] kernelBatches(IntStream outputs) {
    return SharedKernelBatches.of(
        criteria.stream().map(Criterion::emulator).toList(),
        outputs,
        before -> Math.min(LARGEST_TEAM, Math.max(FIRST_TEAM, before)));
  }

  /** Returns whether some of the emulators come in groups. */
  boolean isGrouped() {
    return criteria.stream().anyMatch(criterion -> criterion.emulator().group() != null);
  }
}
