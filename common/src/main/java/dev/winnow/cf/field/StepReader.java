package dev.winnow.cf.field;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.cf.file.CellMethod;
import dev.winnow.cf.file.Slab;
import dev.winnow.cf.file.Variable;
import dev.winnow.cf.time.Calendar;
import dev.winnow.cf.time.Climatology;
import dev.winnow.cf.time.SinglePrecision;
import dev.winnow.cf.time.Stamp;
import dev.winnow.cf.time.StepMeaning;
import dev.winnow.cf.time.TimeSteps;
import dev.winnow.cf.time.TimeUnits;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the time steps of a variable of a model's file, with their bounds where they have any.
 *
 * @param stated what the study says that the times mark, in place of the file
 */
record StepReader(Times times, Variable time, @Nullable Stamp stated) {
  TimeSteps read() throws IOException {
    TimeSteps steps = stored();
    if (!TimeStatistic.isClimatology(times.file(), times.variable(), time)) {
      return steps;
    }
    TimeStatistic.requireWholeDays(times.place(times.variable()), steps, times.variable());
    return Climatology.inOneYear(steps);
  }

  private TimeSteps stored() throws IOException {
    if (time.size() > 16L * Slab.LIMIT) {
      throw new IOException(time.name() + " is too long to be a coordinate");
    }
    double[] stamps = times.instants(time, Slab.whole(time.shape()));
    TimeStatistic statistic = statistic();
    StepMeaning meaning =
        new StepMeaning(
            statistic.method(),
            statistic.stamp(),
            times.unit(time),
            stated == null ? time.name() : time.name() + " (stamp: " + stated.key() + ")",
            time.text("coordinate").equals("LOC"));
    TimeSteps bounded = stated == Stamp.INSTANT ? null : bounded(stamps, meaning);
    if (bounded != null && statistic.method() != CellMethod.POINT) {
      requirePrecision(bounded.starts());
      requireCalendar(bounded.starts());
      requireMethod(statistic.method());
      return bounded;
    }
    double[] instants = stamps;
    if (bounded != null && statistic.stamp() != null) {
      instants = statistic.stamp() == Stamp.END ? bounded.completed().ends() : bounded.starts();
    }
    requireAll(instants);
    requirePrecision(instants);
    requireCalendar(instants);
    String absent = time.text("bounds");
    boolean lost =
        stated == null && !absent.isEmpty() && !times.file().variables().containsKey(absent);
    return new TimeSteps(
        times.calendar(time),
        instants,
        instants,
        lost ? meaning.from(time.name() + " (its bounds, " + absent + ", are absent)") : meaning);
  }

  private TimeStatistic statistic() {
    TimeStatistic own = TimeStatistic.of(times.file(), times.variable(), time);
    if (stated == null) {
      boolean wrf = time.name().equals("Times") && own.method() == CellMethod.UNSTATED;
      return wrf ? new TimeStatistic(CellMethod.POINT, null) : own;
    }
    if (stated == Stamp.INSTANT) {
      return new TimeStatistic(CellMethod.POINT, null);
    }
    return new TimeStatistic(
        own.method().isOverInterval() ? own.method() : CellMethod.MEAN, stated);
  }

  /** Returns the steps between the file's bounds, unless it has none that can be used. */
  private @Nullable TimeSteps bounded(double[] stamps, StepMeaning meaning) throws IOException {
    TimeBounds bounds = TimeBounds.of(times.file(), time).orElse(null);
    if (bounds == null) {
      return null;
    }
    double[] firsts = bounds.read(times, Slab.whole(time.shape()), false);
    double[] lasts = bounds.read(times, Slab.whole(time.shape()), true);
    double[] starts = new double[stamps.length];
    double[] ends = new double[stamps.length];
    Arrays.setAll(starts, i -> Math.min(firsts[i], lasts[i]));
    Arrays.setAll(ends, i -> Math.max(firsts[i], lasts[i]));
    if (bounds.declared() && stated == null) {
      requireAll(starts);
    }
    TimeSteps steps =
        new TimeSteps(times.calendar(time), starts, ends, meaning.from(bounds.names()));
    // Bounds that enclose nothing say nothing, and some models leave them all zero.
    if (!steps.isBounded() || Arrays.stream(starts).anyMatch(Double::isNaN)) {
      return null;
    }
    if (stated != null) {
      return steps.holds(stamps, stated.share(), 0.1) ? steps : null;
    }
    if (steps.holds(stamps) || !rise(stamps)) {
      return steps;
    }
    if (meaning.method() == CellMethod.POINT) {
      return null;
    }
    throw new InputException(
        times.place(time),
        Text.format(
            "its times, which start at %s, lie outside their bounds in %s, which start at %s.",
            steps.calendar().date(stamps[0]), bounds.names(), steps.calendar().date(starts[0])),
        "If the times are right, set model.stamp in the observation set to start, middle, end or"
            + " instant. Otherwise mend the file.");
  }

  /** Times that do not rise, as in LPJmL's daily files, cannot speak against their bounds. */
  private static boolean rise(double[] stamps) {
    return IntStream.range(1, stamps.length).allMatch(i -> stamps[i] > stamps[i - 1]);
  }

  private void requireAll(double[] seconds) throws IOException {
    if (Arrays.stream(seconds).anyMatch(Double::isNaN)) {
      throw new IOException("its coordinate " + time.name() + " has missing or impossible values");
    }
  }

  private void requireMethod(CellMethod method) {
    if (method == CellMethod.UNSTATED && TimeStatistic.mayBeSnapshot(times.file(), time)) {
      throw new InputException(
          times.place(times.variable()),
          "it has no cell_methods, as other variables have, so it may be a snapshot.",
          "Set model.stamp in the observation set: to instant, or for means to where their times"
              + " lie in their bounds, which is end or middle.");
    }
  }

  /** Times that have outgrown 32 bits would be misplaced, put out of order or taken for repeats. */
  private void requirePrecision(double[] instants) throws IOException {
    if (!TimeSearch.hasEpoch(time)
        || !(time.type() == Variable.Type.FLOAT || time.type() == Variable.Type.INT)) {
      return;
    }
    double[] counts = times.file().values(time);
    boolean single = time.type() == Variable.Type.FLOAT;
    double resolution = SinglePrecision.resolution(counts, times.units(time));
    double[] waits =
        IntStream.range(1, counts.length).mapToDouble(i -> instants[i] - instants[i - 1]).toArray();
    boolean blurred =
        single
            && Arrays.stream(waits).anyMatch(wait -> wait != waits[0])
            && Arrays.stream(waits).anyMatch(wait -> wait > 0 && wait < 2.5 * resolution);
    boolean wrapped =
        IntStream.range(1, counts.length)
            .anyMatch(i -> counts[i] - counts[i - 1] < Integer.MIN_VALUE);
    if (blurred || (wrapped && !single)) {
      throw new InputException(
          times.place(time),
          "its 32 bits cannot hold its times, which lie too far from its epoch.",
          "Write it in double precision, or count from a date near the start of the run.");
    }
  }

  /** Refuses a file that names no calendar, if it shows that the standard one may be wrong. */
  private void requireCalendar(double[] starts) {
    if (times.override() != null
        || !times.calendarName(time).isEmpty()
        || !TimeSearch.hasEpoch(time)
        || starts.length < 3
        || times.units(time).count() != TimeUnits.Count.SECONDS) {
      return;
    }
    Calendar standard = times.calendar(time);
    double epoch = times.units(time).epoch();
    double shift = standard.translate(epoch, Calendar.NO_LEAP) - epoch;
    boolean monthly = starts[1] - starts[0] >= 27 * Calendar.DAY;
    boolean noLeapMonths =
        monthly
            && !Arrays.stream(starts).allMatch(standard::startsMonth)
            && Arrays.stream(starts).allMatch(start -> Calendar.NO_LEAP.startsMonth(start + shift));
    // FESOM2 runs with leap years or without, and its files are the same up to 29 February.
    double last = starts[starts.length - 1];
    boolean either =
        !monthly
            && !times.file().globals().text("FESOM_model").isEmpty()
            && !standard.date(last).equals(Calendar.NO_LEAP.date(last + shift));
    if (noLeapMonths || either) {
      throw new InputException(
          times.place(time),
          "it names no calendar, and "
              + (either
                  ? "its dates depend on whether the run had leap years."
                  : "its steps start months only if there are no leap years."),
          "Set model.calendar in the observation set: to noleap, or else to standard.");
    }
  }
}
