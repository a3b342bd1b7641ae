package dev.winnow.diagnosis;

import java.util.Arrays;

/**
 * The cells of an implausibility matrix: a square of bins for each pair of parameters, and a row
 * for each one alone. Bins are even on the unit scale.
 *
 * <p>The panel of parameters y ≤ x has the cell of bins (i, j) at j × bins + i, where i is x's.
 */
public final class MatrixCells {
  private final int parameters;
  private final int bins;
  private final double[][][] cells;

  private MatrixCells(int parameters, int bins, double start) {
    this.parameters = parameters;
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
  public static MatrixCells counts(int parameters, int bins, double[][] points) {
    MatrixCells panels = new MatrixCells(parameters, bins, 0);
    for (double[] point : points) {
      int[] bin = panels.bins(point);
      for (int x = 0; x < parameters; x++) {
        for (int y = 0; y <= x; y++) {
          panels.cells[x][y][panels.cell(bin, x, y)]++;
        }
      }
    }
    return panels;
  }

  /** Returns cells that no point has yet lowered. */
  public static MatrixCells unvisited(int parameters, int bins) {
    return new MatrixCells(parameters, bins, Double.POSITIVE_INFINITY);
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
    return shares;
  }

  /** Returns counts that stand for a space with no constraints. */
  public static MatrixCells even(int parameters, int bins) {
    return new MatrixCells(parameters, bins, 1);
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
    return least;
  }

  private int[] bins(double[] point) {
    return Arrays.stream(point)
        .mapToInt(unit -> Math.max(0, Math.min(bins - 1, (int) (unit * bins))))
        .toArray();
  }

  private int cell(int[] bin, int x, int y) {
    return x == y ? bin[x] : bin[y] * bins + bin[x];
  }
}
