package dev.winnow.cf.vertical;

import dev.winnow.cf.stencil.Bracket;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The levels of some columns of a model, which may run up or down.
 *
 * @param coordinates the position of each level, column after column; NaN where it is missing
 * @param levels how many each column has
 */
public record Columns(Measure measure, double[] coordinates, int levels) {
  /** A position this near a level, relatively, is on it: files round levels to single precision. */
  private static final double ROUNDING = 1e-6;

  /** Returns the levels on either side of a position, or null if it is not between two. */
  public @Nullable Bracket locate(int column, double position) {
    int first = column * levels;
    for (int level = 0; level < levels; level++) {
      double here = coordinates[first + level];
      if (isOn(position, here)) {
        return Bracket.at(level);
      }
      double next = level + 1 < levels ? coordinates[first + level + 1] : Double.NaN;
      if ((position - here) * (position - next) < 0 && !isOn(position, next)) {
        double fraction = measure.fraction(position, here, next);
        return Double.isNaN(fraction) ? null : new Bracket(level, level + 1, fraction);
      }
    }
    return null;
  }

  /** Returns whether a column has no levels at all, as under a mask. */
  public boolean isMissing(int column) {
    for (int level = 0; level < levels; level++) {
      if (!Double.isNaN(coordinates[column * levels + level])) {
        return false;
      }
    }
    return true;
  }

  /** Returns whether no column both rises and falls. */
  public boolean areOrdered() {
    for (int first = 0; first < coordinates.length; first += levels) {
      boolean rises = false;
      boolean falls = false;
      for (int at = first + 1; at < first + levels; at++) {
        rises |= coordinates[at] > coordinates[at - 1];
        falls |= coordinates[at] < coordinates[at - 1];
      }
      if (rises && falls) {
        return false;
      }
    }
    return true;
  }

  /** Returns the columns whose levels lie between these: so far across each gap, or half-way. */
  public Columns between(List<Double> shares) {
    double[] middles = new double[coordinates.length / levels * (levels - 1)];
    for (int at = 0; at < middles.length; at++) {
      int below = at + at / (levels - 1);
      double share = shares.isEmpty() ? 0.5 : shares.get(at % (levels - 1));
      middles[at] = (1 - share) * coordinates[below] + share * coordinates[below + 1];
    }
    return new Columns(measure, middles, levels - 1);
  }

  private static boolean isOn(double position, double level) {
    return Math.abs(position - level) <= ROUNDING * Math.abs(position);
  }
}
