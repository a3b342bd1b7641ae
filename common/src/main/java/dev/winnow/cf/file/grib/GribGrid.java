package dev.winnow.cf.file.grib;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import ucar.unidata.util.GaussianLatitudes;

/**
 * A grid of latitudes and longitudes, regular or Gaussian, with its first and last points.
 *
 * @param columns the points along a row; 0 for a reduced grid
 * @param rowLengths the points in each row of a reduced grid
 * @param gaussian the rows between a pole and the equator; 0 if the latitudes are even
 * @param scanning the flags that give the order of the points
 * @param unsupported the name of the grid, if it is of another kind
 */
record GribGrid(
    int rows,
    int columns,
    List<Integer> rowLengths,
    int gaussian,
    Position first,
    Position last,
    int scanning,
    String unsupported) {
  private static final int WESTWARD = 128;
  private static final int BY_COLUMN = 32;

  /** Rows in alternate directions, and staggered ones. */
  private static final int IRREGULAR = 31;

  /** Edition 1 gives positions to a thousandth of a degree. */
  private static final double ROUNDING = 2e-3;

  private static final int MAX_GAUSSIAN = 8000;

  /** Degrees north and east. */
  record Position(double lat, double lon) {}

  static GribGrid unsupported(String name) {
    return new GribGrid(1, 2, List.of(), 0, new Position(0, 0), new Position(0, 0), 0, name);
  }

  boolean isReduced() {
    return !rowLengths.isEmpty();
  }

  /** Returns whether the points of a column are stored together. */
  boolean isByColumn() {
    return (scanning & BY_COLUMN) != 0;
  }

  int size() {
    return isReduced()
        ? rowLengths.stream().reduce(0, Math::addExact)
        : Math.multiplyExact(rows, columns);
  }

  /** Returns each row's latitude, or each point's on a reduced grid. */
  double[] latitudes() throws IOException {
    requireSupported();
    double[] byRow = gaussian > 0 ? gaussianRows() : even(first.lat(), last.lat(), rows);
    return isReduced()
        ? IntStream.range(0, rows)
            .boxed()
            .flatMapToDouble(
                row -> DoubleStream.generate(() -> byRow[row]).limit(rowLengths.get(row)))
            .toArray()
        : byRow;
  }

  /** Returns each column's longitude, or each point's on a reduced grid. */
  double[] longitudes() throws IOException {
    requireSupported();
    if (isReduced()) {
      return rowLengths.stream()
          .flatMapToDouble(n -> Arrays.stream(even(first.lon(), first.lon() + 360 - 360.0 / n, n)))
          .toArray();
    }
    int sign = (scanning & WESTWARD) == 0 ? 1 : -1;
    double span = span(sign);
    double circle = 360 - 360.0 / columns;
    return even(
        first.lon(),
        first.lon() + sign * (Math.abs(span - circle) < ROUNDING ? circle : span),
        columns);
  }

  /** Returns the degrees from the first column to the last. */
  private double span(int sign) {
    double span = sign * (last.lon() - first.lon());
    return span > 0 ? span : span + 360;
  }

  void requireSupported() throws IOException {
    String what = unsupported;
    if ((scanning & IRREGULAR) != 0) {
      what = "rows that are staggered or run in alternate directions";
    } else if (isReduced()) {
      double circle = 360 - 360.0 / Collections.max(rowLengths);
      boolean global =
          Math.abs(span(1) - circle) < ROUNDING && (scanning & (WESTWARD | BY_COLUMN)) == 0;
      what = global && gaussian > 0 ? "" : "a reduced grid that is regional or not Gaussian";
    }
    if (!what.isEmpty()) {
      throw GribOctets.unsupported(what, GribOctets.CONVERT);
    }
  }

  private double[] gaussianRows() throws IOException {
    double[] all =
        gaussian > MAX_GAUSSIAN ? new double[0] : new GaussianLatitudes(2 * gaussian).latd;
    int from = nearest(all, first.lat());
    int to = nearest(all, last.lat());
    if (from < 0 || to < 0 || Math.abs(to - from) != rows - 1) {
      throw new IOException("its first and last latitudes are not those of its Gaussian grid");
    }
    return IntStream.range(0, rows)
        .mapToDouble(row -> all[from + (to > from ? row : -row)])
        .toArray();
  }

  private static int nearest(double[] latitudes, double wanted) {
    return IntStream.range(0, latitudes.length)
        .filter(row -> Math.abs(latitudes[row] - wanted) < ROUNDING)
        .findFirst()
        .orElse(-1);
  }

  private static double[] even(double from, double to, int count) {
    return IntStream.range(0, count)
        .mapToDouble(i -> i == 0 ? from : from + (to - from) * i / (count - 1))
        .toArray();
  }
}
