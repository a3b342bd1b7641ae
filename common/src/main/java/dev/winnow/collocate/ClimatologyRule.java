package dev.winnow.collocate;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.cf.file.CellMethod;
import dev.winnow.cf.time.Calendar;
import dev.winnow.cf.time.Climatology;
import dev.winnow.cf.time.TimeAxis;
import dev.winnow.cf.time.Window;
import dev.winnow.observation.Column;
import dev.winnow.observation.RecordFrame;
import dev.winnow.observation.Records;
import dev.winnow.study.ObservationSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the model's steps for records where either side is a climatology. */
final class ClimatologyRule {
  private static final double YEAR_IN_MONTHS = 12;

  private final ObservationSet set;
  private final RecordFrame frame;
  private final TimeAxis axis;
  private final String place;
  private final Map<List<Double>, List<Window>> known = new HashMap<>();
  private boolean usesModelYears;

  /** Takes the model's steps, and the file and variable that they are of. */
  ClimatologyRule(ObservationSet set, RecordFrame frame, TimeAxis axis, String place) {
    this.set = set;
    this.frame = frame;
    this.axis = axis;
    this.place = place;
  }

  static boolean applies(RecordFrame frame, TimeAxis axis) {
    return frame.climatology() != null || axis.meaning().climatological();
  }

  /**
   * A one-step field meets a one-step climatology whatever their stamps, which tools often garble.
   */
  boolean isOneToOne() {
    return frame.oneStep() && axis.size() == 1;
  }

  /**
   * Returns the windows whose values make up a record's; none if the model lacks any of them. They
   * are its recurrences in a time series, or its pieces in a climatological year.
   */
  List<Window> windows(double time, double start, double end) {
    return known.computeIfAbsent(
        List.of(time, start, end),
        key -> {
          if (isOneToOne()) {
            return List.of(new Window(0, 1, axis.step(0).start(), axis.step(0).end()));
          }
          if (frame.climatology() != null && frame.oneStep() && !(end > start)) {
            throw new InputException(
                set.path().toString(),
                "it is a climatology with no bounds, so it does not say which steps of "
                    + place
                    + " it is a mean of.",
                "Give it climatology bounds, or set " + set.key("interval") + " to month or year.");
          }
          double from = end > start ? start : time;
          double to = end > start ? end : time;
          List<@Nullable Window> found =
              axis.meaning().climatological() ? byTimeOfYear(from, to) : inEachYear(from, to);
          return found.stream().anyMatch(Objects::isNull) ? List.of() : List.copyOf(found);
        });
  }

  /** Returns one window with the weights of several. */
  Window joined(List<Window> windows, CellMethod combination) {
    if (windows.size() == 1 && !combination.isExtreme()) {
      return windows.get(0);
    }
    int first = windows.stream().mapToInt(Window::first).min().orElseThrow();
    int last = windows.stream().mapToInt(Window::last).max().orElseThrow();
    boolean pieces = axis.meaning().climatological();
    if (combination.isExtreme() && (windows.get(0).count() > 1 || (pieces && windows.size() > 1))) {
      throw new InputException(
          place,
          Text.format(
              "the records of %s are %s of several of its steps, which Winnow cannot take in a"
                  + " climatology.",
              set.path(), combination.plural()),
          "Give the model's values for the same intervals, or set "
              + set.key("model.cell_method")
              + " to mean.");
    }
    double length = windows.stream().mapToDouble(Window::length).sum();
    double[] weights = new double[last - first + 1];
    for (Window window : windows) {
      for (int step = window.first(); step <= window.last(); step++) {
        weights[step - first] +=
            combination == CellMethod.SUM
                ? axis.share(window, step) / (pieces ? 1 : windows.size())
                : axis.weight(window, step)
                    * (pieces && length > 0 ? window.length() / length : 1.0 / windows.size());
      }
    }
    // A window must take its first and last steps, and an interpolation may give one no weight.
    int[] taken = IntStream.range(0, weights.length).filter(i -> weights[i] > 0).toArray();
    int count = taken[taken.length - 1] - taken[0] + 1;
    return new Window(
        first + taken[0],
        count,
        windows.get(0).from(),
        windows.get(0).to(),
        Arrays.copyOfRange(weights, taken[0], taken[0] + count));
  }

  /** Says which years were taken, and warns of one-step fields that are of different seasons. */
  void reportDoubts(Records records, Warnings warnings) {
    Calendar calendar = axis.calendar();
    if (usesModelYears) {
      warnings.warn(
          Text.format(
              "%s is a climatology %s, so it is compared with the mean of all the model's years,"
                  + " from %s to %s.",
              set.path(),
              Double.isNaN(Objects.requireNonNull(frame.climatology()).end())
                  ? "that does not give its years"
                  : "of years that the model does not all cover",
              calendar.date(axis.step(0).start()),
              calendar.date(axis.step(axis.size() - 1).end())));
    }
    if (isOneToOne() && axis.isBounded() && records.size() > 0 && records.has(Column.START)) {
      int observed = frame.calendar().date(records.column(Column.START)[0]).month();
      int modelled = calendar.date(axis.step(0).start()).month();
      boolean wholeYears = axis.step(0).end() - axis.step(0).start() >= 359 * Calendar.DAY;
      if (observed != modelled && !wholeYears) {
        warnings.warn(
            Text.format(
                "%s starts in month %d of the year and %s in month %d. Each has one step, so they"
                    + " are compared all the same.",
                set.path(), observed, place, modelled));
      }
    }
  }

  /** Returns the interval in each of the climatology's years, or else in each of the model's. */
  private List<@Nullable Window> inEachYear(double from, double to) {
    Climatology stated = Objects.requireNonNull(frame.climatology());
    Climatology span = Double.isNaN(stated.modelStart()) ? stated.against(axis) : stated;
    int first = 0;
    int last = Double.isNaN(span.end()) ? -1 : span.years(frame.calendar(), from) - 1;
    if (last < 0 || !isWithin(span, from, to, 0) || !isWithin(span, from, to, last)) {
      int year = frame.calendar().date(from).year();
      int[] years =
          IntStream.rangeClosed(
                  axis.calendar().date(span.modelStart()).year() - year,
                  axis.calendar().date(span.modelEnd()).year() - year)
              .filter(later -> isWithin(span, from, to, later))
              .toArray();
      if (years.length == 0) {
        return List.of();
      }
      usesModelYears = true;
      first = years[0];
      last = years[years.length - 1];
    }
    List<@Nullable Window> windows = new ArrayList<>();
    for (int later = first; later <= last; later++) {
      double[] moved = moved(from, to, later);
      windows.add(window(moved[0], moved[1]));
    }
    return windows;
  }

  private boolean isWithin(Climatology span, double from, double to, int later) {
    double[] moved = moved(from, to, later);
    return moved[0] >= span.modelStart() - 1
        && moved[0] < span.modelEnd()
        && moved[1] <= span.modelEnd() + 1;
  }

  /**
   * Cuts an interval where the model's climatological year ends, and moves each piece into that
   * year.
   */
  private List<@Nullable Window> byTimeOfYear(double from, double to) {
    Calendar calendar = axis.calendar();
    double yearStart = axis.step(0).start();
    double yearEnd = calendar.plusMonths(yearStart, YEAR_IN_MONTHS);
    int later = calendar.date(yearStart).year() - frame.calendar().date(from).year();
    later += moved(from, to, later)[0] < yearStart ? 1 : 0;
    double[] moved = moved(from, to, later);
    List<@Nullable Window> pieces = new ArrayList<>();
    pieces.add(window(moved[0], Math.min(moved[1], yearEnd)));
    while (moved[1] > yearEnd + 1) {
      moved = moved(from, to, --later);
      pieces.add(window(yearStart, Math.min(moved[1], yearEnd)));
    }
    return pieces;
  }

  /** Returns a record's interval some years later, in the model's calendar and by its clock. */
  private double[] moved(double from, double to, int years) {
    Calendar own = frame.calendar();
    double offset = set.sampling().model().steps().utcOffset();
    double ahead = Double.isNaN(offset) || set.modelOnly() ? 0 : offset;
    double start = own.plusMonths(from + ahead, YEAR_IN_MONTHS * years);
    double end =
        to - from <= Calendar.DAY
            ? start + (to - from)
            : own.plusMonths(to + ahead, YEAR_IN_MONTHS * years);
    return new double[] {
      own.translate(start, axis.calendar()), own.translateEnd(start, end, axis.calendar())
    };
  }

  private @Nullable Window window(double from, double to) {
    return to > from ? axis.over(from, to) : axis.at(from, set.linearInTime());
  }
}
