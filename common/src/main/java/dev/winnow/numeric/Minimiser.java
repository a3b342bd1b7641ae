package dev.winnow.numeric;

import static dev.winnow.numeric.Vectors.dot;
import static dev.winnow.numeric.Vectors.plus;

import java.util.Arrays;
import java.util.Optional;

/**
 * BFGS with a backtracking line search, for tens of unbounded variables on a logarithmic scale.
 *
 * <p>Breeze's L-BFGS-B sums through the machine's BLAS, so its path, and with it the local minimum
 * that it finds, can differ between executors. This one gives the same bits everywhere.
 */
public final class Minimiser {
  private static final int MAX_STEPS = 200;
  private static final int MAX_HALVINGS = 20;
  private static final double LONGEST_STEP = 2;
  private static final double SUFFICIENT_DECREASE = 1e-4;

  /** A smooth function, which is infinite where it cannot be computed. */
  public interface Objective {
    /** Returns the value at a point, and writes the gradient there. */
    double evaluate(double[] point, double[] gradient);
  }

  /** A point, with the objective's value and gradient there. */
  private record Trial(double[] point, double value, double[] gradient) {
    static Trial at(double[] point, Objective objective) {
      double[] gradient = new double[point.length];
      return new Trial(point, objective.evaluate(point, gradient), gradient);
    }
  }

  private Minimiser() {}

  /** Where a descent ended, and what it had learnt there of the objective's curvature. */
  public record Descent(double[] point, double value, double[][] inverseHessian) {}

  /** Descends until both the last step and the next are worth less than the tolerance. */
  public static Descent minimise(Objective objective, double[] start, double tolerance) {
    return minimise(objective, start, Vectors.filled(start.length, 1), tolerance);
  }

  /** Does the same, given a guess at the objective's second derivative along each variable. */
  public static Descent minimise(
      Objective objective, double[] start, double[] curvatures, double tolerance) {
    double[][] inverseHessian = new double[start.length][start.length];
    for (int i = 0; i < start.length; i++) {
      inverseHessian[i][i] = 1 / curvatures[i];
    }
    return descend(objective, start, inverseHessian, tolerance);
  }

  /** Does the same from the end of a descent of a like objective, which takes few steps. */
  public static Descent resume(Objective objective, Descent from, double tolerance) {
    double[][] inverseHessian =
        Arrays.stream(from.inverseHessian()).map(double[]::clone).toArray(double[][]::new);
    return descend(objective, from.point(), inverseHessian, tolerance);
  }

  private static Descent descend(
      Objective objective, double[] start, double[][] inverseHessian, double tolerance) {
    Trial here = Trial.at(start, objective);
    double gain = Double.POSITIVE_INFINITY;
    for (int step = 0; step < MAX_STEPS && Double.isFinite(here.value()); step++) {
      double[] uphill = times(inverseHessian, here.gradient());
      if (gain < tolerance && dot(uphill, here.gradient()) < tolerance) {
        break;
      }
      Optional<Trial> found = search(objective, here, uphill);
      if (found.isEmpty()) {
        break;
      }
      Trial next = found.get();
      update(
          inverseHessian,
          plus(next.point(), -1, here.point()),
          plus(next.gradient(), -1, here.gradient()));
      gain = here.value() - next.value();
      here = next;
    }
    return new Descent(here.point(), here.value(), inverseHessian);
  }

  private static Optional<Trial> search(Objective objective, Trial from, double[] uphill) {
    double slope = dot(uphill, from.gradient());
    double length = Math.min(1, LONGEST_STEP / Math.sqrt(dot(uphill, uphill)));
    for (int halvings = 0; halvings < MAX_HALVINGS && slope > 0; halvings++) {
      Trial trial = Trial.at(plus(from.point(), -length, uphill), objective);
      if (trial.value() <= from.value() - SUFFICIENT_DECREASE * length * slope) {
        return Optional.of(trial);
      }
      length /= 2;
    }
    return Optional.empty();
  }

  private static void update(double[][] inverseHessian, double[] move, double[] change) {
    double curvature = dot(move, change);
    if (curvature <= 1e-10 * dot(move, move)) {
      return; // The update would no longer be positive definite.
    }
    double[] mapped = times(inverseHessian, change);
    double stretch = 1 + dot(change, mapped) / curvature;
    for (int i = 0; i < move.length; i++) {
      for (int j = 0; j < move.length; j++) {
        inverseHessian[i][j] +=
            (stretch * move[i] * move[j] - move[i] * mapped[j] - mapped[i] * move[j]) / curvature;
      }
    }
  }

  private static double[] times(double[][] matrix, double[] vector) {
    return Arrays.stream(matrix).mapToDouble(row -> dot(row, vector)).toArray();
  }
}
