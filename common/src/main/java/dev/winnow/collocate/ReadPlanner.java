package dev.winnow.collocate;

import dev.winnow.cf.file.CellMethod;
import dev.winnow.cf.grid.MovingGrid;
import dev.winnow.cf.time.TimeAxis;
import dev.winnow.cf.time.Window;
import dev.winnow.observation.Column;
import dev.winnow.observation.RecordFrame;
import dev.winnow.observation.Records;
import dev.winnow.study.ObservationSet;
import dev.winnow.study.ObservationSet.Method;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Predicate;

/**
 * Makes the plan for a block of records on a grid and time axis, and keeps it for other members.
 */
final class ReadPlanner {
  /** The usual plan, and room for that of a member that stopped early. */
  private static final int KEPT = 2;

  private final ObservationSet set;
  private final RecordFrame frame;
  private final Records records;
  private final int batchLimit;
  private final boolean atSite;
  private final Deque<Known> known = new ArrayDeque<>();

  private record Known(Footprints cells, Series series, int layers, ReadPlan plan) {
    boolean serves(MemberOutput output, CellMethod combination) {
      TimeAxis time = series.time();
      TimeAxis other = output.leading().time();
      return layers == output.layers().size()
          && plan.combination() == combination
          && isPlacedAs(output.leading())
          && (time == null ? other == null : other != null && time.hasSameSteps(other));
    }

    boolean isPlacedAs(Series other) {
      return cells.grid().equals(other.grid())
          && series.first().field().sites().equals(other.first().field().sites());
    }
  }

  /**
   * Plans batches that each need at most {@code batchLimit} values of a variable; {@code atSite}
   * says that every record is at the output's one site.
   */
  ReadPlanner(
      ObservationSet set, RecordFrame frame, Records records, int batchLimit, boolean atSite) {
    this.atSite = atSite;
    this.set = set;
    this.frame = frame;
    this.records = records;
    this.batchLimit = batchLimit;
  }

  ReadPlan plan(MemberOutput output) {
    TimeRule rule = new TimeRule(set, frame, records, output);
    CellMethod combination = rule.planned();
    Predicate<Known> serves = one -> one.serves(output, combination);
    Known found = known.stream().filter(serves).findFirst().orElseGet(() -> make(output, rule));
    known.removeIf(serves);
    known.addFirst(found);
    if (known.size() > KEPT) {
      known.removeLast();
    }
    return found.plan();
  }

  /** Returns the plan in which each record takes its nearest cell, and its nearest step. */
  ReadPlan nearest(MemberOutput output) {
    TimeRule rule = new TimeRule(set, frame, records, output);
    TimeAxis axis = output.leading().time();
    Window[] windows = rule.windows();
    // Totals or extremes of part of a step are not samples of the step's own, to be averaged.
    boolean means = rule.combination() == CellMethod.MEAN;
    for (int r = 0; axis != null && r < windows.length; r++) {
      Window window = windows[r];
      boolean part =
          window != null && window.length() > 0 && window.count() == 1 && !axis.isOneStep(window);
      windows[r] = window == null || (part && !means) ? null : axis.nearest(window);
    }
    Footprints cells = footprints(output.leading(), Method.NEAREST, windows);
    return plan(output, cells, windows, CellMethod.MEAN);
  }

  private Known make(MemberOutput output, TimeRule rule) {
    Series series = output.leading();
    Window[] windows = rule.windows();
    Footprints cells =
        known.stream()
            .filter(one -> one.isPlacedAs(series) && !(series.grid() instanceof MovingGrid))
            .map(Known::cells)
            .findFirst()
            .orElseGet(() -> footprints(series, set.method(), windows));
    ReadPlan plan = plan(output, cells, windows, rule.planned());
    return new Known(cells, series, output.layers().size(), plan);
  }

  private Footprints footprints(Series series, Method method, Window[] windows) {
    if (atSite) {
      return Footprints.ofOneCell(series.grid());
    }
    boolean points = method != Method.AREA && records.has(Column.LAT) && records.has(Column.LON);
    return series.grid() instanceof MovingGrid moving && series.time() != null && points
        ? new MovingFootprints(series, moving, set, records).at(windows, method == Method.NEAREST)
        : Footprints.of(series, set, method, frame, records);
  }

  private ReadPlan plan(
      MemberOutput output, Footprints cells, Window[] windows, CellMethod combination) {
    double[] lat = records.column(Column.LAT);
    double[] lon = records.column(Column.LON);
    double[] time = records.column(Column.TIME);
    byte[] status = new byte[records.size()];
    for (int r = 0; r < status.length; r++) {
      if (cells.misses(r, windows[r])) {
        boolean placed = !cells.byPosition() || !Double.isNaN(lat[r] + lon[r]);
        status[r] = (placed ? Status.OUTSIDE_GRID : Status.NO_POSITION).code();
      } else if (windows[r] == null) {
        status[r] = (Double.isNaN(time[r]) ? Status.NO_TIME : Status.OUTSIDE_TIME).code();
      }
    }
    int limit = batchLimit / output.layers().size();
    return new ReadPlan(cells, output.leading().time(), windows, combination, status, limit);
  }
}
