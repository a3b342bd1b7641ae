package dev.winnow.cf.grid;

import dev.winnow.cf.stencil.Stencil;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** Estimates overlaps by counting which of a model's cells lie under points spread over a cell. */
final class Subsampling {
  /** The points along a side of the smaller of the two grids' cells. */
  private static final int DENSITY = 6;

  private static final int MAX_SIDE = 128;

  private Subsampling() {}

  static Optional<Stencil> stencil(Grid model, Grid other, int[] cells) {
    if (model.stencil(new double[0], new double[0], true, Double.NaN).isEmpty()) {
      return Optional.empty();
    }
    Stencil stencil = new Stencil(cells.length, 4);
    boolean outlined = cells.length == 0;
    for (int record = 0; record < cells.length; record++) {
      int row = cells[record] / other.columns();
      int column = cells[record] % other.columns();
      if (other.inside(row, column, 0, 0).isPresent()) {
        outlined = true;
        int side = DENSITY;
        int[] hits = hits(model, other, row, column, side);
        if (hits.length > 0) {
          int under = hits[hits.length / 2];
          double area = model.area(under / model.columns(), under % model.columns());
          double wanted = Math.rint(DENSITY * Math.sqrt(other.area(row, column) / area));
          side = wanted > DENSITY ? (int) Math.min(MAX_SIDE, wanted) : DENSITY;
          hits = side > DENSITY ? hits(model, other, row, column, side) : hits;
        }
        if (2 * hits.length >= side * side) {
          tally(stencil, record, hits);
        }
      }
    }
    return outlined ? Optional.of(stencil) : Optional.empty();
  }

  /** Returns, in order, the model's cell under each point that has one. */
  private static int[] hits(Grid model, Grid other, int row, int column, int side) {
    double[] lat = new double[side * side];
    double[] lon = new double[side * side];
    for (int i = 0; i < side; i++) {
      for (int j = 0; j < side; j++) {
        Optional<Position> at =
            other.inside(row, column, (i + 0.5) / side - 0.5, (j + 0.5) / side - 0.5);
        lat[i * side + j] = at.map(Position::lat).orElse(Double.NaN);
        lon[i * side + j] = at.map(Position::lon).orElse(Double.NaN);
      }
    }
    Stencil under = model.stencil(lat, lon, true, Double.NaN).orElseThrow();
    int[] hits =
        IntStream.range(0, lat.length)
            .filter(point -> under.count(point) > 0)
            .map(point -> under.index(point, 0))
            .toArray();
    Arrays.sort(hits);
    return hits;
  }

  private static void tally(Stencil stencil, int record, int[] hits) {
    int first = 0;
    for (int next = 1; next <= hits.length; next++) {
      if (next == hits.length || hits[next] != hits[first]) {
        stencil.add(record, hits[first], (double) (next - first) / hits.length);
        first = next;
      }
    }
  }
}
