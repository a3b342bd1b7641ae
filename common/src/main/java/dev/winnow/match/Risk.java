package dev.winnow.match;

import dev.winnow.numeric.Order;
import dev.winnow.numeric.Vectors;
import dev.winnow.study.MatchRule;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;

/**
 * The chance that a wave rules out the truth, at any cutoff, from a {@link PerfectModel}
 * experiment.
 *
 * <p>The truth is taken to be like one more member. Each of the n members then stands for 1 / (n +
 * 1) of the chance, as in split conformal prediction. The last share is that of a truth which is
 * harder to emulate than any of them. It has the worst member's errors, times a factor whose Pareto
 * tail is fitted to the worst few.
 */
public final class Risk {
  /** A run warns of a greater risk than this. */
  public static final double USUAL = 0.05;

  /** Advice blames a target only for a misfit that chance reaches less often than this. */
  public static final double UNLIKELY = 0.01;

  private static final int MAX_TRIALS = 20_000;

  /** Trials × outputs, unless that would leave a member fewer than the least. */
  private static final int MAX_VALUES = 4_000_000;

  private static final int LEAST_DRAWS = 4;
  private static final int LEAST_TAIL_DRAWS = 200;
  private static final int DIGITS = 3;

  private final PerfectModel experiment;

  /** Those of each member, and last of the harder truth. */
  private final List<PerfectModel.Trials> trials = new ArrayList<>();

  private final double jointScale;

  /**
   * Runs the experiment.
   *
   * @param aim the risk that the two tests of a joint rule are to share equally, or 0
   */
  public Risk(PerfectModel experiment, double aim) {
    this.experiment = experiment;
    int members = experiment.runs().size();
    int total = Math.min(MAX_TRIALS, MAX_VALUES / Math.max(1, experiment.outputs()));
    int draws = Math.max(LEAST_DRAWS, total / Math.max(1, members));
    trials.addAll(
        IntStream.range(0, members)
            .parallel()
            .mapToObj(member -> experiment.trials(member, Vectors.filled(draws, 1)))
            .toList());
    if (members > 0) {
      trials.add(harder(Math.max(LEAST_TAIL_DRAWS, draws)));
    }
    double joint = aim > 0 ? quantile(PerfectModel.Trials::joint, aim / 2) : 0;
    jointScale =
        joint > 0
            ? Math.max(floor(aim / 2), quantile(PerfectModel.Trials::outputs, aim / 2)) / joint
            : 1;
  }

  /** The tail's index is Hill's (1975), from the worst √n members. */
  private PerfectModel.Trials harder(int draws) {
    double[] sizes =
        IntStream.range(0, experiment.runs().size())
            .mapToDouble(experiment::withoutNoise)
            .toArray();
    int[] order = Order.by(sizes.length, member -> -sizes[member]);
    int count = Math.min(sizes.length - 1, Math.max(4, (int) Math.sqrt(sizes.length)));
    double index = 0;
    for (int i = 0; i < count && sizes[order[count]] > 0; i++) {
      index += StrictMath.log(sizes[order[i]] / sizes[order[count]]) / count;
    }
    double power = Math.min(1, index);
    return experiment.trials(
        order[0],
        IntStream.range(0, draws)
            .mapToDouble(t -> StrictMath.pow(draws / (t + 0.5), power))
            .toArray());
  }

  /** Returns the factor on the joint implausibility. */
  public double jointScale() {
    return jointScale;
  }

  /** Returns the value that decides a member, on the first draw of its observations. */
  public double implausibility(int member) {
    return deciding(trials.get(member))[0];
  }

  /** Returns the chance of losing the truth at a cutoff. */
  public double at(double cutoff) {
    return trials.stream()
        .map(this::deciding)
        .mapToDouble(
            own -> (double) Arrays.stream(own).filter(one -> one > cutoff).count() / own.length)
        .average()
        .orElse(0);
  }

  /** Returns the least cutoff with at most this risk, and no less than the stated errors need. */
  public double cutoff(double risk) {
    return roundedUp(Math.max(floor(risk), quantile(this::deciding, risk)));
  }

  /** Returns whether the members are too few to show so small a risk without the fitted tail. */
  public boolean extrapolates(double risk) {
    return risk * trials.size() < 1;
  }

  /**
   * Returns the cutoff at which exact emulators of outputs with independent errors have this risk.
   * With none allowed to miss it is Šidák's (1967), which is enough for any correlation.
   */
  public static double cutoffOfStatedErrors(int outputs, int allowed, double risk) {
    if (allowed >= outputs) {
      return MatchRule.DEFAULT.cutoff();
    }
    // The (allowed + 1)-th least of so many uniform numbers has a beta distribution.
    double each =
        new BetaDistribution(null, allowed + 1, outputs - allowed, 1e-18)
            .inverseCumulativeProbability(risk);
    return -new NormalDistribution(null, 0, 1).inverseCumulativeProbability(each / 2);
  }

  /** Returns whether a chance is above the usual one by more than rounding. */
  public static boolean isHigh(double chance) {
    return chance > USUAL * (1 + 1e-6);
  }

  public static double roundedUp(double cutoff) {
    return BigDecimal.valueOf(Math.min(cutoff, 1e100))
        .round(new MathContext(DIGITS, RoundingMode.UP))
        .doubleValue();
  }

  private double floor(double risk) {
    return experiment.hasCorrelatedErrors() && !trials.isEmpty()
        ? quantile(PerfectModel.Trials::exact, risk)
        : cutoffOfStatedErrors(experiment.outputs(), experiment.allowed(), risk);
  }

  private double[] deciding(PerfectModel.Trials own) {
    return IntStream.range(0, own.outputs().length)
        .mapToDouble(t -> Math.max(own.outputs()[t], jointScale * own.joint()[t]))
        .toArray();
  }

  /** Returns the least of some values that at most this share of the chance exceeds. */
  private double quantile(Function<PerfectModel.Trials, double[]> of, double share) {
    List<double[]> rows = trials.stream().map(of).toList();
    double[] values = rows.stream().flatMapToDouble(Arrays::stream).toArray();
    double[] weights =
        rows.stream()
            .flatMapToDouble(row -> Arrays.stream(row).map(any -> 1.0 / row.length / rows.size()))
            .toArray();
    double above = 0;
    for (int place : Order.by(values.length, i -> -values[i])) {
      above += weights[place];
      if (above > share * (1 + 1e-9)) {
        return values[place];
      }
    }
    return 0;
  }
}
