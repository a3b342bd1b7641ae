package dev.winnow.numeric;

import static dev.winnow.numeric.Block.LANES;

import java.util.Arrays;
import java.util.Optional;

/**
 * A symmetric positive-definite matrix A = LLᵀ, held as L⁻¹. Matrices are ragged lower triangles:
 * row i has i + 1 numbers.
 *
 * <p>This is not LAPACK because its results depend on the machine's library and vector width, and
 * an optimiser magnifies a last bit into another emulator. The cubic loops here are the {@link
 * Kernels}' sums of rows, on {@link Block}s that each hold some columns of a matrix.
 */
public final class Cholesky {
  private static final Kernels KERNELS = Kernels.fastest();

  private final int size;

  /** L⁻¹. A block's rows start at that of its first column, since those above are zero. */
  private final double[][] blocks;

  private Cholesky(int size) {
    this.size = size;
    blocks = new double[(size + LANES - 1) / LANES][];
    Arrays.setAll(blocks, b -> Block.ofRows(size - b * LANES));
  }

  /** Factors a matrix; there is no result if it is not positive definite to working precision. */
  public static Optional<Cholesky> of(double[][] lower) {
    Cholesky factor = new Cholesky(lower.length);
    double[][] transposed = new double[factor.blocks.length][];
    Arrays.setAll(transposed, b -> Block.ofRows(Math.min(lower.length, (b + 1) * LANES)));
    double[] weights = new double[lower.length];
    double[] shifted = new double[lower.length];
    double[] sums = Block.ofRows(1);
    for (int i = 0; i < lower.length; i++) {
      double[] own = transposed[i / LANES];
      for (int k = 0, at = i % LANES; k < i; k++, at += LANES) {
        weights[k] = -own[at];
      }
      double reciprocal = 0;
      for (int b = i / LANES; b < transposed.length; b++) {
        KERNELS.combine(transposed[b], weights, 0, i, sums);
        if (b == i / LANES) {
          double pivot = lower[i][i] + sums[i % LANES];
          if (!(pivot > 0 && Double.isFinite(pivot))) {
            return Optional.empty();
          }
          reciprocal = 1 / Math.sqrt(pivot);
        }
        double[] block = transposed[b];
        for (int j = Math.max(i, b * LANES); j < Math.min(lower.length, (b + 1) * LANES); j++) {
          block[(i - b) * LANES + j] = (lower[j][i] + sums[j - b * LANES]) * reciprocal;
        }
      }
      for (int k = 0; k < i; k++) {
        weights[k] *= reciprocal;
      }
      for (int b = 0; b <= i / LANES; b++) {
        factor.weigh(b, weights, 0, i, shifted, sums);
        System.arraycopy(sums, 0, factor.blocks[b], (i - b * LANES) * LANES, LANES);
      }
      factor.blocks[i / LANES][i % LANES * (LANES + 1)] = reciprocal;
    }
    return Optional.of(factor);
  }

  /** Sums one block of the rows {@code from} up to {@code to} of L⁻¹, each times its weight. */
  private void weigh(int b, double[] weights, int from, int to, double[] spare, double[] sums) {
    int first = b * LANES;
    System.arraycopy(weights, first, spare, 0, to - first);
    KERNELS.combine(blocks[b], spare, Math.max(0, from - first), to - first, sums);
  }

  /** Returns the leading elements of such a sum of whole rows. */
  private double[] weigh(int count, double[] weights, int from, double[] spare, double[] sums) {
    double[] row = new double[count];
    for (int first = 0; first < count; first += LANES) {
      weigh(first / LANES, weights, from, weights.length, spare, sums);
      System.arraycopy(sums, 0, row, first, Math.min(LANES, count - first));
    }
    return row;
  }

  /** Returns row i of L⁻¹. */
  public double[] inverseFactorRow(int i) {
    double[] row = new double[i + 1];
    for (int first = 0; first <= i; first += LANES) {
      int count = Math.min(LANES, i + 1 - first);
      System.arraycopy(blocks[first / LANES], (i - first) * LANES, row, first, count);
    }
    return row;
  }

  /** Returns ln |A|. */
  public double logDeterminant() {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum -= 2 * StrictMath.log(blocks[i / LANES][i % LANES * (LANES + 1)]);
    }
    return sum;
  }

  /** Returns L⁻¹b. */
  public double[] whiten(double[] b) {
    double[] whitened = new double[size];
    for (int first = 0; first < size; first += LANES) {
      double[] block = blocks[first / LANES];
      for (int i = first; i < size; i++) {
        double sum = whitened[i];
        int at = (i - first) * LANES - first;
        for (int j = first, end = Math.min(i + 1, first + LANES); j < end; j++) {
          sum += block[at + j] * b[j];
        }
        whitened[i] = sum;
      }
    }
    return whitened;
  }

  /** Returns A⁻¹b. */
  public double[] solve(double[] b) {
    return weighRows(whiten(b));
  }

  /** Returns L⁻ᵀb: the leading rows of L⁻¹, weighted by b and summed. */
  public double[] weighRows(double[] b) {
    return weigh(b.length, b, 0, new double[b.length], Block.ofRows(1));
  }

  /** Returns the lower triangle of A⁻¹. */
  public double[][] inverse() {
    double[][] inverse = new double[size][];
    double[] weights = new double[size];
    double[] spare = new double[size];
    double[] sums = Block.ofRows(1);
    for (int i = 0; i < size; i++) {
      double[] own = blocks[i / LANES];
      for (int k = i, at = i % LANES * (LANES + 1); k < size; k++, at += LANES) {
        weights[k] = own[at];
      }
      inverse[i] = weigh(i + 1, weights, i, spare, sums);
    }
    return inverse;
  }

  /**
   * Orders the rows as a pivoted factorisation does: each has the largest diagonal that the ones
   * before it leave.
   */
  public static int[] pivotOrder(double[][] lower) {
    int size = lower.length;
    int[] order = new int[size];
    double[][] columns = new double[(size + LANES - 1) / LANES][size * LANES];
    double[] weights = new double[size];
    double[] sums = Block.ofRows(1);
    double[] left = new double[size];
    Arrays.setAll(left, i -> lower[i][i]);
    for (int step = 0; step < size; step++) {
      int pivot = Vectors.indexOfGreatest(left);
      for (int k = 0; k < step; k++) {
        weights[k] = -columns[pivot / LANES][k * LANES + pivot % LANES];
      }
      double reciprocal = left[pivot] > 0 ? 1 / Math.sqrt(left[pivot]) : 0;
      for (int j = 0; j < size; j++) {
        if (j % LANES == 0) {
          KERNELS.combine(columns[j / LANES], weights, 0, step, sums);
        }
        double value =
            (lower[Math.max(j, pivot)][Math.min(j, pivot)] + sums[j % LANES]) * reciprocal;
        columns[j / LANES][step * LANES + j % LANES] = value;
        left[j] -= value * value;
      }
      left[pivot] = Double.NEGATIVE_INFINITY;
      order[step] = pivot;
    }
    return order;
  }
}
