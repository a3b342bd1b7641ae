package dev.winnow.covariance;

import dev.winnow.numeric.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A sparse triangular W for which WᵀW is the inverse of the local part of a covariance: its
 * diagonal, and the errors of its {@link Neighbourhood}s.
 */
final class Whitening {
  /** W's diagonal. */
  private final double[] own;

  private final List<Neighbourhood> neighbourhoods;
  private final List<double[][]> rows;

  /**
   * Takes an element of W off its diagonal. Those of a row come after those of its columns' rows.
   */
  private interface Element {
    void accept(int row, int column, double weight);
  }

  Whitening(double[] diagonal, List<Neighbourhood> neighbourhoods, double[] scales) {
    this.neighbourhoods = neighbourhoods;
    own = new double[diagonal.length];
    for (int o = 0; o < own.length; o++) {
      own[o] = 1 / Math.sqrt(diagonal[o]);
    }
    rows = new ArrayList<>(neighbourhoods.size());
    for (Neighbourhood one : neighbourhoods) {
      rows.add(one.whitening(diagonal, scales));
      for (double[] row : rows.get(rows.size() - 1)) {
        own[one.outputs()[row.length - 1]] = row[row.length - 1];
      }
    }
  }

  private void forEach(Element action) {
    for (int n = 0; n < rows.size(); n++) {
      int[] outputs = neighbourhoods.get(n).outputs();
      for (double[] row : rows.get(n)) {
        for (int j = 0; j < row.length - 1; j++) {
          action.accept(outputs[row.length - 1], outputs[j], row[j]);
        }
      }
    }
  }

  /** Returns the logarithm of the covariance's determinant. */
  double logDeterminant() {
    double sum = 0;
    double product = 1;
    for (double weight : own) {
      // A product costs far less than a logarithm, for as long as it is safe.
      if (!(product > 1e-100 && product < 1e100)) {
        sum += StrictMath.log(product);
        product = 1;
      }
      product *= weight;
    }
    return -2 * (sum + StrictMath.log(product));
  }

  /** Returns W v, or Wᵀ v. */
  double[] times(double[] v, boolean transposed) {
    double[] product = new double[v.length];
    for (int o = 0; o < v.length; o++) {
      product[o] = own[o] * v[o];
    }
    forEach((i, j, weight) -> product[transposed ? j : i] += weight * v[transposed ? i : j]);
    return product;
  }

  /** Returns the same for a matrix with a row for each output. */
  double[][] times(double[][] matrix, boolean transposed) {
    double[][] product = new double[matrix.length][];
    for (int o = 0; o < matrix.length; o++) {
      product[o] = Vectors.scaled(matrix[o], own[o]);
    }
    forEach(
        (i, j, weight) ->
            Vectors.add(product[transposed ? j : i], weight, matrix[transposed ? i : j]));
    return product;
  }

  /** Returns W⁻¹z, which has the covariance if z is standard normal. */
  double[] solve(double[] z) {
    double[] solved = new double[z.length];
    Arrays.setAll(solved, o -> z[o] / own[o]);
    forEach((i, j, weight) -> solved[i] -= weight * solved[j] / own[i]);
    return solved;
  }

  /** Returns the diagonal of WᵀW. */
  double[] precisions() {
    double[] sums = Arrays.stream(own).map(weight -> weight * weight).toArray();
    forEach((i, j, weight) -> sums[j] += weight * weight);
    return sums;
  }
}
