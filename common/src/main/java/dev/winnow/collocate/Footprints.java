package dev.winnow.collocate;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.cf.grid.GatheredGrid;
import dev.winnow.cf.grid.Grid;
import dev.winnow.cf.grid.MovingGrid;
import dev.winnow.cf.grid.Position;
import dev.winnow.cf.grid.SingleCell;
import dev.winnow.cf.grid.UnstructuredGrid;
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
    if (method == Method.AREA) {
      return byArea(series, set, frame, records);
    }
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
      return new Footprints(grid, Stencil.constant(1), (r, step) -> 0, false);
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
          "Name their columns in " + set.key("columns") + ", as lat and lon.");
    }
    return new InputException(
        place,
        lies + ", on which Winnow cannot place the points of " + set.path() + ".",
        "Name its lat and lon, or a grid file that has them, in " + set.key("model") + ".");
  }
}
