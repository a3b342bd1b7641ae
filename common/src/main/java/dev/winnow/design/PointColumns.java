package dev.winnow.design;

import dev.winnow.numeric.Order;
import dev.winnow.numeric.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Points held as a column for each coordinate, so that the loop over them is vectorised.
 *
 * @param columns at least one, each with a value for every point
 */
record PointColumns(double[][] columns) {
  /** A direction with less than this share of its coordinate's spread holds only rounding. */
  private static final double FLAT = 1e-10;

  static PointColumns of(double[][] rows) {
    double[][] columns = new double[rows[0].length][rows.length];
    for (int i = 0; i < rows.length; i++) {
      for (int c = 0; c < columns.length; c++) {
        columns[c][i] = rows[i][c];
      }
    }
    return new PointColumns(columns);
  }

  int size() {
    return columns[0].length;
  }

  double[] point(int index) {
    double[] point = new double[columns.length];
    Arrays.setAll(point, c -> columns[c][index]);
    return point;
  }

  double[][] rows() {
    return IntStream.range(0, size()).mapToObj(this::point).toArray(double[][]::new);
  }

  PointColumns select(int[] indices) {
    double[][] selected = new double[columns.length][indices.length];
    for (int c = 0; c < columns.length; c++) {
      double[] column = columns[c];
      Arrays.setAll(selected[c], i -> column[indices[i]]);
    }
    return new PointColumns(selected);
  }

  /** Returns the points' indices in order of one coordinate. */
  int[] order(int column) {
    return Order.rising(columns[column]);
  }

  /** Writes each point's squared distance from this one. */
  void squaredDistances(double[] point, double[] out) {
    Arrays.fill(out, 0);
    for (int c = 0; c < columns.length; c++) {
      double[] column = columns[c];
      double at = point[c];
      for (int i = 0; i < column.length; i++) {
        double step = column[i] - at;
        out[i] += step * step;
      }
    }
  }

  /** Returns each point's distance from this one. */
  double[] distances(double[] point) {
    double[] out = new double[size()];
    squaredDistances(point, out);
    for (int i = 0; i < out.length; i++) {
      out[i] = Math.sqrt(out[i]);
    }
    return out;
  }

  /**
   * Returns the points in coordinates that are uncorrelated and equally spread, so that distances
   * are Mahalanobis's. Gram-Schmidt works on the points themselves: their covariance would square
   * the ratio of a thin region's length to its width, and lose the width to rounding.
   */
  PointColumns whitened() {
    double[][] white = new double[columns.length][];
    for (int c = 0; c < white.length; c++) {
      double first = columns[c][0];
      double mean = Arrays.stream(columns[c]).map(value -> value - first).average().orElse(0);
      double[] column = Arrays.stream(columns[c]).map(value -> value - first - mean).toArray();
      double spread = Math.sqrt(Vectors.dot(column, column));
      for (int earlier = 0; earlier < c; earlier++) {
        double along = Vectors.dot(column, white[earlier]);
        for (int i = 0; i < column.length; i++) {
          column[i] -= along * white[earlier][i];
        }
      }
      double left = Math.sqrt(Vectors.dot(column, column));
      double gain = left > FLAT * spread ? 1 / left : 0;
      white[c] = Vectors.scaled(column, gain);
    }
    return new PointColumns(white);
  }
}
