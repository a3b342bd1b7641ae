package dev.winnow.metric.eof;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;

/**
 * A unit vector v in the span of the members' weighted anomalies A, known by its products alone.
 *
 * @param recipe the mixture of members that makes it: v = Aᵀ recipe
 * @param scores the members' scores, A v
 * @param observed the score of the observed anomaly
 * @param fraction the share of the ensemble's variance that lies along it
 */
record Mode(double[] recipe, double[] scores, double observed, double fraction)
    implements Serializable {
  /** Below this share of the variance, a mode of the Gram matrix is mostly its rounding error. */
  static final double NEGLIGIBLE = 1e-12;

  /** Returns every EOF. If A Aᵀ u = λ u, then v = Aᵀ u / √λ and A v = √λ u. */
  static List<Mode> principal(GramMatrix gram) {
    int members = gram.members();
    double total = gram.trace();
    List<Mode> modes = new ArrayList<>();
    if (total == 0) {
      return modes;
    }
    // Scaled to a trace of one, since the library's tests for zero are absolute.
    double[][] matrix = new double[members][members];
    for (int i = 0; i < members; i++) {
      for (int j = 0; j < members; j++) {
        matrix[i][j] = gram.get(i, j) / total;
      }
    }
    EigenDecomposition eigen = new EigenDecomposition(new Array2DRowRealMatrix(matrix, false));
    for (int k = 0; k < members - 1 && eigen.getRealEigenvalue(k) > NEGLIGIBLE; k++) {
      double fraction = eigen.getRealEigenvalue(k);
      double length = Math.sqrt(fraction * total);
      double[] vector = eigen.getEigenvector(k).toArray();
      double observed = 0;
      for (int m = 0; m < members; m++) {
        observed += vector[m] * gram.get(members, m) / length;
      }
      modes.add(new Mode(times(vector, 1 / length), times(vector, length), observed, fraction));
    }
    return modes;
  }

  /** Returns the vector that has these coordinates on the EOFs. */
  static Mode mixture(List<Mode> principal, double[] coordinates) {
    double[] recipe = new double[principal.get(0).scores.length];
    double[] scores = new double[recipe.length];
    double observed = 0;
    double fraction = 0;
    for (int k = 0; k < coordinates.length; k++) {
      Mode mode = principal.get(k);
      for (int m = 0; m < recipe.length; m++) {
        recipe[m] += coordinates[k] * mode.recipe[m];
        scores[m] += coordinates[k] * mode.scores[m];
      }
      observed += coordinates[k] * mode.observed;
      fraction += coordinates[k] * coordinates[k] * mode.fraction;
    }
    return new Mode(recipe, scores, observed, fraction);
  }

  /** Returns this vector or its opposite, so that the score of greatest size is positive. */
  Mode signed() {
    double greatest = 0;
    for (double score : scores) {
      greatest = Math.abs(score) > Math.abs(greatest) ? score : greatest;
    }
    return greatest < 0
        ? new Mode(times(recipe, -1), times(scores, -1), -observed, fraction)
        : this;
  }

  private static double[] times(double[] values, double factor) {
    return Arrays.stream(values).map(value -> value * factor).toArray();
  }
}
