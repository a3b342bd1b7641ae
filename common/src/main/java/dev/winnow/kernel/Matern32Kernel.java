package dev.winnow.kernel;

import dev.winnow.numeric.Kernels;
import dev.winnow.numeric.Matern;

/** The Matérn 3/2, k = (1 + √3 r) exp(−√3 r). */
record Matern32Kernel() implements KernelFormula {
  private static final Kernels KERNELS = Kernels.fastest();

  @Override
  public double value(double s, double shape) {
    return Matern.correlation32(s);
  }

  @Override
  public double slope(double s, double shape, double value) {
    return -value / (2 + 2 * Math.sqrt(s));
  }

  @Override
  public double scale() {
    return 3;
  }

  @Override
  public void values(double[] block, int firstRow, int endRow, double shape) {
    KERNELS.matern32(block, firstRow, endRow);
  }
}
