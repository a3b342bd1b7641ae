package dev.winnow.space;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * The quantiles of a normal distribution cut to a range, to within 1e-5 of its sd.
 *
 * <p>They come from a table of the density over its peak in the range. The usual inverse of a
 * difference of two normal probabilities fails when the range lies some sd from the mean.
 */
final class CutNormal implements DoubleUnaryOperator {
  private static final int CELLS = 8192;

  /** The table ends where the density has fallen by e to this power. */
  private static final double FALL = 32;

  private final double low;
  private final double high;
  private final double[] mass = new double[CELLS + 1];

  CutNormal(Prior.Normal prior, double min, double max) {
    double peak = Math.max(min, Math.min(max, prior.mean()));
    double offset = (peak - prior.mean()) / prior.sd();
    double reach =
        prior.sd() * 2 * FALL / (Math.abs(offset) + StrictMath.hypot(offset, Math.sqrt(2 * FALL)));
    low = Math.max(min, peak - reach);
    high = Math.min(max, peak + reach);
    for (int cell = 0; cell < CELLS; cell++) {
      double z = (low - peak + (high - low) * (cell + 0.5) / CELLS) / prior.sd();
      mass[cell + 1] = mass[cell] + StrictMath.exp(-z * (z / 2 + offset));
    }
  }

  /** Returns the value below which this share of the distribution lies. */
  @Override
  public double applyAsDouble(double share) {
    double wanted = share * mass[CELLS];
    int found = Arrays.binarySearch(mass, wanted);
    int cell = -found - 2;
    double cells =
        found >= 0 ? found : cell + (wanted - mass[cell]) / (mass[cell + 1] - mass[cell]);
    return Math.min(high, low + (high - low) * cells / CELLS);
  }
}
