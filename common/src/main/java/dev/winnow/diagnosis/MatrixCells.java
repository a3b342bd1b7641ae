package dev.winnow.diagnosis;

import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The cells of an implausibility matrix: a square of bins for each pair of parameters, and a row
 * for each one alone. Bins are even on the unit scale. A discrete value is counted in the bin that
 * holds its middle, and shown in every bin whose middle it holds.
 *
 * <p>The panel of parameters y ≤ x has the cell of bins (i, j) at j × bins + i, where i is x's.
 */
public final class MatrixCells {
  private final int parameters;
  private final int bins;
  private final List<Parameter> tuned;
  private final double[][][] cells;

  private MatrixCells(Space space, int bins, double start) {
    tuned = space.tuned();
    this.parameters = tuned.size();
    this.bins = bins;
    cells = new double[parameters][][];
    for (int x = 0; x < parameters; x++) {
      cells[x] = new double[x + 1][];
      for (int y = 0; y <= x; y++) {
        cells[x][y] = new double[x == y ? bins : bins * bins];
        Arrays.fill(cells[x][y], start);
      }
    }
  }

  /** Returns how many of the points each cell holds. */
  public static MatrixCells counts(Space space, int bins, double[][] points) {
    MatrixCells panels = new MatrixCells(space, bins, 0);
    for (double[] point : points) {
      int[] bin = panels.bins(point);
      for (int x = 0; x < bin.length; x++) {
        for (int y = 0; y <= x; y++) {
          panels.cells[x][y][panels.cell(bin, x, y)]++;
        }
      }
    }
    return panels;
  }

  /** Returns cells that no point has yet lowered. */
  public static MatrixCells unvisited(Space space, int bins) {
    return new MatrixCells(space, bins, Double.POSITIVE_INFINITY);
  }

  /** Lowers each cell to the least value of the points in it. */
  public MatrixCells lower(double[][] points, double[] values) {
    for (int i = 0; i < points.length; i++) {
      int[] bin = bins(points[i]);
      for (int x = 0; x < parameters; x++) {
        for (int y = 0; y <= x; y++) {
          int cell = cell(bin, x, y);
          cells[x][y][cell] = Math.min(cells[x][y][cell], values[i]);
        }
      }
    }
    return this;
  }

  /**
   * Returns the NROY share of each cell of a panel, given counts of a uniform sample of the NROY
   * space. By Bayes' rule it is the fraction × the cell's share of that space ÷ its share of all.
   *
   * @param whole counts of a uniform sample of the allowed space; a cell that it misses is NaN
   */
  public double[] shares(int x, int y, double fraction, MatrixCells whole) {
    double[] kept = cells[x][y];
    double[] all = whole.cells[x][y];
    double scale = fraction * Arrays.stream(all).sum() / Arrays.stream(kept).sum();
    double[] shares = new double[kept.length];
    for (int c = 0; c < shares.length; c++) {
      double none = all[c] == 0 ? Double.NaN : 0;
      shares[c] = kept[c] == 0 ? none : Math.min(1, scale * kept[c] / Math.max(1, all[c]));
    }
    return shown(x, y, shares);
  }

  /** Returns counts that stand for a continuous space with no constraints. */
  public static MatrixCells even(Space space, int bins) {
    return new MatrixCells(space, bins, 1);
  }

  /**
   * Returns a panel's least values, NaN where no point fell. A cell that holds a survivor cannot be
   * above the cutoff, whether or not that one's value is known.
   */
  public double[] least(int x, int y, MatrixCells survivors, double cutoff) {
    double[] least = cells[x][y].clone();
    for (int c = 0; c < least.length; c++) {
      double value = survivors.cells[x][y][c] > 0 ? Math.min(least[c], cutoff) : least[c];
      least[c] = Double.isInfinite(value) ? Double.NaN : value;
    }
    return shown(x, y, least);
  }

  private double[] shown(int x, int y, double[] counted) {
    return IntStream.range(0, counted.length)
        .map(
            c ->
                bin(x, (c % bins + 0.5) / bins)
                    + (x == y ? 0 : bins * bin(y, (Math.floorDiv(c, bins) + 0.5) / bins)))
        .mapToDouble(c -> counted[c])
        .toArray();
  }

  private int[] bins(double[] point) {
    return IntStream.range(0, point.length).map(p -> bin(p, point[p])).toArray();
  }

  private int bin(int p, double unit) {
    return Math.max(0, Math.min(bins - 1, (int) (tuned.get(p).middle(unit) * bins)));
  }

  private int cell(int[] bin, int x, int y) {
    return x == y ? bin[x] : bin[y] * bins + bin[x];
  }
}
