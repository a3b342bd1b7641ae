package dev.winnow.design;

import java.util.Random;
import java.util.function.Supplier;
import org.apache.commons.math3.random.SobolSequenceGenerator;

/**
 * Sobol's sequence under a random linear scramble and digital shift (Matoušek, 1998). Each point is
 * uniform, none is the corner at zero, and the first 2ᵏ stay as evenly spread as the plain ones.
 */
public final class Sobol implements Supplier<double[]> {
  /** Commons Math has Joe and Kuo's direction numbers for this many. */
  public static final int MAX_DIMENSIONS = 1000;

  private final SobolSequenceGenerator plain;

  /** By coordinate, the digits that each digit flips: itself, and some that follow it. */
  private final int[][] flips;

  private final int[] shifts;

  public Sobol(int dimensions, Random random) {
    plain = new SobolSequenceGenerator(dimensions);
    shifts = random.ints(dimensions).toArray();
    flips = new int[dimensions][Integer.SIZE];
    for (int[] matrix : flips) {
      for (int bit = 0; bit < matrix.length; bit++) {
        matrix[bit] = (1 << bit) | (random.nextInt() & ((1 << bit) - 1));
      }
    }
  }

  @Override
  public double[] get() {
    double[] point = plain.nextVector();
    for (int c = 0; c < point.length; c++) {
      int scrambled = shifts[c];
      for (int digits = (int) (long) (point[c] * 0x1p32); digits != 0; digits &= digits - 1) {
        scrambled ^= flips[c][Integer.numberOfTrailingZeros(digits)];
      }
      point[c] = (Integer.toUnsignedLong(scrambled) + 0.5) * 0x1p-32;
    }
    return point;
  }
}
