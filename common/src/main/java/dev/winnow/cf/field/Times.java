package dev.winnow.cf.field;

import dev.winnow.base.InputException;
import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.Slab;
import dev.winnow.cf.file.Variable;
import dev.winnow.cf.time.Calendar;
import dev.winnow.cf.time.DigitDates;
import dev.winnow.cf.time.SinglePrecision;
import dev.winnow.cf.time.TimeUnits;
import dev.winnow.study.MeanPeriod;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decodes the times of one variable.
 *
 * @param override the calendar that the study gives in place of the file's
 */
public record Times(DataFile file, Variable variable, @Nullable Calendar override) {
  public Times(DataFile file, Variable variable) {
    this(file, variable, null);
  }

  /**
   * Returns its time coordinate, which may be a scalar. One of characters is described as one of
   * strings, so that its dimensions are all the variable's.
   */
  public Optional<Variable> coordinate() throws IOException {
    return coordinate(Set.of());
  }

  /** Does likewise, but looks for no dates in digits along dimensions that have another use. */
  Optional<Variable> coordinate(Set<String> taken) throws IOException {
    TimeSearch search = new TimeSearch(file, variable);
    Optional<Variable> declared = search.declared();
    if (declared.filter(time -> TimeSearch.hasEpoch(time) || TimeSearch.isText(time)).isPresent()) {
      return declared;
    }
    for (Variable time : search.inDigits()) {
      boolean free = !taken.contains(time.dimensions().get(0));
      if (free && time.size() > 0 && holdsDates(time)) {
        return Optional.of(time);
      }
    }
    return declared;
  }

  /** A file of the I/O API that stands for all times has flags of zero. */
  private boolean holdsDates(Variable time) throws IOException {
    return TimeSearch.isFlags(time)
        ? !Double.isNaN(instants(time, Slab.whole(new int[] {1}))[0])
        : digits(time, file.values(time)).isPresent();
  }

  /** Returns the calendar of a time variable. */
  public Calendar calendar(Variable time) {
    if (override != null && time.text(DataFile.SPELLED_DATES).isEmpty()) {
      return override;
    }
    String name = calendarName(time);
    try {
      return name.isEmpty() ? Calendar.STANDARD : Calendar.named(name);
    } catch (IllegalArgumentException e) {
      throw unreadable(time, e, "Set model.calendar in the observation set.");
    }
  }

  /** Returns the calendar that the file names: on the variable, on its bounds or for the whole. */
  String calendarName(Variable time) {
    return Stream.of(time, file.variables().getOrDefault(time.text("bounds"), time), file.globals())
        .flatMap(
            holder ->
                Stream.of(
                        "calendar", "calendar_type", "Calendar", "CALENDAR", "config_calendar_type")
                    .map(holder::text))
        .filter(name -> !name.isEmpty())
        .findFirst()
        .orElse("");
  }

  /** Decodes part of a time variable of any shape into seconds since 1970, or NaN. */
  public double[] instants(Variable time, Slab slab) throws IOException {
    if (TimeSearch.isText(time)) {
      return spelled(time, slab);
    }
    if (TimeSearch.isFlags(time)) {
      return flagged(time, slab);
    }
    double[] counts = file.values(time, slab);
    Optional<DigitDates> digits = digits(time, counts);
    if (digits.isEmpty()) {
      return SinglePrecision.seconds(counts, units(time), time.type() == Variable.Type.FLOAT);
    }
    Calendar calendar = calendar(time);
    Variable clock = secondsOfDay(time);
    double[] seconds = clock == null ? new double[counts.length] : file.values(clock, slab);
    Arrays.setAll(seconds, i -> seconds[i] + digits.get().seconds(counts[i], calendar));
    return seconds;
  }

  /** Returns the month, year or day in which a time variable counts, if it names whole ones. */
  public @Nullable MeanPeriod unit(Variable time) throws IOException {
    if (TimeSearch.isText(time) || TimeSearch.isFlags(time) || secondsOfDay(time) != null) {
      return null;
    }
    if (!TimeSearch.hasEpoch(time)) {
      return digits(time, file.values(time)).map(DigitDates::period).orElse(null);
    }
    int months = units(time).months();
    return months == 0 ? null : new MeanPeriod(months, 0);
  }

  TimeUnits units(Variable time) {
    try {
      return TimeUnits.parse(time.text("units"), calendar(time));
    } catch (IllegalArgumentException e) {
      throw unreadable(
          time, e, "Give it units such as \"days since 2000-01-01\" and a CF calendar.");
    }
  }

  String place(Variable time) {
    return file.name() + ", variable " + time.name();
  }

  private Optional<DigitDates> digits(Variable time, double[] numbers) {
    // Single precision cannot hold the eight digits of a date.
    boolean exact =
        time.type() != Variable.Type.FLOAT || Arrays.stream(numbers).noneMatch(n -> n > 1e7);
    String units = time.text("units");
    return exact && DigitDates.mayHave(units)
        ? DigitDates.of(units, numbers, calendar(time))
        : Optional.empty();
  }

  /** CAM and CLM write the seconds since midnight beside their dates. */
  private @Nullable Variable secondsOfDay(Variable date) {
    Variable clock =
        file.variables().get(date.name().equals("mcdate") ? "mcsec" : date.name() + "sec");
    return clock != null && clock.dimensions().equals(date.dimensions()) ? clock : null;
  }

  private double[] flagged(Variable time, Slab steps) throws IOException {
    Slab first = new Slab(new int[] {steps.origin()[0], 0, 0}, new int[] {steps.shape()[0], 1, 2});
    double[] flags = file.values(file.variables().getOrDefault(time.name(), time), first);
    Calendar calendar = calendar(time);
    double[] seconds = new double[flags.length / 2];
    Arrays.setAll(
        seconds,
        i ->
            DigitDates.YEAR_DAY.seconds(flags[2 * i], calendar)
                + DigitDates.clock((int) flags[2 * i + 1]));
    return seconds;
  }

  private double[] spelled(Variable time, Slab slab) throws IOException {
    List<String> dates = file.strings(file.variables().getOrDefault(time.name(), time));
    long[] strides = Slab.whole(TimeSearch.asSeries(time).shape()).strides();
    Slab part = new Slab(slab.origin(), Arrays.copyOf(slab.shape(), strides.length));
    long[] steps = part.strides();
    double[] seconds = new double[(int) part.size()];
    Calendar calendar = calendar(time);
    for (int i = 0; i < seconds.length; i++) {
      long at = 0;
      for (int d = 0; d < strides.length; d++) {
        at += (part.origin()[d] + i / steps[d] % part.shape()[d]) * strides[d];
      }
      String date = dates.get((int) at);
      try {
        seconds[i] = date.isEmpty() ? Double.NaN : TimeUnits.spelled(date, calendar);
      } catch (IllegalArgumentException e) {
        throw unreadable(time, e, "Write them like 2000-01-31T12:00:00, or set model.calendar.");
      }
    }
    return seconds;
  }

  private InputException unreadable(Variable time, IllegalArgumentException cause, String remedy) {
    return new InputException(
        place(time), "its times cannot be read: " + cause.getMessage() + ".", remedy);
  }
}
