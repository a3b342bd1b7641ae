package dev.winnow.sensitivity;

import dev.winnow.model.PriorDomain;
import dev.winnow.numeric.SeededRandom;
import java.util.Arrays;
import java.util.BitSet;

/** Moves points along one parameter at a time, within a domain. */
final class AxisMoves {
  private static final int MAX_TRIES = 4000;

  private AxisMoves() {}

  static double[] with(double[] point, int parameter, double value) {
    double[] moved = point.clone();
    moved[parameter] = value;
    return moved;
  }

  /** Redraws one parameter of each point given its others; a point with no room stays as it is. */
  static double[][] redraw(
      PriorDomain domain, double[][] points, int parameter, SeededRandom randoms) {
    double[][] moved = points.clone();
    BitSet open = new BitSet();
    open.set(0, points.length);
    for (int tries = 0; tries < MAX_TRIES && !open.isEmpty(); tries++) {
      int[] rows = open.stream().toArray();
      double[][] trial = new double[rows.length][];
      Arrays.setAll(
          trial,
          k -> with(points[rows[k]], parameter, domain.quantile(parameter, randoms.uniform())));
      for (int k : domain.inside(trial)) {
        moved[rows[k]] = trial[k];
        open.clear(rows[k]);
      }
    }
    return moved;
  }
}
