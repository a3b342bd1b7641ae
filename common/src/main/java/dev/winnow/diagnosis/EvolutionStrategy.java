package dev.winnow.diagnosis;

import dev.winnow.numeric.Block;
import dev.winnow.numeric.Order;
import java.util.Arrays;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;

/**
 * The matrix adaptation evolution strategy (Beyer and Sendhoff, 2017), a plain form of CMA-ES, in
 * the unit cube. It needs no gradient, which the greatest of several implausibilities lacks.
 *
 * <p>Commons Math's CMA-ES asks for one point at a time, where emulators predict a block at the
 * same cost, and knows no constraints.
 */
final class EvolutionStrategy {
  static final int BROOD = Block.LANES;

  private static final int MAX_REDRAWS = 30;
  private static final double WIDEST = 0.5;
  private static final double[] WEIGHTS =
      MathArrays.normalizeArray(
          IntStream.rangeClosed(1, BROOD / 2)
              .mapToDouble(rank -> StrictMath.log((BROOD + 1) / 2.0 / rank))
              .toArray(),
          1);
  private static final double PARENTS = 1 / StatUtils.sumSq(WEIGHTS);

  private final Predicate<double[]> allowed;
  private final Random random;
  private final int size;
  private final double[] centre;
  private final double[] path;
  private final double[][] shape;
  private double step;

  /** A generation's best point and value, and its median value. */
  record Generation(double[] point, double best, double median) {}

  EvolutionStrategy(double[] start, double step, Predicate<double[]> allowed, Random random) {
    this.allowed = allowed;
    this.random = random;
    this.step = step;
    size = start.length;
    centre = start.clone();
    path = new double[size];
    shape = new double[size][size];
    for (int p = 0; p < size; p++) {
      shape[p][p] = 1;
    }
  }

  /** Tries a brood of points, and moves towards those with the lowest values. */
  Generation advance(Function<double[][], double[]> objective) {
    double[][] draws = new double[BROOD][size];
    double[][] moves = new double[BROOD][];
    double[][] points = new double[BROOD][size];
    boolean[] legal = new boolean[BROOD];
    for (int i = 0; i < BROOD; i++) {
      for (int tries = 0; tries < MAX_REDRAWS && !legal[i]; tries++) {
        Arrays.setAll(draws[i], p -> random.nextGaussian());
        double[] move = shaped(draws[i]);
        Arrays.setAll(points[i], p -> reflected(centre[p] + step * move[p]));
        moves[i] = move;
        legal[i] = allowed.test(points[i]);
      }
    }
    double[] found = objective.apply(points);
    double[] values = new double[BROOD];
    Arrays.setAll(values, i -> legal[i] ? found[i] : Double.POSITIVE_INFINITY);
    int[] order = Order.rising(values);
    adapt(draws, moves, order);
    return new Generation(points[order[0]], values[order[0]], values[order[BROOD / 2]]);
  }

  private void adapt(double[][] draws, double[][] moves, int[] order) {
    double pathRate = (PARENTS + 2) / (PARENTS + size + 5);
    double rankOne = 2 / ((size + 1.3) * (size + 1.3) + PARENTS);
    double rankMany =
        Math.min(
            1 - rankOne, 2 * (PARENTS - 2 + 1 / PARENTS) / ((size + 2.0) * (size + 2) + PARENTS));
    double gain = Math.sqrt(PARENTS * pathRate * (2 - pathRate));
    for (int p = 0; p < size; p++) {
      path[p] *= 1 - pathRate;
      for (int k = 0; k < WEIGHTS.length; k++) {
        path[p] += gain * WEIGHTS[k] * draws[order[k]][p];
        centre[p] += step * WEIGHTS[k] * moves[order[k]][p];
      }
    }
    double[] drift = shaped(path);
    for (int p = 0; p < size; p++) {
      for (int q = 0; q < size; q++) {
        double scatter = 0;
        for (int k = 0; k < WEIGHTS.length; k++) {
          scatter += WEIGHTS[k] * moves[order[k]][p] * draws[order[k]][q];
        }
        shape[p][q] +=
            rankOne / 2 * (drift[p] * path[q] - shape[p][q])
                + rankMany / 2 * (scatter - shape[p][q]);
      }
    }
    double change = StrictMath.exp(pathRate / 2 * (StatUtils.sumSq(path) / size - 1));
    step = Math.min(WIDEST, step * Math.min(2, change));
  }

  private double[] shaped(double[] draw) {
    double[] move = new double[size];
    for (int p = 0; p < size; p++) {
      for (int q = 0; q < size; q++) {
        move[p] += shape[p][q] * draw[q];
      }
    }
    return move;
  }

  /** The faces of the cube are mirrors, so a best point on a face is approached from both sides. */
  private static double reflected(double coordinate) {
    return Math.abs(coordinate - 2 * Math.rint(coordinate / 2));
  }
}
