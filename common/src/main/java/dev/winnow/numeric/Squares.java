package dev.winnow.numeric;

import java.util.Arrays;

/** A matrix W, laid out so that the kernels take |Wf|² from each lane's f in a {@link Block}. */
public final class Squares {
  private static final Kernels KERNELS = Kernels.fastest();

  /** Two rows each, element by element in turn. */
  private final double[][] pairs;

  /** Takes the rows; a short one ends in zeros, which cost next to nothing. */
  public Squares(double[][] matrix) {
    pairs = new double[(matrix.length + 1) / 2][];
    for (int i = 0; i < matrix.length; i++) {
      if (i % 2 == 0) {
        int next = Math.min(i + 1, matrix.length - 1);
        pairs[i / 2] = new double[2 * Math.max(matrix[i].length, matrix[next].length)];
      }
      for (int j = 0; j < matrix[i].length; j++) {
        pairs[i / 2][2 * j + i % 2] = matrix[i][j];
      }
    }
  }

  public int pairs() {
    return pairs.length;
  }

  /** Subtracts the squares of the pairs of rows {@code from} up to {@code to}, in order. */
  public void subtract(double[] block, int from, int to, double[] remaining) {
    for (int i = from; i < to; i++) {
      KERNELS.subtractSquares(block, pairs[i], remaining);
    }
  }

  /** Returns the rows, with one of zeros if that makes their number even. */
  public double[][] matrix() {
    double[][] matrix = new double[2 * pairs.length][];
    for (int i = 0; i < matrix.length; i++) {
      double[] pair = pairs[i / 2];
      int side = i % 2;
      matrix[i] = new double[pair.length / 2];
      Arrays.setAll(matrix[i], j -> pair[2 * j + side]);
    }
    return matrix;
  }
}
