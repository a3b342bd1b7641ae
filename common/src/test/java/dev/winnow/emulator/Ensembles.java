package dev.winnow.emulator;

import dev.winnow.emulator.gp.GaussianProcessTrainer;
import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Makes small synthetic ensembles for tests. */
public final class Ensembles {
  private Ensembles() {}

  /** Returns a space whose physical values are its unit values. */
  public static Space cube(int parameters) {
    return new Space(
        IntStream.range(0, parameters).mapToObj(p -> new Parameter("p" + p, 0, 1, false)).toList(),
        List.of());
  }

  /** Returns uniform points in the unit cube. */
  public static double[][] points(Random random, int count, int parameters) {
    double[][] points = new double[count][];
    Arrays.setAll(points, i -> random.doubles(parameters).toArray());
    return points;
  }

  /** Runs a model at each point. */
  public static double[] run(ToDoubleFunction<double[]> model, double[][] points) {
    return Arrays.stream(points).mapToDouble(model).toArray();
  }

  /** Returns a random linear function, zero at the cube's centre, whose later slopes are less. */
  public static ToDoubleFunction<double[]> ramp(Random random, int parameters) {
    double[] slopes = new double[parameters];
    Arrays.setAll(slopes, p -> random.nextGaussian() / (1 + 0.6 * p));
    return x -> IntStream.range(0, parameters).mapToDouble(p -> slopes[p] * (x[p] - 0.5)).sum();
  }

  /** Trains the default emulator on values that it must accept. */
  public static Fit fit(double[][] x, double[] y) {
    try {
      return new GaussianProcessTrainer().train(x, y, 1);
    } catch (FitException e) {
      throw new AssertionError(e);
    }
  }

  /** Returns how many of the values the predictions' 95% intervals hold. */
  public static long covered(double[] values, Prediction prediction) {
    return IntStream.range(0, values.length)
        .filter(
            i ->
                Coverage.inside(
                    values[i], prediction.mean()[i], Math.sqrt(prediction.variance()[i])))
        .count();
  }
}
