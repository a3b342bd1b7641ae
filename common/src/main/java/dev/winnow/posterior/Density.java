package dev.winnow.posterior;

import dev.winnow.emulator.Tangent;
import dev.winnow.numeric.MultivariateNormal;
import java.util.Arrays;
import java.util.List;

/**
 * The posterior on an unbounded scale: the logit of the unit scale, in coordinates in which a
 * normal distribution fitted to the posterior is standard. That fit is the chain's mass matrix.
 */
record Density(Problem problem, MultivariateNormal frame) {
  /**
   * A point in those coordinates, and the log density there.
   *
   * @param walled whether the constraints forbid it
   */
  record State(double[] white, double[] unit, double value, double[] gradient, boolean walled) {}

  static double[] logit(double[] unit) {
    return Arrays.stream(unit)
        .map(u -> Math.max(1e-9, Math.min(1 - 1e-9, u)))
        .map(u -> StrictMath.log(u / (1 - u)))
        .toArray();
  }

  static double[] unit(double[] logit) {
    double[] unit = new double[logit.length];
    Arrays.setAll(unit, p -> 1 / (1 + StrictMath.exp(-logit[p])));
    return unit;
  }

  /** Returns the log Jacobian from the logit scale to the unit scale. */
  static double logStretch(double[] unit) {
    double sum = 0;
    double product = 1;
    for (double u : unit) {
      product *= u * (1 - u);
      if (product < 1e-100) {
        sum += StrictMath.log(product);
        product = 1;
      }
    }
    return sum + StrictMath.log(product);
  }

  /** Evaluates a point, with the gradient if the model has one. */
  State at(double[] white) {
    double[] unit = unit(frame.colour(white));
    double[] gradient = new double[unit.length];
    double value = logStretch(unit);
    if (!Double.isFinite(value) || !problem.domain().allows(unit)) {
      return new State(white, unit, LogSums.ZERO, gradient, Double.isFinite(value));
    }
    List<Tangent> tangents = problem.model().tangents();
    value += problem.domain().logDensity(unit, gradient);
    if (!tangents.isEmpty()) {
      value += problem.logLikelihood(unit, o -> tangents.get(o).at(unit), gradient);
    } else if (problem.domain().contains(unit)) {
      value += problem.logLikelihoods(new double[][] {unit})[0];
    } else {
      value = LogSums.ZERO;
    }
    for (int p = 0; p < unit.length; p++) {
      gradient[p] = gradient[p] * unit[p] * (1 - unit[p]) + 1 - 2 * unit[p];
    }
    return new State(white, unit, value, frame.pullBack(gradient), false);
  }
}
