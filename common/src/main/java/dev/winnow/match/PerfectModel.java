package dev.winnow.match;

import dev.winnow.covariance.ErrorCovariance;
import dev.winnow.covariance.FactoredCovariance;
import dev.winnow.covariance.SharedEmulatorErrors;
import dev.winnow.metric.Target;
import dev.winnow.numeric.Order;
import dev.winnow.numeric.SeededRandom;
import dev.winnow.numeric.Vectors;
import dev.winnow.study.Interval;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The perfect-model experiment on an ensemble. Each member in turn is the truth, observed with
 * draws of the stated errors, and is judged by emulators that never saw it.
 */
public final class PerfectModel {
  private final HeldOutRuns runs;
  private final List<Target> targets;
  private final ErrorCovariance stated;
  private final FactoredCovariance noise;
  private final @Nullable SharedEmulatorErrors shared;
  private final int allowed;
  private final long seed;

  /**
   * The implausibilities of one truth, for each draw of its observations.
   *
   * @param outputs the value among the outputs' that decides it
   * @param joint that of the joint test, or 0 without one
   * @param exact the first, had the emulators been exact
   */
  record Trials(double[] outputs, double[] joint, double[] exact) {}

  /** Takes the targets' errors, whether the joint test is made, and how many outputs may miss. */
  public PerfectModel(
      HeldOutRuns runs,
      List<Target> targets,
      ErrorCovariance stated,
      boolean joint,
      int allowed,
      long seed) {
    this.runs = runs;
    this.targets = targets;
    this.stated = stated;
    this.allowed = allowed;
    this.seed = seed;
    noise = stated.at(new double[targets.size()], stated.matchedScales());
    shared = joint ? runs.shared(targets) : null;
  }

  public HeldOutRuns runs() {
    return runs;
  }

  int outputs() {
    return targets.size();
  }

  int allowed() {
    return allowed;
  }

  boolean hasCorrelatedErrors() {
    return stated.isCorrelated();
  }

  /** Returns the joint test for new points, if the experiment has one. */
  public @Nullable JointTest joint(double scale) {
    return shared == null ? null : new JointTest(stated.sharing(shared.loadings()), scale);
  }

  /**
   * Returns what the first draw of a member's observations accepts; anything where it has no value.
   */
  public List<Interval> observed(int member) {
    double[] errors = noise.draw(new SeededRandom(seed, "twin", member));
    double[] values = runs.values()[member];
    return IntStream.range(0, errors.length)
        .mapToObj(
            o ->
                Double.isNaN(values[o])
                    ? new Interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY)
                    : about(targets.get(o).accepted(), values[o] + errors[o]))
        .toList();
  }

  /** Moves a target to a value. Bounds get it on their edge, where it is most easily lost. */
  public static Interval about(Interval accepted, double value) {
    if (accepted.isPoint()) {
      return Interval.of(value);
    }
    return Double.isInfinite(accepted.min())
        ? new Interval(accepted.min(), value)
        : new Interval(value, value + (accepted.max() - accepted.min()));
  }

  /** Returns the value that would decide a member if it were observed with no error. */
  double withoutNoise(int member) {
    return deciding(misfits(member, 1, new double[outputs()]), totals(member));
  }

  /** Tries a member, with its emulators' errors multiplied by each of some factors in turn. */
  Trials trials(int member, double[] factors) {
    SeededRandom randoms = new SeededRandom(seed, "twin", member);
    double[] totals = totals(member);
    double[] own = targets.stream().mapToDouble(Target::sd).toArray();
    JointTest.At joint =
        shared == null
            ? null
            : new JointTest(stated.sharing(shared.loadingsWithout(member)), 1)
                .at(Arrays.stream(runs.sd()[member]).map(sd -> sd * sd).toArray());
    Trials trials =
        new Trials(
            new double[factors.length], new double[factors.length], new double[factors.length]);
    for (int t = 0; t < factors.length; t++) {
      double[] errors = noise.draw(randoms);
      double[] misfits = misfits(member, factors[t], errors);
      trials.outputs[t] = deciding(misfits, totals);
      trials.joint[t] = joint == null ? 0 : joint.implausibility(misfits);
      trials.exact[t] = stated.isCorrelated() ? deciding(errors, own) : 0;
    }
    return trials;
  }

  private double[] totals(int member) {
    double[] totals = new double[outputs()];
    Arrays.setAll(totals, o -> Math.hypot(runs.sd()[member][o], targets.get(o).sd()));
    return totals;
  }

  private double[] misfits(int member, double factor, double[] observationErrors) {
    double[] misfits = Vectors.plus(observationErrors, factor, runs.errors()[member]);
    for (int o = 0; o < misfits.length; o++) {
      if (!targets.get(o).accepted().isPoint()) {
        misfits[o] = about(targets.get(o).accepted(), misfits[o]).gap(0);
      }
    }
    return misfits;
  }

  private double deciding(double[] misfits, double[] sd) {
    double[] sizes = new double[misfits.length];
    for (int o = 0; o < sizes.length; o++) {
      sizes[o] = Math.abs(misfits[o]) / sd[o];
    }
    return allowed >= sizes.length
        ? 0
        : Order.select(sizes, 0, sizes.length, sizes.length - 1 - allowed);
  }
}
