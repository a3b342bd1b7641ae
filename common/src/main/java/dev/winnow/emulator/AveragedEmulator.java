package dev.winnow.emulator;

import static dev.winnow.numeric.Block.LANES;

import dev.winnow.numeric.Block;
import java.util.Optional;
import java.util.function.Function;

/**
 * The average of two emulators, which often beats both when they err in different ways. Its
 * variance is the average of theirs, which bounds the true one however their errors are correlated.
 *
 * @param first one emulator, which shares nothing and is no blend
 * @param second the other
 */
public record AveragedEmulator(Emulator first, Emulator second) implements Emulator {
  /** Joins the two kinds in a stored blend's kind. */
  public static final String AND = "+";

  private static final ThreadLocal<double[]> FIRST = ThreadLocal.withInitial(() -> Block.ofRows(2));

  /** Returns what a blend predicts, given what its two parts do. */
  public static Prediction of(Prediction one, Prediction other) {
    Prediction blend = new Prediction(one.mean().clone(), one.variance().clone());
    average(blend.mean(), other.mean(), 0);
    average(blend.variance(), other.variance(), 0);
    return blend;
  }

  /** Makes one from its stored form, given what restores each of its two parts. */
  public static AveragedEmulator restore(
      EmulatorState state, Function<EmulatorState, Emulator> restorer) {
    return new AveragedEmulator(
        restorer.apply(state.first(AND)), restorer.apply(state.second(AND)));
  }

  @Override
  public EmulatorState state() {
    return first.state().joined(AND, second.state());
  }

  @Override
  public void estimate(double[] points, Estimate estimate) {
    double[] kept = FIRST.get();
    first.estimateFully(points, estimate);
    System.arraycopy(estimate.mean(), 0, kept, 0, LANES);
    System.arraycopy(estimate.mostVariance(), 0, kept, LANES, LANES);
    second.estimateFully(points, estimate);
    average(estimate.mean(), kept, 0);
    average(estimate.mostVariance(), kept, LANES);
    System.arraycopy(estimate.mostVariance(), 0, estimate.leastVariance(), 0, LANES);
  }

  @Override
  public Optional<Tangent> tangent() {
    return second
        .tangent()
        .flatMap(
            other -> first.tangent().map(one -> point -> average(one.at(point), other.at(point))));
  }

  private static Slopes average(Slopes one, Slopes other) {
    average(one.ofMean(), other.ofMean(), 0);
    average(one.ofVariance(), other.ofVariance(), 0);
    return new Slopes(
        (one.mean() + other.mean()) / 2,
        (one.variance() + other.variance()) / 2,
        one.ofMean(),
        one.ofVariance());
  }

  private static void average(double[] values, double[] others, int from) {
    for (int i = 0; i < values.length; i++) {
      values[i] = (values[i] + others[from + i]) / 2;
    }
  }
}
