package dev.winnow.posterior;

import java.io.Serializable;

/**
 * The point at which one minimisation of the cost ended.
 *
 * @param path the least cost after each iteration, from the start on
 */
record Optimum(double[] point, double[] path, boolean converged, long evaluations)
    implements Serializable {
  /** The search of a start at which the cost is infinite. */
  static Optimum failed(double[] start, long evaluations) {
    return new Optimum(start, new double[] {Double.POSITIVE_INFINITY}, false, evaluations);
  }

  double cost() {
    return path[path.length - 1];
  }
}
