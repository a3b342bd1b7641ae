package dev.winnow.kernel;

import dev.winnow.numeric.Matern;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The rational quadratic, k = (1 + r²/2α) to the power −α: a mixture of squared exponentials of
 * many length scales (Rasmussen and Williams 2006, equation 4.19). Its shape is α, and it nears the
 * squared exponential as α grows.
 */
record RationalQuadraticKernel() implements KernelFormula {

  @Override
  public double value(double s, double shape) {
    return Matern.heldDecay(shape * StrictMath.log1p(s / shape));
  }

  @Override
  public double slope(double s, double shape, double value) {
    return -value / (1 + s / shape);
  }

  @Override
  public double scale() {
    return 0.5;
  }

  @Override
  public Optional<LogNormal> shapePrior() {
    return Optional.of(new LogNormal(1, 1.5));
  }

  @Override
  public double shapeSlope(double s, double shape, double value) {
    return value * (s / (1 + s / shape) - shape * StrictMath.log1p(s / shape));
  }

  @Override
  public OptionalDouble curvature(double shape) {
    return OptionalDouble.of(Math.sqrt(12 * (1 + 1 / shape)));
  }
}
