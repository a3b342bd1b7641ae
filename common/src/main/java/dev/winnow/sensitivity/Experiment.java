package dev.winnow.sensitivity;

import dev.winnow.model.PriorDomain;
import dev.winnow.numeric.SeededRandom;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * A sensitivity method's design of points, and how it turns one output's values there into indices.
 */
public interface Experiment extends Serializable {
  /** An index for one parameter, with the bounds of its 95% interval, or NaN where it has none. */
  record Index(int parameter, String name, double value, double low, double high)
      implements Serializable {
    Index(int parameter, String name, double value) {
      this(parameter, name, value, Double.NaN, Double.NaN);
    }
  }

  /** Returns the points, on the unit scale. */
  double[][] points();

  /** Returns the indices of an output with these values at the points; NaN marks a failed run. */
  List<Index> indices(double[] values);

  /**
   * Returns indices of an emulator's means, with intervals that allow for its error if they have
   * any.
   *
   * @param errorVariance its mean variance over the points
   * @param members how many it was trained on
   */
  default List<Index> widened(
      List<Index> indices, double[] values, double errorVariance, int members) {
    return indices;
  }

  /** Lays out the design of a method that {@code Analyses} names, with so many samples. */
  static Experiment of(String method, PriorDomain domain, int samples, long seed) {
    SeededRandom randoms = new SeededRandom(seed, method);
    return switch (method) {
      case "sobol" ->
          domain.isBox()
              ? SobolIndices.independent(domain, samples, seed)
              : SobolIndices.dependent(domain, samples, randoms);
      case "morris" -> Morris.of(domain, samples, randoms);
      case "oat" -> OneAtATime.of(domain, samples, randoms);
      default ->
          new Correlations(
              Stream.of(domain.draw(samples, randoms))
                  .map(domain.space()::rounded)
                  .toArray(double[][]::new));
    };
  }
}
