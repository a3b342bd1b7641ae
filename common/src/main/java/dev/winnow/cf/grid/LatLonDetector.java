package dev.winnow.cf.grid;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** Recognises a latitude-longitude grid in coordinates that are given for every cell. */
public final class LatLonDetector {
  private static final double ROUNDING = 1e-5;
  private static final int LONGEST = 45_000;

  private LatLonDetector() {}

  /**
   * Returns the grid, if each row of these cells has one latitude and each column one longitude.
   */
  public static Optional<Grid> filled(double[] lat, double[] lon, int columns) {
    for (int cell = 0; cell < lat.length; cell++) {
      int column = cell % columns;
      if (!(Math.abs(lat[cell] - lat[cell - column]) <= ROUNDING
          && Math.abs(lon[cell] - lon[column]) <= ROUNDING
          && Math.abs(lat[cell]) <= 90)) {
        return Optional.empty();
      }
    }
    double[] rows = new double[lat.length / columns];
    Arrays.setAll(rows, row -> lat[row * columns]);
    try {
      Axis x = Axis.circular(Arrays.copyOf(lon, columns), null);
      return Optional.of(new LatLonGrid(new Axes(Axis.straight(rows, null), x)));
    } catch (IllegalArgumentException notAxes) {
      return Optional.empty();
    }
  }

  /**
   * Returns the grid, if these points are cells of an evenly spaced one and most have a neighbour.
   */
  public static Optional<Grid> gathered(double[] lat, double[] lon) {
    double[] y = ruler(lat);
    double[] x = ruler(lon);
    if (y.length == 0 || x.length == 0 || y[0] < -90 || y[y.length - 1] > 90) {
      return Optional.empty();
    }
    int[] cells = new int[lat.length];
    Arrays.setAll(cells, i -> mark(y, lat[i]) * x.length + mark(x, lon[i]));
    int[] sorted = Arrays.stream(cells).sorted().toArray();
    long beside = Arrays.stream(cells).filter(cell -> adjoins(sorted, cell, 1)).count();
    long above = Arrays.stream(cells).filter(cell -> adjoins(sorted, cell, x.length)).count();
    if (2 * Math.min(beside, above) < cells.length || x[x.length - 1] - x[0] > 360) {
      return Optional.empty();
    }
    Grid whole = new LatLonGrid(new Axes(Axis.straight(y, null), Axis.circular(x, null)));
    return Optional.of(new GatheredGrid(whole, cells));
  }

  private static boolean adjoins(int[] sorted, int cell, int step) {
    return Arrays.binarySearch(sorted, cell - step) >= 0
        || Arrays.binarySearch(sorted, cell + step) >= 0;
  }

  /** Returns evenly spaced marks that include all the values, or none if there are none such. */
  private static double[] ruler(double[] values) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    double span = sorted[sorted.length - 1] - sorted[0];
    double least =
        IntStream.range(1, sorted.length)
            .mapToDouble(i -> sorted[i] - sorted[i - 1])
            .filter(gap -> gap > 0)
            .min()
            .orElse(Double.NaN);
    if (!(span / least < LONGEST)) {
      return new double[0];
    }
    // Counting gap by gap keeps the rounding of the least gap from adding up.
    int steps =
        IntStream.range(1, sorted.length)
            .map(i -> (int) Math.round((sorted[i] - sorted[i - 1]) / least))
            .sum();
    double[] marks = new double[steps + 1];
    Arrays.setAll(marks, i -> sorted[0] + span * i / steps);
    double[] exact = marks.clone();
    for (double value : sorted) {
      if (Math.abs(marks[mark(marks, value)] - value) > 0.05 * least) {
        return new double[0];
      }
      exact[mark(marks, value)] = value;
    }
    return exact;
  }

  private static int mark(double[] marks, double value) {
    int last = marks.length - 1;
    return (int) Math.round((value - marks[0]) / (marks[last] - marks[0]) * last);
  }
}
