package dev.winnow.kernel;

import dev.winnow.numeric.Kernels;
import dev.winnow.numeric.Matern;
import java.util.OptionalDouble;

/** The Matérn 5/2, k = (1 + √5 r + 5r²/3) exp(−√5 r), which is the default. */
public record Matern52Kernel() implements KernelFormula {
  private static final Kernels KERNELS = Kernels.fastest();

  @Override
  public double value(double s, double shape) {
    return Matern.correlation(s);
  }

  @Override
  public double slope(double s, double shape, double value) {
    return Matern.slope(s, value);
  }

  @Override
  public double scale() {
    return 5;
  }

  @Override
  public OptionalDouble curvature(double shape) {
    return OptionalDouble.of(1);
  }

  @Override
  public void values(double[] block, int firstRow, int endRow, double shape) {
    KERNELS.matern(block, firstRow, endRow);
  }
}
