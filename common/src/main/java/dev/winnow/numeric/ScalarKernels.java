package dev.winnow.numeric;

import static dev.winnow.numeric.Block.LANES;
import static dev.winnow.numeric.Platform.fma;

import java.util.Arrays;

/** The plain twin of {@link VectorKernels}, and the definition of its results. */
final class ScalarKernels implements Kernels {
  @Override
  public void squaredDistances(double[] block, double[][] centres, int first) {
    for (int i = 0; i < centres.length; i++) {
      double[] centre = centres[i];
      for (int lane = 0; lane < LANES; lane++) {
        double sum = 0;
        for (int p = 0; p < centre.length; p++) {
          double gap = block[p * LANES + lane] - centre[p];
          sum = fma(gap, gap, sum);
        }
        block[(first + i) * LANES + lane] = sum;
      }
    }
  }

  @Override
  public void matern(double[] block, int from, int to) {
    for (int at = from * LANES; at < to * LANES; at++) {
      block[at] = Matern.correlation(block[at]);
    }
  }

  @Override
  public void matern32(double[] block, int from, int to) {
    for (int at = from * LANES; at < to * LANES; at++) {
      block[at] = Matern.correlation32(block[at]);
    }
  }

  @Override
  public void decay(double[] block, int from, int to) {
    for (int at = from * LANES; at < to * LANES; at++) {
      block[at] = Matern.heldDecay(block[at]);
    }
  }

  @Override
  public void combine(double[] block, double[] weights, int from, int to, double[] sums) {
    Arrays.fill(sums, 0);
    for (int j = from; j < to; j++) {
      for (int lane = 0; lane < LANES; lane++) {
        sums[lane] = fma(block[j * LANES + lane], weights[j], sums[lane]);
      }
    }
  }

  @Override
  public void subtractSquares(double[] block, double[] pair, double[] remaining) {
    for (int lane = 0; lane < LANES; lane++) {
      double a = 0;
      double b = 0;
      for (int j = 0; j < pair.length / 2; j++) {
        a = fma(block[j * LANES + lane], pair[2 * j], a);
        b = fma(block[j * LANES + lane], pair[2 * j + 1], b);
      }
      remaining[lane] = remaining[lane] - a * a - b * b;
    }
  }
}
