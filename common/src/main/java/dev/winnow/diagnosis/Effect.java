package dev.winnow.diagnosis;

import dev.winnow.emulator.Prediction;
import dev.winnow.match.Criterion;
import dev.winnow.metric.OutputId;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import org.apache.commons.math3.stat.StatUtils;

/**
 * One output's implausibility over the points that reach its wave, and over those that the wave
 * keeps.
 *
 * @param implausibility over those that reach it
 * @param above which of them it puts above the cutoff
 * @param leastKept its least implausibility over those kept; infinite if there are none
 * @param medianKept its median over them, or NaN
 * @param far those kept at which it is not {@linkplain EmptySpaceSearch#COMFORTABLE comfortable}
 * @param doubtful those kept at which it would be above the cutoff with no emulator variance
 * @param emulatorSd the root of the mean emulator variance over those kept, or else over all
 * @param errorSd the target's error
 */
public record Effect(
    OutputId output,
    QuantileSummary implausibility,
    BitSet above,
    double leastKept,
    double medianKept,
    BitSet far,
    BitSet doubtful,
    double emulatorSd,
    double errorSd)
    implements Serializable {

  static Effect of(
      OutputId id, Criterion criterion, double cutoff, Prediction reaching, Prediction kept) {
    double[] before = implausibility(id, criterion, reaching);
    double[] after = implausibility(id, criterion, kept);
    double[] exact =
        implausibility(id, criterion, new Prediction(kept.mean(), new double[after.length]));
    boolean empty = after.length == 0;
    return new Effect(
        id,
        QuantileSummary.of(before),
        above(before, cutoff),
        Arrays.stream(after).min().orElse(Double.POSITIVE_INFINITY),
        empty ? Double.NaN : QuantileSummary.of(after).q50(),
        above(after, EmptySpaceSearch.COMFORTABLE * cutoff),
        above(exact, cutoff),
        Math.sqrt(StatUtils.mean((empty ? reaching : kept).variance())),
        Math.sqrt(criterion.errorVariance()));
  }

  /** Returns whether the emulator has more variance than the target. */
  public boolean emulatorDominates() {
    return emulatorSd > errorSd;
  }

  /** Returns the least implausibility at any point that was tried. */
  double least() {
    return Math.min(implausibility.min(), leastKept);
  }

  private static double[] implausibility(OutputId id, Criterion criterion, Prediction at) {
    double[] values = new double[at.mean().length];
    Arrays.setAll(
        values, i -> Misfits.defined(criterion.implausibility(at.mean()[i], at.variance()[i]), id));
    return values;
  }

  private static BitSet above(double[] values, double limit) {
    BitSet above = new BitSet(values.length);
    for (int i = 0; i < values.length; i++) {
      above.set(i, values[i] > limit);
    }
    return above;
  }
}
