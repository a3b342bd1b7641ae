package dev.winnow.kernel;

import dev.winnow.numeric.Kernels;
import dev.winnow.numeric.Matern;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The periodic kernel, k = exp(−2 Σₚ sin²(π(xₚ − x′ₚ)/period) / ℓₚ²): the squared exponential once
 * each parameter is wound on a circle (Rasmussen and Williams 2006, equation 4.31).
 *
 * @param period as a share of the parameter's range; 0 to tune it, as the kernel's shape
 */
record PeriodicKernel(double period) implements KernelFormula {
  static final KernelOption PERIOD = new KernelOption("period", 0.01, 100, false, 0);

  /** It is tried from half a cycle in the range to twenty, a quarter of a cycle apart. */
  private static final LogNormal TUNED =
      new LogNormal(
          0.5, 1, IntStream.rangeClosed(2, 80).mapToObj(quarters -> 4.0 / quarters).toList());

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
  public Optional<LogNormal> shapePrior() {
    return period == 0 ? Optional.of(TUNED) : Optional.empty();
  }

  @Override
  public Embedding embedding() {
    return new Circle(period);
  }

  @Override
  public void values(double[] block, int firstRow, int endRow, double shape) {
    KERNELS.decay(block, firstRow, endRow);
  }

  /** The cosine and the sine of the parameter's phase. */
  private record Circle(double period) implements Embedding {
    @Override
    public int coordinates() {
      return 2;
    }

    @Override
    public double value(int coordinate, double z, double width, double shape) {
      double phase = z * frequency(width, shape);
      return coordinate == 0 ? StrictMath.cos(phase) : StrictMath.sin(phase);
    }

    @Override
    public double slope(int coordinate, double z, double width, double shape) {
      double other = value(1 - coordinate, z, width, shape);
      return frequency(width, shape) * (coordinate == 0 ? -other : other);
    }

    @Override
    public double shapeSlope(int coordinate, double z, double width, double shape) {
      return -z * slope(coordinate, z, width, shape);
    }

    private double frequency(double width, double shape) {
      return 2 * Math.PI * width / (period == 0 ? shape : period);
    }
  }
}
