package dev.winnow.emulator;

import dev.winnow.numeric.Block;
import dev.winnow.study.Interval;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Predicts one output, with a variance, anywhere in or near the unit cube. It is immutable and safe
 * to share between threads. A point's prediction never depends on the other points of its block.
 *
 * <p>A variance may cost far more than a mean, so it comes as bounds that {@link #tighten} narrows
 * for as long as the caller needs. The bounds hold exactly, for the variance as it is rounded.
 */
public interface Emulator {
  /** Sets the means, and first bounds on the variances, for a {@link Block} of points. */
  void estimate(double[] points, Estimate estimate);

  /**
   * Narrows the bounds of this emulator's estimate. The first call is cheap beside the means. An
   * emulator whose first bounds are already equal need not implement it.
   *
   * @return false, having done nothing, if both bounds were already the variance
   */
  default boolean tighten(Estimate estimate) {
    return false;
  }

  /** Sets the means and the variances themselves. */
  default void estimateFully(double[] points, Estimate estimate) {
    estimate(points, estimate);
    while (tighten(estimate)) {
      // Each call is a step towards the variance.
    }
  }

  /** Returns the numbers from which this emulator can be made again. */
  EmulatorState state();

  /**
   * Returns the emulator to compare with a target that has this standard deviation. That is another
   * only where its prediction is not normal, so that the spread on the target's side counts.
   */
  default Emulator facing(Interval target, double error) {
    return this;
  }

  /** Prepares its derivatives, unless it has none. They may take several times its memory. */
  default Optional<Tangent> tangent() {
    return Optional.empty();
  }

  /** Returns bounds on how it bends, unless it has none. */
  default Optional<CurvatureBounds> curvatureBounds() {
    return Optional.empty();
  }

  /** Returns one object for all the emulators that share work on a block, if this shares any. */
  default @Nullable Object sharedPart() {
    return state().shared();
  }

  /**
   * Returns one object for all the emulators that are loaded together, unless this is always in
   * memory. A caller does all that it can with a {@linkplain EmulatorGroup group} before it takes
   * the next.
   */
  default @Nullable Object group() {
    return null;
  }

  /** Returns the mean and variance at each point, given a row per point on the unit scale. */
  default Prediction predict(double[][] points) {
    double[] mean = new double[points.length];
    double[] variance = new double[points.length];
    double[] block = Block.ofRows(points.length == 0 ? 0 : points[0].length);
    Estimate estimate = new Estimate();
    for (int from = 0; from < points.length; from += Block.LANES) {
      int count = Block.load(points, from, block);
      estimateFully(block, estimate);
      System.arraycopy(estimate.mean(), 0, mean, from, count);
      System.arraycopy(estimate.mostVariance(), 0, variance, from, count);
    }
    return new Prediction(mean, variance);
  }

  /**
   * Returns the same for runs that validate it, each prediction {@link #facing} the run's value.
   */
  default Prediction predict(double[][] points, double[] values) {
    Prediction all = predict(points);
    for (int i = 0; i < points.length; i++) {
      Emulator own = facing(Interval.of(values[i]), Double.MIN_NORMAL);
      if (!own.equals(this)) {
        Prediction one = own.predict(new double[][] {points[i]});
        all.mean()[i] = one.mean()[0];
        all.variance()[i] = one.variance()[0];
      }
    }
    return all;
  }
}
