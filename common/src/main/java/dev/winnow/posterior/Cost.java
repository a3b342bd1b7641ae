package dev.winnow.posterior;

import dev.winnow.covariance.FactoredCovariance;
import dev.winnow.emulator.Prediction;
import dev.winnow.emulator.Slopes;
import dev.winnow.emulator.Tangent;
import dev.winnow.model.PriorDomain;
import dev.winnow.numeric.Cholesky;
import dev.winnow.numeric.MultivariateNormal;
import dev.winnow.numeric.Vectors;
import dev.winnow.space.Parameter;
import dev.winnow.space.Prior;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The variational cost (Raoult et al. 2024, equation 5): half the squared misfits to the targets
 * and to the background. An emulator's variance adds to a target's, at the price of half the
 * logarithm of their ratio. The cost is infinite outside the prior and where a run fails.
 */
final class Cost {
  private final Problem problem;
  private final double background;
  private final double step;
  private final double[] usual;
  private final boolean perturbed;
  private final double perfect;
  private long evaluations;

  /** The cost at a point, with its gradient and each output's slopes. */
  record At(double[] point, double value, double[] gradient, List<Slopes> outputs) {}

  /**
   * Prepares it.
   *
   * @param background the sd, on the unit scale, of a parameter with no prior about its usual value
   * @param step that of finite differences, on the same scale
   */
  Cost(Problem problem, double background, double step) {
    this(problem, background, step, null);
  }

  private Cost(Problem problem, double background, double step, double @Nullable [] centre) {
    this.problem = problem;
    this.background = background;
    this.step = step;
    perfect = problem.perfect();
    perturbed = centre != null;
    usual = centre == null ? problem.domain().usual() : centre;
  }

  /** Returns the cost with its background at another point, and as uncertain as before. */
  Cost about(double[] centre) {
    return new Cost(problem, background, step, centre);
  }

  PriorDomain domain() {
    return problem.domain();
  }

  /** Returns at how many points the model has been asked. */
  long evaluations() {
    return evaluations;
  }

  double[] values(double[][] points) {
    double[] costs = Vectors.filled(points.length, Double.POSITIVE_INFINITY);
    int[] inside = domain().inside(points);
    double[] logs = problem.logLikelihoods(PriorDomain.rows(points, inside));
    evaluations += inside.length;

    for (int k = 0; k < inside.length; k++) {
      costs[inside[k]] = perfect - logs[k] + departure(points[inside[k]], new double[usual.length]);
    }
    return costs;
  }

  /** Evaluates a point whose cost is finite. */
  At at(double[] point) {
    List<Tangent> tangents = problem.model().tangents();
    List<Slopes> outputs =
        tangents.isEmpty()
            ? differences(point)
            : tangents.stream().map(tangent -> tangent.at(point)).toList();
    double[] ascent = new double[point.length];
    double misfit = perfect - problem.logLikelihood(point, outputs::get, ascent);
    double[] gradient = Vectors.scaled(ascent, -1);
    return new At(point, misfit + departure(point, gradient), gradient, outputs);
  }

  /** Central differences, all run at once; one-sided where a side is outside or fails. */
  private List<Slopes> differences(double[] point) {
    int size = point.length;
    List<double[]> points = new ArrayList<>();
    points.add(point);
    int[][] sides = new int[size][2];
    for (int i = 0; i < 2 * size; i++) {
      double[] moved = point.clone();
      moved[i / 2] += i % 2 == 0 ? -step : step;
      if (domain().allows(moved)) {
        sides[i / 2][i % 2] = points.size();
        points.add(moved);
      }
    }
    evaluations += points.size() - 1;
    List<Slopes> outputs = new ArrayList<>();
    for (Prediction at : problem.model().predict(points.toArray(double[][]::new))) {
      Slopes slopes =
          new Slopes(at.mean()[0], at.variance()[0], new double[size], new double[size]);
      for (int p = 0; p < size; p++) {
        int low = Double.isNaN(at.mean()[sides[p][0]]) ? 0 : sides[p][0];
        int high = Double.isNaN(at.mean()[sides[p][1]]) ? 0 : sides[p][1];
        if (low != high) {
          double span = points.get(high)[p] - points.get(low)[p];
          slopes.ofMean()[p] = (at.mean()[high] - at.mean()[low]) / span;
          slopes.ofVariance()[p] = (at.variance()[high] - at.variance()[low]) / span;
        }
      }
      outputs.add(slopes);
    }
    return outputs;
  }

  /** Returns the background term, and adds its gradient. */
  private double departure(double[] point, double[] gradient) {
    double sum = 0;
    for (int p = 0; p < point.length; p++) {
      Parameter parameter = domain().tuned().get(p);
      double z =
          parameter.prior() instanceof Prior.Gaussian prior
              ? prior.score(parameter.fromUnit(point[p]))
                  - (perturbed ? prior.score(parameter.fromUnit(usual[p])) : 0)
              : (point[p] - usual[p]) / background;
      sum += z * z / 2;
      gradient[p] += z * steepness(point, p);
    }
    return sum;
  }

  /** Returns one over a parameter's background sd on the unit scale. */
  private double steepness(double[] point, int p) {
    Parameter parameter = domain().tuned().get(p);
    return parameter.prior() instanceof Prior.Gaussian prior
        ? parameter.stretch(point[p]) / prior.sdAt(parameter.fromUnit(point[p]))
        : 1 / background;
  }

  /** Returns the lower triangle of HᵀR⁻¹H + B⁻¹ over some outputs, with H their Jacobian. */
  double[][] precision(At at, IntPredicate outputs) {
    int size = usual.length;
    double[][] lower = new double[size][];
    for (int p = 0; p < size; p++) {
      lower[p] = new double[p + 1];
      lower[p][p] = Math.pow(steepness(at.point(), p), 2);
    }
    // Inside its bounds, a target does not bend the cost.
    IntPredicate bends =
        o ->
            problem.targets().get(o).accepted().isPoint()
                || problem.targets().get(o).accepted().gap(at.outputs().get(o).mean()) != 0;
    FactoredCovariance covariance =
        problem
            .errors()
            .excusing(outputs.and(bends).negate())
            .at(at.outputs().stream().mapToDouble(Slopes::variance).toArray(), new double[0]);
    double[][] slopes = new double[size][];
    for (int p = 0; p < size; p++) {
      int own = p;
      slopes[p] = at.outputs().stream().mapToDouble(output -> output.ofMean()[own]).toArray();
      double[] weighed = covariance.solve(slopes[p]);
      Arrays.setAll(lower[p], other -> lower[own][other] + Vectors.dot(weighed, slopes[other]));
    }
    return lower;
  }

  /** Factors such a matrix, which rounding may have left a little short of positive definite. */
  static Cholesky factor(double[][] precision) {
    return Cholesky.of(precision)
        .or(
            () ->
                Cholesky.of(
                    MultivariateNormal.of(new double[precision.length], precision).covariance(1)))
        .orElseThrow();
  }
}
