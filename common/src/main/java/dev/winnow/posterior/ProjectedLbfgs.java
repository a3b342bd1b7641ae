package dev.winnow.posterior;

import dev.winnow.numeric.SeededRandom;
import dev.winnow.numeric.Vectors;
import dev.winnow.study.CalibrationSettings;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Limited-memory BFGS within the unit cube. Parameters that the gradient presses against a bound
 * are held, and each step is projected onto the cube. The Gauss–Newton matrix, which the Jacobian
 * gives for nothing, stands in for the curvature that the memory lacks.
 */
final class ProjectedLbfgs {
  private static final int MEMORY = 8;
  private static final int MAX_TRIALS = 12;

  /** A fall in the cost that is not worth a step: that of about a hundredth of a posterior sd. */
  private static final double TOLERANCE = 1e-4;

  /** A stall counts as the minimum if no more than this was still hoped for. */
  private static final double NEAR = 0.1;

  private final Cost cost;
  private final Deque<Pair> memory = new ArrayDeque<>();

  private record Pair(double[] step, double[] change) {}

  private ProjectedLbfgs(Cost cost) {
    this.cost = cost;
  }

  static Optimum from(double[] start, Cost cost, int iterations) {
    return new ProjectedLbfgs(cost).run(cost.at(start), iterations);
  }

  /** Returns the sampler that searches this way. */
  static Sampler sampler(Sampler.Inputs inputs) {
    return new Optima(inputs, new Method(inputs.settings()));
  }

  private record Method(CalibrationSettings settings) implements Optima.Minimisation {
    @Override
    public int points(int parameters) {
      return 10;
    }

    @Override
    public int costlyStarts() {
      return 4;
    }

    @Override
    public Optimum from(double[][] points, Cost cost, SeededRandom randoms) {
      for (double[] start : points) {
        if (Double.isFinite(cost.values(new double[][] {start})[0])) {
          return ProjectedLbfgs.from(start, cost, settings.count(Optima.ITERATIONS, 100));
        }
      }
      return Optimum.failed(points[0], cost.evaluations());
    }
  }

  private Optimum run(Cost.At start, int iterations) {
    Cost.At at = start;
    DoubleStream.Builder path = DoubleStream.builder().add(at.value());
    boolean converged = false;
    for (int i = 0; i < iterations; i++) {
      double[] direction = direction(at);
      double hoped = -Vectors.dot(direction, at.gradient()) / 2;
      double[] next = hoped < TOLERANCE ? null : search(at, direction, hoped);
      if (next == null) {
        if (memory.isEmpty()) {
          converged = hoped < NEAR;
          break;
        }
        memory.clear();
        continue;
      }
      Cost.At there = cost.at(next);
      memory.addFirst(
          new Pair(
              Vectors.plus(next, -1, at.point()),
              Vectors.plus(there.gradient(), -1, at.gradient())));
      if (memory.size() > MEMORY) {
        memory.removeLast();
      }
      at = there;
      path.add(at.value());
    }
    return new Optimum(at.point(), path.build().toArray(), converged, cost.evaluations());
  }

  /** A parameter on a bound is held if the gradient, or the step of the others, leads outward. */
  private double[] direction(Cost.At at) {
    double[][] curvature = cost.precision(at, output -> true);
    double[] direction = Vectors.scaled(at.gradient(), -1);
    int[] free = IntStream.range(0, direction.length).toArray();
    for (boolean first = true; ; first = false) {
      double[] toward = direction;
      int[] still =
          Arrays.stream(free)
              .filter(p -> toward[p] < 0 ? at.point()[p] > 0 : at.point()[p] < 1)
              .toArray();
      if (!first && still.length == free.length) {
        return direction;
      }
      free = still;
      double[] newton = solve(curvature, free, pick(at.gradient(), free));
      direction = new double[direction.length];
      for (int f = 0; f < free.length; f++) {
        direction[free[f]] = -newton[f];
      }
    }
  }

  /** The two-loop recursion (Nocedal 1980) among the free parameters. */
  private double[] solve(double[][] curvature, int[] free, double[] gradient) {
    List<Pair> pairs =
        memory.stream()
            .map(pair -> new Pair(pick(pair.step(), free), pick(pair.change(), free)))
            .filter(pair -> Vectors.dot(pair.step(), pair.change()) > 1e-10)
            .toList();
    double[] alphas = new double[pairs.size()];
    double[] vector = gradient;
    for (int k = 0; k < alphas.length; k++) {
      Pair pair = pairs.get(k);
      alphas[k] = Vectors.dot(pair.step(), vector) / Vectors.dot(pair.step(), pair.change());
      vector = Vectors.plus(vector, -alphas[k], pair.change());
    }
    double[][] own = new double[free.length][];
    Arrays.setAll(own, f -> pick(curvature[free[f]], Arrays.copyOf(free, f + 1)));
    vector = Cost.factor(own).solve(vector);
    for (int k = alphas.length - 1; k >= 0; k--) {
      Pair pair = pairs.get(k);
      double beta = Vectors.dot(pair.change(), vector) / Vectors.dot(pair.step(), pair.change());
      vector = Vectors.plus(vector, alphas[k] - beta, pair.step());
    }
    return vector;
  }

  private static double[] pick(double[] all, int[] places) {
    return Arrays.stream(places).mapToDouble(p -> all[p]).toArray();
  }

  /** Backtracks along the projected path until the cost falls, and returns that point if any. */
  private double @Nullable [] search(Cost.At at, double[] direction, double hoped) {
    double length = Math.min(1, 1 / Arrays.stream(direction).map(Math::abs).max().orElseThrow());
    for (int trial = 0; trial < MAX_TRIALS && length * hoped > TOLERANCE / 10; trial++) {
      double[] point =
          Arrays.stream(Vectors.plus(at.point(), length, direction))
              .map(x -> Math.max(0, Math.min(1, x)))
              .toArray();
      double slope = Vectors.dot(at.gradient(), Vectors.plus(point, -1, at.point()));
      if (cost.values(new double[][] {point})[0] < at.value() + 1e-4 * Math.min(0, slope)) {
        return point;
      }
      length /= 3;
    }
    return null;
  }
}
