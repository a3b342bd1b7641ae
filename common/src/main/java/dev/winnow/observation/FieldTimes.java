package dev.winnow.observation;

import dev.winnow.base.InputException;
import dev.winnow.base.StoredFile;
import dev.winnow.base.Text;
import dev.winnow.cf.field.TimeBounds;
import dev.winnow.cf.field.TimeStatistic;
import dev.winnow.cf.field.Times;
import dev.winnow.cf.file.CellMethod;
import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.Slab;
import dev.winnow.cf.file.Variable;
import dev.winnow.cf.time.Calendar;
import dev.winnow.cf.time.Climatology;
import dev.winnow.cf.time.StepMeaning;
import dev.winnow.cf.time.TimeSteps;
import dev.winnow.cf.units.Conversion;
import dev.winnow.observation.ObservedElements.Batch;
import dev.winnow.observation.ObservedElements.Lookup;
import dev.winnow.observation.ObservedElements.Source;
import dev.winnow.study.MeanPeriod;
import dev.winnow.study.ObservationSet;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gives each element of a NetCDF variable its time, and its interval if it stands for one. */
final class FieldTimes {
  private static final Pattern ZONED =
      Pattern.compile("(?i)(utc|gmt|\\dz|:[\\d.]+ *[-+ ]\\d\\d?(:?\\d\\d)?)$");
  private static final Pattern PIXEL_TIME =
      Pattern.compile(
          "(?i)(.*[/_])?(dtime|delta_?time|time_?(offset|delta)"
              + "|(scan(_?line)?|pixel|obs(ervation)?|measurement)_?time)");

  private final Times times;
  private final Variable time;
  private final Calendar calendar;
  private final TimeStatistic statistic;
  private final @Nullable MeanPeriod period;
  private final boolean zoned;
  private final Source stamps;
  private final List<Source> bounds;

  /** The steps of a time axis, as opposed to the times of scattered records. */
  private final @Nullable TimeSteps axis;

  private final @Nullable Climatology climatology;

  private FieldTimes(
      ObservedElements elements, ObservationSet set, Variable time, List<Variable> ends)
      throws IOException {
    this.times = new Times(elements.file(), elements.variable());
    this.time = time;
    this.calendar = times.calendar(time);
    this.statistic = TimeStatistic.of(elements.file(), elements.variable(), time);
    this.period = set.reading().interval();
    this.zoned = statesZone(elements.file(), time);
    Source pixels = ends.isEmpty() ? pixelTimes(elements) : null;
    this.stamps = pixels == null ? instants(time) : pixels;
    boolean own = ends.isEmpty() && pixels == null && statistic.method() != CellMethod.POINT;
    TimeBounds stored = own ? TimeBounds.of(elements.file(), time).orElse(null) : null;
    if (TimeStatistic.isClimatology(elements.file(), elements.variable(), time)) {
      TimeSteps years = climatologyBounds(ends);
      this.climatology = years == null ? new Climatology(Double.NaN) : yearsOf(years);
      this.axis = firstYear(years);
    } else {
      this.climatology = null;
      this.axis = own && isAxis(elements.variable()) ? steps(stored) : null;
    }
    this.bounds = bounds(climatology == null ? stored : null, ends);
  }

  /** Returns the starts and the ends of the records' intervals, or nothing for instants. */
  private List<Source> bounds(@Nullable TimeBounds stored, List<Variable> ends) {
    if (axis != null) {
      return axis.isBounded() ? List.of(along(axis.starts()), along(axis.ends())) : List.of();
    }
    return stored == null
        ? ends.stream().map(this::instants).toList()
        : List.of(side(stored, false), side(stored, true));
  }

  /** Returns the times of a variable, if it has any. */
  static Optional<FieldTimes> of(ObservedElements elements, FieldRoles roles, ObservationSet set)
      throws IOException {
    Optional<Variable> start = roles.named("start");
    Optional<Variable> end = roles.named("end");
    String place = FieldReader.place(elements.file(), elements.variable());
    if (start.isPresent() != end.isPresent()) {
      throw new InputException(
          place,
          "it has only one end of each record's interval.",
          "Name both start and end in " + set.key("columns") + ".");
    }
    if (start.isPresent() && end.isPresent()) {
      return Optional.of(
          new FieldTimes(elements, set, start.get(), List.of(start.get(), end.get())));
    }
    Optional<Variable> time = roles.time();
    if (time.isEmpty()) {
      time = new Times(elements.file(), elements.variable()).coordinate();
    }
    if (time.isEmpty() && set.reading().interval() != null) {
      throw new InputException(
          place,
          "it has no times, which " + set.key("interval") + " needs.",
          "Name their variable in " + set.key("columns.time") + ".");
    }
    return time.isEmpty()
        ? Optional.empty()
        : Optional.of(new FieldTimes(elements, set, time.get(), List.of()));
  }

  Variable variable() {
    return time;
  }

  Calendar calendar() {
    return calendar;
  }

  /** Returns what the file says that each value is of its interval. */
  CellMethod method() {
    return statistic.method().isOverInterval() ? statistic.method() : CellMethod.UNSTATED;
  }

  /** Returns the years of which the records are means, if they are a climatology. */
  @Nullable Climatology climatology() {
    return climatology;
  }

  private @Nullable TimeSteps firstYear(@Nullable TimeSteps years) throws IOException {
    if (period != null) {
      return null;
    }
    return years == null ? steps(null) : Climatology.firstYear(years).completed();
  }

  /**
   * Returns each step from the start of its first year to the end of its last, if the file says.
   */
  private @Nullable TimeSteps climatologyBounds(List<Variable> ends) throws IOException {
    if (!ends.isEmpty() || !isAxis(times.variable())) {
      throw new InputException(
          FieldReader.place(times.file(), times.variable()),
          "it is a climatology, but its times are not one axis.",
          "Give it a time coordinate with climatology bounds, as section 7.4 of the CF conventions"
              + " describes.");
    }
    TimeBounds stored = TimeBounds.of(times.file(), time).orElse(null);
    if (stored == null) {
      return null;
    }
    Slab whole = Slab.whole(time.shape());
    TimeSteps steps =
        new TimeSteps(
            calendar,
            stored.read(times, whole, false),
            stored.read(times, whole, true),
            new StepMeaning(statistic.method(), statistic.stamp(), null, time.name(), false));
    if (!IntStream.range(0, steps.size()).allMatch(i -> steps.ends()[i] > steps.starts()[i])) {
      throw new IOException("its climatology's bounds are missing, or do not end after they start");
    }
    return steps;
  }

  /** A stated interval sets the bounds aside, and the years with them. */
  private Climatology yearsOf(TimeSteps steps) {
    String place = FieldReader.place(times.file(), times.variable());
    TimeStatistic.requireWholeDays(place, steps, times.variable());
    Climatology all = new Climatology(Arrays.stream(steps.ends()).max().orElseThrow());
    for (int i = 0; period == null && i < steps.size(); i++) {
      double start = steps.starts()[i];
      if (all.years(calendar, start) != new Climatology(steps.ends()[i]).years(calendar, start)) {
        throw new InputException(
            place,
            "its steps are climatologies of different years.",
            "Put each run of years in a file of its own.");
      }
    }
    return period == null ? all : new Climatology(Double.NaN);
  }

  boolean areIntervals() {
    return period != null || !bounds.isEmpty();
  }

  /** Returns why records that are instants for want of bounds may be means, if they may. */
  Optional<String> whyMeans() {
    if (areIntervals() || axis == null || (climatology != null && axis.size() == 1)) {
      return Optional.empty();
    }
    if (axis.size() > 2 && axis.monthsApart() == 1) {
      return Optional.of("times a month apart");
    }
    boolean sparse = axis.size() == 1 || axis.starts()[1] - axis.starts()[0] >= Calendar.DAY;
    return sparse && method().isOverInterval() ? Optional.of(method().plural()) : Optional.empty();
  }

  static String instantsWarning(StoredFile file, String why, ObservationSet set) {
    return Text.format(
        "%s has %s and no bounds, so its records are taken as instants. If they stand for"
            + " intervals, set %s to month, day or the like.",
        file, why, set.key("interval"));
  }

  /** Returns what gives the draft the time of one of the batch's elements. */
  IntConsumer over(Batch batch, IntToDoubleFunction utcOffsets, RecordDraft draft)
      throws IOException {
    IntToDoubleFunction instants = stamps.over(batch);
    IntToDoubleFunction starts = bounds.isEmpty() ? instants : bounds.get(0).over(batch);
    IntToDoubleFunction ends = bounds.isEmpty() ? instants : bounds.get(1).over(batch);
    return i -> {
      double stated = zoned ? 0 : utcOffsets.applyAsDouble(i);
      double utcOffset = Double.isNaN(stated) ? 0 : stated;
      double one = starts.applyAsDouble(i) - utcOffset;
      double other = ends.applyAsDouble(i) - utcOffset;
      // Bounds that enclose nothing say nothing.
      if (Math.abs(other - one) > 0) {
        draft.during(Math.min(one, other), Math.max(one, other));
      } else {
        draft.at(instants.applyAsDouble(i) - utcOffset, period, calendar, utcOffset);
      }
    };
  }

  /** Satellite products give one reference time, and each pixel's own or its offset from that. */
  private @Nullable Source pixelTimes(ObservedElements elements) {
    for (Variable other : elements.file().variables().values()) {
      if (!PIXEL_TIME.matcher(other.name()).matches()
          || !other.type().isNumber()
          || other.size() <= time.size()
          || !elements.fits(other)) {
        continue;
      }
      String units = other.text("units");
      if (units.matches("(?i).* since +\\d.*")) {
        return instants(other);
      }
      // Such as "milliseconds since the reference time".
      Optional<Conversion> toSeconds = Conversion.between(units.replaceFirst(" .*", ""), "s");
      if (toSeconds.isPresent() && other.name().matches("(?i).*(dtime|delta|offset).*")) {
        Source offsets = elements.values(other).map(toSeconds.get()::apply);
        return batch -> {
          IntToDoubleFunction references = instants(time).over(batch);
          IntToDoubleFunction seconds = offsets.over(batch);
          return i -> references.applyAsDouble(i) + seconds.applyAsDouble(i);
        };
      }
    }
    return null;
  }

  private boolean isAxis(Variable observed) {
    return time.size() <= Slab.LIMIT
        && (time.size() == 1 || (time.rank() == 1 && observed.dimensions().contains(time.name())));
  }

  /** Returns the intervals of an axis by the rules for a model's, unless its times do not rise. */
  private @Nullable TimeSteps steps(@Nullable TimeBounds stored) throws IOException {
    Slab whole = Slab.whole(time.shape());
    double[] starts =
        stored == null ? times.instants(time, whole) : stored.read(times, whole, false);
    double[] ends = stored == null ? starts : stored.read(times, whole, true);
    boolean rising =
        IntStream.range(0, starts.length)
            .allMatch(i -> ends[i] >= starts[i] && (i == 0 || starts[i] > starts[i - 1]));
    if (!rising || (stored == null && period != null)) {
      return null;
    }
    StepMeaning meaning =
        new StepMeaning(
            statistic.method(), statistic.stamp(), times.unit(time), time.name(), false);
    TimeSteps steps = new TimeSteps(calendar, starts, ends, meaning);
    if (stored != null && !stored.declared() && !steps.holds(times.instants(time, whole))) {
      throw new InputException(
          FieldReader.place(times.file(), time),
          "its times lie outside what look like their bounds, in " + stored.starts().name() + ".",
          "Remove whichever is wrong from the file, or give the bounds their own units.");
    }
    return stored != null && !steps.isBounded() ? null : steps.completed();
  }

  private Source along(double[] values) {
    return batch -> {
      int[] places = batch.places(time);
      return i -> places[i] < 0 ? Double.NaN : values[places[i]];
    };
  }

  private static boolean statesZone(DataFile file, Variable time) throws IOException {
    List<String> texts =
        time.type().isNumber()
            ? List.of(time.text("units"))
            : file.strings(file.variables().getOrDefault(time.name(), time));
    return texts.stream().anyMatch(text -> ZONED.matcher(text).find());
  }

  private Source instants(Variable of) {
    return batch -> {
      Lookup lookup = batch.lookup(of);
      return lookup.in(times.instants(of, lookup.box()));
    };
  }

  private Source side(TimeBounds stored, boolean last) {
    return batch -> {
      Lookup lookup = batch.lookup(time);
      return lookup.in(stored.read(times, lookup.box(), last));
    };
  }
}
