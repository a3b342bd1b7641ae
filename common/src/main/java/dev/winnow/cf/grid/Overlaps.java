package dev.winnow.cf.grid;

import dev.winnow.cf.stencil.Stencil;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The exact overlaps of two latitude-longitude grids. On the sphere, each is the product of an
 * overlap in longitude and one in the sine of latitude.
 */
record Overlaps(LatLonGrid model, LatLonGrid other) {
  /** The degrees by which edges that are meant to meet can miss, if they are stored as floats. */
  private static final double ROUNDING = 3e-5;

  /** The share of an observed row or column that one of the model's covers. */
  record Share(int index, double share) {}

  Stencil stencil(int[] cells) {
    Map<Integer, List<Share>> byRow = new HashMap<>();
    Map<Integer, List<Share>> byColumn = new HashMap<>();
    Stencil stencil = new Stencil(cells.length, 4);
    for (int record = 0; record < cells.length; record++) {
      List<Share> rows = byRow.computeIfAbsent(cells[record] / other.columns(), this::rows);
      List<Share> columns =
          byColumn.computeIfAbsent(cells[record] % other.columns(), this::columns);
      double covered = total(rows) * total(columns);
      if (covered < 0.5 - 1e-9) {
        continue;
      }
      for (Share row : rows) {
        for (Share column : columns) {
          int cell = row.index() * model.columns() + column.index();
          stencil.add(record, cell, row.share() * column.share() / covered);
        }
      }
    }
    return stencil;
  }

  /**
   * Returns the model's rows over an observed one, with shares that sum to one; none if they cover
   * under half.
   */
  List<Share> coveringRows(int observed) {
    List<Share> rows = rows(observed);
    double covered = total(rows);
    return covered < 0.5 - 1e-9
        ? List.of()
        : rows.stream().map(row -> new Share(row.index(), row.share() / covered)).toList();
  }

  private List<Share> rows(int observed) {
    double south = other.south(observed);
    double north = other.north(observed);
    List<Share> shares = new ArrayList<>();
    for (int row = 0; row < model.rows(); row++) {
      double from = Math.max(south, model.south(row));
      double to = Math.min(north, model.north(row));
      if (counts(to - from, north - south)) {
        shares.add(new Share(row, Axes.band(from, to) / Axes.band(south, north)));
      }
    }
    return shares;
  }

  private List<Share> columns(int observed) {
    double west = other.axes().x().lower(observed);
    double width = other.axes().x().upper(observed) - west;
    Axis x = model.axes().x();
    List<Share> shares = new ArrayList<>();
    for (int column : x.distinct()) {
      double lower = x.lower(column);
      double start = Axis.turn(lower - west);
      double end = start + x.upper(column) - lower;
      double overlap =
          Math.max(0, Math.min(end, width) - start) + Math.max(0, Math.min(end - 360, width));
      if (counts(overlap, width)) {
        shares.add(new Share(column, overlap / width));
      }
    }
    return shares;
  }

  /** A sliver would give a neighbour's value to a cell whose own is missing. */
  private static boolean counts(double overlap, double width) {
    return overlap > Math.min(ROUNDING, 1e-3 * width);
  }

  private static double total(List<Share> shares) {
    return shares.stream().mapToDouble(Share::share).sum();
  }
}
