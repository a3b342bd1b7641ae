package dev.winnow.emulator.gp;

import static dev.winnow.numeric.Block.LANES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A term of a regression: the product of two coordinates, either of which may be absent. */
record RegressionTerm(int first, int second) {
  static final int ABSENT = -1;
  static final RegressionTerm INTERCEPT = new RegressionTerm(ABSENT, ABSENT);

  /** Returns every term whose order is at most the one given, the lowest orders first. */
  static List<RegressionTerm> upTo(int order, int parameters) {
    List<RegressionTerm> terms = new ArrayList<>(List.of(INTERCEPT));
    for (int p = 0; order > 0 && p < parameters; p++) {
      terms.add(new RegressionTerm(p, ABSENT));
    }
    for (int p = 0; order > 1 && p < parameters; p++) {
      for (int q = 0; q <= p; q++) {
        terms.add(new RegressionTerm(p, q));
      }
    }
    return terms;
  }

  int order() {
    return (first == ABSENT ? 0 : 1) + (second == ABSENT ? 0 : 1);
  }

  /** Returns its value at each point. */
  double[] at(double[][] points) {
    return Arrays.stream(points)
        .mapToDouble(z -> (first == ABSENT ? 1 : z[first]) * (second == ABSENT ? 1 : z[second]))
        .toArray();
  }

  Jet jet(double[] point) {
    return coordinate(point, first).times(coordinate(point, second));
  }

  private static Jet coordinate(double[] point, int p) {
    Jet jet = new Jet(p == ABSENT ? 1 : point[p], new double[point.length]);
    if (p != ABSENT) {
      jet.gradient()[p] = 1;
    }
    return jet;
  }

  /** Writes its values at a block of points as a row of the target. */
  void fill(double[] points, double[] target, int row) {
    if (first == ABSENT) {
      Arrays.fill(target, row * LANES, (row + 1) * LANES, 1);
    } else {
      System.arraycopy(points, first * LANES, target, row * LANES, LANES);
    }
    for (int lane = 0; second != ABSENT && lane < LANES; lane++) {
      target[row * LANES + lane] *= points[second * LANES + lane];
    }
  }
}
