package dev.winnow.kernel;

import dev.winnow.numeric.Kernels;
import dev.winnow.numeric.Matern;
import java.util.OptionalDouble;

/** The squared exponential, k = exp(−r²/2). {@link Matern#heldDecay} is a fast, repeatable e⁻ˢ. */
record RbfKernel() implements KernelFormula {
  private static final Kernels KERNELS = Kernels.fastest();

  @Override
  public double value(double s, double shape) {
    return Matern.heldDecay(s);
  }

  @Override
  public double slope(double s, double shape, double value) {
    return -value;
  }

  @Override
  public double scale() {
    return 0.5;
  }

  @Override
  public OptionalDouble curvature(double shape) {
    return OptionalDouble.of(Math.sqrt(12));
  }

  @Override
  public void values(double[] block, int firstRow, int endRow, double shape) {
    KERNELS.decay(block, firstRow, endRow);
  }
}
