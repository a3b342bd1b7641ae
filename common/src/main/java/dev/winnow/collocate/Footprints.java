package dev.winnow.collocate;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.cf.grid.GatheredGrid;
import dev.winnow.cf.grid.Grid;
import dev.winnow.cf.grid.LatLonGrid;
import dev.winnow.cf.grid.MovingGrid;
import dev.winnow.cf.grid.Position;
import dev.winnow.cf.grid.SingleCell;
import dev.winnow.cf.grid.UnstructuredGrid;
import dev.winnow.cf.grid.ZonalGrid;
import dev.winnow.cf.stencil.Stencil;
import dev.winnow.cf.time.Window;
import dev.winnow.observation.Column;
import dev.winnow.observation.RecordFrame;
import dev.winnow.observation.Records;
import dev.winnow.study.ObservationSet;
import dev.winnow.study.ObservationSet.Method;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntBinaryOperator;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The grid cells, and their weights, that make up the value at each record.
 *
 * @param entries gives the entry in the stencil for a record and a step; several may share one
 * @param byPosition whether they come from the records' latitudes and longitudes
 */
record Footprints(Grid grid, Stencil stencil, IntBinaryOperator entries, boolean byPosition) {
  /** The degrees by which one site's recorded position may wander. */
  private static final double ONE_PLACE = 0.1;

  /** Places records on the grid of a series. */
  static Footprints of(
      Series series, ObservationSet set, Method method, RecordFrame frame, Records records) {
    Grid grid = series.grid();
    RecordFrame.Cells cells = frame.cells();
    Optional<IntUnaryOperator> same = cells == null ? Optional.empty() : grid.cellsOf(cells.grid());
    if (cells != null && same.isPresent()) {
      Stencil stencil = new Stencil(records.size(), 1);
      for (int r = 0; r < records.size(); r++) {
        stencil.add(r, same.get().applyAsInt(cells.cell(records.numbers()[r])), 1);
      }
      return new Footprints(grid, stencil, (r, step) -> r, false);
    }
    Optional<Footprints> means = ofMeans(series, set, method, frame, records);
    if (means.isPresent()) {
      return means.get();
    }
    // An area mean of the model meets one of the observations as it is.
    boolean oneCell = grid.rows() * grid.columns() == 1 && !records.has(Column.LAT);
    return method == Method.AREA && !oneCell
        ? byArea(series, set, frame, records)
        : ofPoints(series, set, method, frame, records);
  }

  /** Gives every record the one cell of a grid. */
  static Footprints ofOneCell(Grid grid) {
    return new Footprints(grid, Stencil.constant(1), (r, step) -> 0, false);
  }

  /**
   * Returns whether records with no position stand for the mean over a grid. A table's may be one
   * site's, so the study must say so.
   */
  static boolean isAreaMean(Grid grid, ObservationSet set, RecordFrame frame, Records records) {
    return !records.has(Column.LAT)
        && !records.has(Column.LON)
        && frame.cells() == null
        && (frame.unplaced() || set.method() == Method.AREA)
        && grid.rows() * grid.columns() > 1
        && (!(grid instanceof UnstructuredGrid cells) || cells.isMesh());
  }

  /** Places records where either side is a mean over longitude, or over the whole area. */
  private static Optional<Footprints> ofMeans(
      Series series, ObservationSet set, Method method, RecordFrame frame, Records records) {
    Grid grid = series.grid();
    RecordFrame.Cells cells = frame.cells();
    boolean nearest = method == Method.NEAREST;
    if (isAreaMean(grid, set, frame, records)) {
      Stencil all = new Stencil(1, grid.rows() * grid.columns());
      for (int cell = 0; cell < grid.rows() * grid.columns(); cell++) {
        all.add(0, cell, grid.area(cell / grid.columns(), cell % grid.columns()));
      }
      return Optional.of(new Footprints(grid, all.renumber(cell -> cell), (r, step) -> 0, false));
    }
    if (cells != null && cells.grid() instanceof ZonalGrid bands && !(grid instanceof SingleCell)) {
      int[] entries = Arrays.stream(records.numbers()).mapToInt(cells::cell).toArray();
      Stencil stencil = bands.meansOf(grid, nearest, method == Method.AREA);
      return Optional.of(new Footprints(grid, stencil, (r, step) -> entries[r], false));
    }
    if (!(grid instanceof ZonalGrid zonal)) {
      return Optional.empty();
    }
    boolean oneColumn =
        cells != null && cells.grid() instanceof LatLonGrid own && own.columns() == 1;
    if (!records.has(Column.LAT) || (records.has(Column.LON) && !oneColumn)) {
      throw new InputException(
          series.first().place(),
          "it is a zonal mean, but the records of " + set.path() + " are not.",
          "Give the model's full field, or zonal means of the observations, with latitudes and no"
              + " longitudes.");
    }
    return Optional.of(
        new Footprints(grid, zonal.at(records.column(Column.LAT), nearest), (r, step) -> r, false));
  }

  private static Footprints ofPoints(
      Series series, ObservationSet set, Method method, RecordFrame frame, Records records) {
    Grid grid = series.grid();
    RecordFrame.Cells cells = frame.cells();
    boolean placed = records.has(Column.LAT) && records.has(Column.LON);
    Optional<SiteMatch> named = SiteMatch.of(series, set, records);
    Optional<Stencil> stencil = named.flatMap(SiteMatch::stencil);
    if (placed && stencil.isEmpty()) {
      stencil =
          grid.stencil(
              records.column(Column.LAT),
              records.column(Column.LON),
              method == Method.NEAREST,
              set.sampling().maxDistance());
    }
    if (stencil.isPresent()) {
      IntPredicate byName = r -> named.isPresent() && named.get().isNamed(r);
      requireAlone(
          series, set, stencil.get(), IntStream.range(0, records.size()).filter(byName.negate()));
      return new Footprints(grid, stencil.get(), (r, step) -> r, placed);
    }
    boolean gridded = cells != null && cells.grid().rows() * cells.grid().columns() > 1;
    if (grid.rows() * grid.columns() == 1 && !gridded && isOnePlace(records.whole())) {
      return ofOneCell(grid);
    }
    throw unmatched(series, set, frame, placed);
  }

  /** Returns how many cells a record has at a step; none if it lies outside. */
  int count(int record, int step) {
    return stencil.count(entries.applyAsInt(record, step));
  }

  /** Returns whether a record lies outside the grid at any of its steps. */
  boolean misses(int record, @Nullable Window window) {
    if (!(grid instanceof MovingGrid)) {
      return count(record, 0) == 0;
    }
    return window != null
        && IntStream.rangeClosed(window.first(), window.last())
            .anyMatch(step -> count(record, step) == 0);
  }

  private static Footprints byArea(
      Series series, ObservationSet set, RecordFrame frame, Records records) {
    String remedy = "Set " + set.key("method") + " to linear or nearest.";
    RecordFrame.Cells cells = frame.cells();
    if (cells == null) {
      throw new InputException(
          set.path().toString(), "its records are points, with no area to average over.", remedy);
    }
    int[] own = Arrays.stream(records.numbers()).mapToInt(cells::cell).toArray();
    int[] distinct = Arrays.stream(own).distinct().sorted().toArray();
    int[] entries = Arrays.stream(own).map(cell -> Arrays.binarySearch(distinct, cell)).toArray();
    Grid grid = series.grid();
    Optional<Stencil> stencil = grid.areaStencil(cells.grid(), distinct);
    if (stencil.isEmpty()) {
      throw new InputException(
          series.first().place(),
          "it lies on " + grid + ", which Winnow cannot average over " + cells.grid() + ".",
          remedy);
    }
    requireAlone(series, set, stencil.get(), IntStream.range(0, distinct.length));
    return new Footprints(grid, stencil.get(), (r, step) -> entries[r], false);
  }

  /** Refuses to pick by its position an element that shares the position with others. */
  private static void requireAlone(
      Series series, ObservationSet set, Stencil stencil, IntStream entries) {
    Grid grid = series.grid();
    if (grid.rows() > 1 || !(grid instanceof UnstructuredGrid || grid instanceof GatheredGrid)) {
      return;
    }
    Map<Position, Integer> sharing = new HashMap<>();
    entries
        .flatMap(
            entry ->
                IntStream.range(0, stencil.count(entry)).map(term -> stencil.index(entry, term)))
        .distinct()
        .forEach(cell -> grid.centre(0, cell).ifPresent(at -> sharing.put(at, 0)));
    for (int cell = 0; cell < grid.columns() && !sharing.isEmpty(); cell++) {
      Position at = grid.centre(0, cell).orElse(null);
      if (at != null && sharing.containsKey(at) && sharing.merge(at, 1, Integer::sum) > 1) {
        throw new InputException(
            series.first().place(),
            Text.format(
                "several of its elements share the position %s, %s, as plant types or sites may, so"
                    + " no one of them stands for it.",
                Text.rounded(at.lat(), 6), Text.rounded(at.lon(), 6)),
            Text.format(
                "Set %s to their weights, such as pfts1d_wtgcell; to a condition that selects some,"
                    + " such as pfts1d_itype_veg == 13; or to 1 for their plain mean. If they are"
                    + " sites, give the records their names.",
                set.key("model.weight")));
      }
    }
  }

  private static boolean isOnePlace(Records records) {
    return Stream.of(Column.LAT, Column.LON)
        .map(column -> Arrays.stream(records.column(column)).filter(Double::isFinite))
        .map(DoubleStream::summaryStatistics)
        .noneMatch(range -> range.getMax() - range.getMin() > ONE_PLACE);
  }

  private static InputException unmatched(
      Series series, ObservationSet set, RecordFrame frame, boolean placed) {
    String place = series.first().place();
    String lies = "it lies on " + series.grid();
    RecordFrame.Cells cells = frame.cells();
    if (cells != null) {
      return new InputException(
          place,
          lies + ", and " + set.path() + " on " + cells.grid() + " with other coordinates.",
          "Regrid the observations to the model's grid, and set " + set.key("path") + " to them.");
    }
    if (series.grid() instanceof SingleCell) {
      return new InputException(
          place,
          "it has no horizontal grid, but the records of " + set.path() + " are at several places.",
          "Name a gridded variable in " + set.key("variable") + ", or keep one site's records.");
    }
    if (!placed) {
      return new InputException(
          place,
          lies + ", but the records of " + set.path() + " have no latitude and longitude.",
          "Name their columns in "
              + set.key("columns")
              + ", as lat and lon. If they are means over the whole grid, set "
              + set.key("method")
              + " to area.");
    }
    return new InputException(
        place,
        lies + ", on which Winnow cannot place the points of " + set.path() + ".",
        "Name its lat and lon, or a grid file that has them, in " + set.key("model") + ".");
  }
}
