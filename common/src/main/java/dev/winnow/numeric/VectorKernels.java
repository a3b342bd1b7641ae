package dev.winnow.numeric;

import static dev.winnow.numeric.Block.LANES;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels on the Vector API. Only {@link Platform} names this class, after it has found the
 * module.
 *
 * <p>Each sum is spelled out for four vectors, so that the multiply-adds do not wait for one
 * another. No vector is passed to a helper or kept in an array: where the JIT fails to inline, it
 * would be allocated on the heap. Places in a block are counted up, not multiplied out: that keeps
 * Java 17 from unrolling the sums beyond AVX2's registers, which would halve their speed.
 */
final class VectorKernels implements Kernels {
  private static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() > LANES / 4
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;
  private static final int WIDTH = SPECIES.length();

  private VectorKernels() {}

  static Kernels create() {
    return new VectorKernels();
  }

  static int bits() {
    return SPECIES.vectorBitSize();
  }

  @Override
  public void squaredDistances(double[] block, double[][] centres, int first) {
    for (int i = 0; i < centres.length; i += 2) {
      int next = Math.min(i + 1, centres.length - 1);
      for (int lane = 0; lane < LANES; lane += 4 * WIDTH) {
        twoDistances(block, lane, centres[i], centres[next], first + i, first + next);
      }
    }
  }

  // Java does not align arrays to cache lines, so loads are the limit. Two centres share them.
  private static void twoDistances(
      double[] block, int lane, double[] centreA, double[] centreB, int rowA, int rowB) {
    DoubleVector a0 = DoubleVector.zero(SPECIES);
    DoubleVector a1 = a0;
    DoubleVector a2 = a0;
    DoubleVector a3 = a0;
    DoubleVector b0 = a0;
    DoubleVector b1 = a0;
    DoubleVector b2 = a0;
    DoubleVector b3 = a0;
    for (int p = 0, at = lane; p < centreA.length; p++, at += LANES) {
      DoubleVector fromA = broadcast(SPECIES, centreA[p]);
      DoubleVector fromB = broadcast(SPECIES, centreB[p]);
      DoubleVector point = fromArray(SPECIES, block, at);
      DoubleVector gapA = point.sub(fromA);
      DoubleVector gapB = point.sub(fromB);
      a0 = gapA.fma(gapA, a0);
      b0 = gapB.fma(gapB, b0);
      point = fromArray(SPECIES, block, at + WIDTH);
      gapA = point.sub(fromA);
      gapB = point.sub(fromB);
      a1 = gapA.fma(gapA, a1);
      b1 = gapB.fma(gapB, b1);
      point = fromArray(SPECIES, block, at + 2 * WIDTH);
      gapA = point.sub(fromA);
      gapB = point.sub(fromB);
      a2 = gapA.fma(gapA, a2);
      b2 = gapB.fma(gapB, b2);
      point = fromArray(SPECIES, block, at + 3 * WIDTH);
      gapA = point.sub(fromA);
      gapB = point.sub(fromB);
      a3 = gapA.fma(gapA, a3);
      b3 = gapB.fma(gapB, b3);
    }
    a0.intoArray(block, rowA * LANES + lane);
    a1.intoArray(block, rowA * LANES + lane + WIDTH);
    a2.intoArray(block, rowA * LANES + lane + 2 * WIDTH);
    a3.intoArray(block, rowA * LANES + lane + 3 * WIDTH);
    b0.intoArray(block, rowB * LANES + lane);
    b1.intoArray(block, rowB * LANES + lane + WIDTH);
    b2.intoArray(block, rowB * LANES + lane + 2 * WIDTH);
    b3.intoArray(block, rowB * LANES + lane + 3 * WIDTH);
  }

  @Override
  public void matern(double[] block, int from, int to) {
    damped(block, from, to, 1, Matern.THIRD);
  }

  @Override
  public void matern32(double[] block, int from, int to) {
    damped(block, from, to, 1, 0);
  }

  // In binary arithmetic the root of a square is exact.
  @Override
  public void decay(double[] block, int from, int to) {
    for (int at = from * LANES; at < to * LANES; at += WIDTH) {
      DoubleVector r = fromArray(SPECIES, block, at);
      r.mul(r).intoArray(block, at);
    }
    damped(block, from, to, 0, 0);
  }

  /**
   * Replaces r² by (1 + linear r + quadratic r²) e⁻ʳ. A loop over the terms would take 60% longer.
   */
  private static void damped(double[] block, int from, int to, double linear, double quadratic) {
    DoubleVector farthest = broadcast(SPECIES, Matern.FARTHEST);
    DoubleVector rounder = broadcast(SPECIES, Matern.ROUNDER);
    DoubleVector one = broadcast(SPECIES, 1.0);
    for (int at = from * LANES; at < to * LANES; at += WIDTH) {
      DoubleVector squared = fromArray(SPECIES, block, at);
      DoubleVector held = squared.blend(farthest, farthest.lt(squared));
      DoubleVector r = held.sqrt();
      DoubleVector rounded = r.fma(broadcast(SPECIES, -1 / Matern.LN2), rounder);
      DoubleVector f = rounded.sub(rounder).fma(broadcast(SPECIES, -Matern.LN2), r.neg());
      DoubleVector sum =
          broadcast(SPECIES, 1.0 / 479_001_600)
              .fma(f, broadcast(SPECIES, 1.0 / 39_916_800))
              .fma(f, broadcast(SPECIES, 1.0 / 3_628_800))
              .fma(f, broadcast(SPECIES, 1.0 / 362_880))
              .fma(f, broadcast(SPECIES, 1.0 / 40_320))
              .fma(f, broadcast(SPECIES, 1.0 / 5040))
              .fma(f, broadcast(SPECIES, 1.0 / 720))
              .fma(f, broadcast(SPECIES, 1.0 / 120))
              .fma(f, broadcast(SPECIES, 1.0 / 24))
              .fma(f, broadcast(SPECIES, 1.0 / 6))
              .fma(f, broadcast(SPECIES, 1.0 / 2))
              .fma(f, one)
              .fma(f, one);
      LongVector exponent =
          rounded.reinterpretAsLongs().lanewise(VectorOperators.LSHL, Matern.MANTISSA_BITS);
      DoubleVector decay = sum.reinterpretAsLongs().add(exponent).reinterpretAsDoubles();
      held.fma(broadcast(SPECIES, quadratic), r.fma(broadcast(SPECIES, linear), one))
          .mul(decay)
          .intoArray(block, at);
    }
  }

  @Override
  public void combine(double[] block, double[] weights, int from, int to, double[] sums) {
    for (int lane = 0; lane < LANES; lane += 4 * WIDTH) {
      DoubleVector sum0 = DoubleVector.zero(SPECIES);
      DoubleVector sum1 = sum0;
      DoubleVector sum2 = sum0;
      DoubleVector sum3 = sum0;
      for (int j = from, at = from * LANES + lane; j < to; j++, at += LANES) {
        DoubleVector weight = broadcast(SPECIES, weights[j]);
        sum0 = fromArray(SPECIES, block, at).fma(weight, sum0);
        sum1 = fromArray(SPECIES, block, at + WIDTH).fma(weight, sum1);
        sum2 = fromArray(SPECIES, block, at + 2 * WIDTH).fma(weight, sum2);
        sum3 = fromArray(SPECIES, block, at + 3 * WIDTH).fma(weight, sum3);
      }
      sum0.intoArray(sums, lane);
      sum1.intoArray(sums, lane + WIDTH);
      sum2.intoArray(sums, lane + 2 * WIDTH);
      sum3.intoArray(sums, lane + 3 * WIDTH);
    }
  }

  @Override
  public void subtractSquares(double[] block, double[] pair, double[] remaining) {
    for (int lane = 0; lane < LANES; lane += 4 * WIDTH) {
      DoubleVector a0 = DoubleVector.zero(SPECIES);
      DoubleVector a1 = a0;
      DoubleVector a2 = a0;
      DoubleVector a3 = a0;
      DoubleVector b0 = a0;
      DoubleVector b1 = a0;
      DoubleVector b2 = a0;
      DoubleVector b3 = a0;
      for (int j = 0, at = lane; j < pair.length; j += 2, at += LANES) {
        DoubleVector weightA = broadcast(SPECIES, pair[j]);
        DoubleVector weightB = broadcast(SPECIES, pair[j + 1]);
        DoubleVector row = fromArray(SPECIES, block, at);
        a0 = row.fma(weightA, a0);
        b0 = row.fma(weightB, b0);
        row = fromArray(SPECIES, block, at + WIDTH);
        a1 = row.fma(weightA, a1);
        b1 = row.fma(weightB, b1);
        row = fromArray(SPECIES, block, at + 2 * WIDTH);
        a2 = row.fma(weightA, a2);
        b2 = row.fma(weightB, b2);
        row = fromArray(SPECIES, block, at + 3 * WIDTH);
        a3 = row.fma(weightA, a3);
        b3 = row.fma(weightB, b3);
      }
      int at = lane;
      fromArray(SPECIES, remaining, at).sub(a0.mul(a0)).sub(b0.mul(b0)).intoArray(remaining, at);
      at += WIDTH;
      fromArray(SPECIES, remaining, at).sub(a1.mul(a1)).sub(b1.mul(b1)).intoArray(remaining, at);
      at += WIDTH;
      fromArray(SPECIES, remaining, at).sub(a2.mul(a2)).sub(b2.mul(b2)).intoArray(remaining, at);
      at += WIDTH;
      fromArray(SPECIES, remaining, at).sub(a3.mul(a3)).sub(b3.mul(b3)).intoArray(remaining, at);
    }
  }
}
