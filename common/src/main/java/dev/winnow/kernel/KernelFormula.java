package dev.winnow.kernel;

import dev.winnow.numeric.Block;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * A covariance function k(s) of one number, such as k = exp(−s). By default s is the squared
 * distance between two points once each parameter is divided by its length scale ℓ, times {@link
 * #scale()}; and k(0) must be 1. Training tunes the length scales, and the one further
 * hyperparameter, called the shape, that a kernel may have.
 *
 * <p>Only {@link #value} and {@link #slope} are required. Use {@link StrictMath}, as {@link Math}'s
 * functions may change their last bit when the JIT compiles them.
 */
public interface KernelFormula {
  /** Returns k(s). The shape is NaN for a kernel with no {@link #shapePrior()}. */
  double value(double s, double shape);

  /** Returns ∂k/∂s, given k(s) too. It must be finite at s = 0. */
  double slope(double s, double shape, double value);

  /** Returns the constant factor in s, such as ½ for s = r²/2. */
  default double scale() {
    return 1;
  }

  /** Returns true if s is a squared distance, and false if it is a dot product. */
  default boolean isRadial() {
    return true;
  }

  /** Returns the prior of each length scale, in widths of the design. */
  default LogNormal lengthPrior(int parameters) {
    // Distances grow as the root of the dimension, so the typical length does too.
    return new LogNormal((isRadial() ? 1.5 : 0.4) * Math.sqrt(parameters), 0.75);
  }

  /** Returns the prior of the shape, if the kernel has one. */
  default Optional<LogNormal> shapePrior() {
    return Optional.empty();
  }

  /** Returns ∂k/∂ ln shape at a fixed s. */
  default double shapeSlope(double s, double shape, double value) {
    return 0;
  }

  /** Returns the coordinates in which each parameter's distances are measured. */
  default Embedding embedding() {
    return Embedding.LINE;
  }

  /**
   * Returns the root of the fourth derivative of k(t²) at t = 0, if a radial kernel on the line has
   * one. Here t² is s, so the scale is left out: exp(−s) gives √12. It bounds how much an emulator
   * can bend, which lets the screen settle boxes of candidates.
   */
  default OptionalDouble curvature(double shape) {
    return OptionalDouble.empty();
  }

  /** Replaces each s with k(s) in some rows of a {@link Block}. Override it only for speed. */
  default void values(double[] block, int firstRow, int endRow, double shape) {
    for (int at = firstRow * Block.LANES; at < endRow * Block.LANES; at++) {
      block[at] = value(block[at], shape);
    }
  }
}
