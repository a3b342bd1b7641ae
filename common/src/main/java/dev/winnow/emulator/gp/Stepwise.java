package dev.winnow.emulator.gp;

import dev.winnow.numeric.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Forward selection, by BIC, among the linear, quadratic and interaction terms. */
final class Stepwise {
  private static final int MEMBERS_PER_TERM = 3;

  /** A squared length below this, per member, is rounding. */
  private static final double NEGLIGIBLE = 1e-16;

  private Stepwise() {}

  /**
   * Adds the term that most lowers n ln RSS, averaged over the outputs, for as long as that pays
   * for it. A term costs ln n, plus the logarithm of the number of terms of its order (Chen and
   * Chen 2008, with γ = ½): among hundreds, some would pass plain BIC by luck.
   *
   * @param outputs a row for each, with values of about unit size
   */
  static List<RegressionTerm> select(double[][] points, double[][] outputs) {
    int members = points.length;
    int parameters = points[0].length;
    List<RegressionTerm> terms = RegressionTerm.upTo(2, parameters);
    double[] rivals = {1, parameters, parameters * (parameters + 1) / 2.0};
    double[][] columns = terms.stream().map(term -> term.at(points)).toArray(double[][]::new);
    double[][] residuals = outputs.clone();
    List<RegressionTerm> chosen = new ArrayList<>();
    for (int best = 0; best >= 0 && chosen.size() <= members / MEMBERS_PER_TERM; ) {
      chosen.add(terms.get(best));
      double[] taken = columns[best];
      project(taken, columns);
      project(taken, residuals);
      best = -1;
      double lowest = 0;
      for (int t = 0; t < columns.length; t++) {
        double change =
            members * meanLogShrinkage(columns[t], residuals)
                + StrictMath.log(members * rivals[terms.get(t).order()]);
        if (change < lowest) {
          lowest = change;
          best = t;
        }
      }
    }
    return chosen;
  }

  private static double meanLogShrinkage(double[] column, double[][] residuals) {
    double floor = NEGLIGIBLE * column.length;
    double squared = Vectors.dot(column, column);
    if (squared < floor) {
      return 0;
    }
    double sum = 0;
    for (double[] residual : residuals) {
      double before = Vectors.dot(residual, residual);
      double shared = Vectors.dot(column, residual);
      double after = Math.max(0, before - shared * shared / squared);
      sum += StrictMath.log((after + floor) / (before + floor));
    }
    return sum / residuals.length;
  }

  /** Replaces each vector by its part at right angles to a direction. */
  private static void project(double[] direction, double[][] vectors) {
    double squared = Vectors.dot(direction, direction);
    Arrays.setAll(
        vectors,
        i -> Vectors.plus(vectors[i], -Vectors.dot(direction, vectors[i]) / squared, direction));
  }
}
