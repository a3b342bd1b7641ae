package dev.winnow.emulator.training;

import dev.winnow.emulator.AdjustedEmulator;
import dev.winnow.emulator.Emulator;
import dev.winnow.metric.OutputId;
import dev.winnow.study.EmulatorSpec.Remedy;

/** The result of training one output: a validated emulator, or the reason why there is none. */
public sealed interface Trained {
  OutputId id();

  /** It could not be fitted, for a reason that is a lower-case clause. */
  record Failed(OutputId id, String reason) implements Trained {}

  /**
   * It has an emulator, and these predictions of members that were left out.
   *
   * @param fitted the emulator before any inflation
   * @param members the places in the ensemble of those that were predicted
   */
  record Validated(
      OutputId id,
      Emulator fitted,
      int[] members,
      double[] values,
      double[] mean,
      double[] sd,
      Remedy remedy)
      implements Trained {
    /** An emulator whose sd is out by more than this has misjudged the output altogether. */
    private static final double MAX_WIDENING = 5;

    public Skill skill() {
      return Skill.of(values, mean, sd);
    }

    /** Returns the factor on its variance: 1 unless it is overconfident. */
    public double inflation() {
      Skill skill = skill();
      return skill.isOverconfident() && remedy == Remedy.INFLATE
          ? skill.widening() * skill.widening()
          : 1;
    }

    /** Returns whether it is too overconfident to rule anything out. */
    public boolean sitsOut() {
      return remedy == Remedy.SKIP
          ? skill().isOverconfident()
          : !(inflation() <= MAX_WIDENING * MAX_WIDENING);
    }

    /** Returns the emulator to use. */
    public Emulator emulator() {
      return inflation() == 1 || sitsOut()
          ? fitted
          : AdjustedEmulator.inflated(fitted, inflation());
    }
  }
}
