package dev.winnow.observation;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.cf.time.Calendar;
import dev.winnow.cf.time.CalendarDate;
import dev.winnow.cf.time.TimeUnits;
import dev.winnow.study.MeanPeriod;
import dev.winnow.study.ObservationSet;
import dev.winnow.table.Row;
import dev.winnow.table.Table;
import dev.winnow.table.TimeColumn;
import dev.winnow.table.TimeOfDay;
import java.time.Year;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;

/** Works out how a table gives its times: as instants, as intervals, or in parts. */
final class TableTimes {
  private static final Calendar CALENDAR = Calendar.PROLEPTIC_GREGORIAN;
  private static final Pattern ZONE =
      Pattern.compile("(?i)(?<![a-z])(?:utc|gmt)(?![a-z])(?: ?([-+])(\\d\\d?)(?::?(\\d\\d))?)?");
  private static final Pattern WITHIN_YEAR =
      Pattern.compile("(?i).*(day|doy|week|hour|mon|season|quarter|date|time).*|mm|mo|dd|jd");

  /** The length of {@code 2017-06-01} and of most other dates with no time of day. */
  private static final int DATE_ALONE = 11;

  private final TableRoles roles;
  private final Table table;
  private final ObservationSet set;
  private final Warnings warnings;
  private final @Nullable MeanPeriod period;

  private TableTimes(TableRoles roles, Warnings warnings) {
    this.warnings = warnings;
    this.roles = roles;
    this.table = roles.table();
    this.set = roles.set();
    MeanPeriod stated = set.reading().interval();
    this.period = stated == null ? roles.network().period() : stated;
  }

  /** Returns the reader of a table's times, if it has any. */
  static Optional<RowTimes> of(TableRoles roles, Warnings warnings) {
    TableTimes times = new TableTimes(roles, warnings);
    Optional<RowTimes> found =
        times.ofNetwork().or(times::intervals).or(times::instants).or(times::parts);
    if (found.isEmpty() && times.period != null) {
      throw new InputException(
          roles.table().place(),
          "it has no times, which " + roles.set().key("interval") + " needs.",
          "Name their column in " + roles.set().key("columns.time") + ".");
    }
    return found;
  }

  private Optional<RowTimes> ofNetwork() {
    String remedy =
        Text.format(
            "Give the hours in %s, such as -5, or in a utc_offset column of the table in %s.",
            set.key("utc_offset"), set.key("sites"));
    // Naming the network's own stamps must not turn its local time into UTC.
    boolean others =
        set.columns().entrySet().stream()
            .filter(named -> named.getKey().matches("time|date|start|end"))
            .anyMatch(named -> !named.getValue().matches("(?i)timestamp(_start|_end)?"));
    return others ? Optional.empty() : roles.network().times(remedy, period);
  }

  private Optional<RowTimes> intervals() {
    boolean named = roles.isNamed("start", "end");
    if (!named && roles.isNamed("time")) {
      return Optional.empty();
    }
    Stamps starts = bound("start");
    Stamps ends = bound("end");
    if (starts != null && ends != null) {
      return Optional.of((row, offset, draft) -> fill(row, starts, ends, offset, draft));
    }
    if (named) {
      throw new InputException(
          table.place(),
          "it has only one end of each record's interval.",
          Text.format(
              "Name both start and end in %s, or name the start as time and set %s.",
              set.key("columns"), set.key("interval")));
    }
    return Optional.empty();
  }

  private @Nullable Stamps bound(String role) {
    OptionalInt time = roles.find(role);
    OptionalInt date = roles.find(role + "_date");
    return stamps(date.isEmpty() && time.isPresent() ? roles.find("date") : date, time);
  }

  private static void fill(Row row, Stamps starts, Stamps ends, double offset, RecordDraft draft) {
    double start = starts.seconds(row, offset);
    double end = ends.seconds(row, offset);
    double whole = ends.in(offset).end(row);
    if (!Double.isNaN(whole)) {
      end = whole;
    } else if (ends.isDateAlone(row) && isLastDay(start, end, ends.offset(offset))) {
      end += MeanPeriod.DAY.seconds();
    }
    if (end < start) {
      throw row.error(ends.clock.orElse(ends.date), "which is before the start", "Correct it.");
    }
    if (end > start) {
      draft.during(start, end);
    } else {
      draft.at(Double.isNaN(end) ? Double.NaN : start, null, CALENDAR, 0);
    }
  }

  /** From 1 June to 1 June is that day, and from 1 June to 30 June is that month. */
  private static boolean isLastDay(double start, double end, double offset) {
    return end == start
        || (end > start
            && startsMonth(start + offset)
            && startsMonth(end + offset + MeanPeriod.DAY.seconds()));
  }

  private static boolean startsMonth(double time) {
    CalendarDate date = CALENDAR.date(time);
    return date.day() == 1 && date.secondOfDay() == 0;
  }

  private Optional<RowTimes> instants() {
    Stamps stamps = stamps(roles.find("date"), roles.find("time"));
    if (stamps == null
        || (table.find("year").isPresent()
            && table.findAny(List.of("day", "doy")).isPresent()
            && TimeOfDay.isClock(table, stamps.date))) {
      return Optional.empty();
    }
    RowTimes whole = reader(stamps);
    TimeOfDay clock = TimeOfDay.find(table, stamps.date, roles::isFree);
    if (!clock.isPresent()
        || (period != null && period.seconds() % MeanPeriod.DAY.seconds() == 0)) {
      return Optional.of(whole);
    }
    TimeColumn dates = TimeColumn.of(table, stamps.date, OptionalInt.empty());
    RowTimes joined = local(dates::seconds, clock, stamps.zone, period);
    return Optional.of(
        (row, offset, draft) ->
            (stamps.isDateAlone(row) && Double.isNaN(dates.end(row)) ? joined : whole)
                .fill(row, offset, draft));
  }

  private RowTimes reader(Stamps stamps) {
    return (row, offset, draft) -> {
      double time = stamps.seconds(row, offset);
      double end = period == null ? stamps.in(offset).end(row) : Double.NaN;
      if (Double.isNaN(end)) {
        draft.at(time, period, CALENDAR, stamps.offset(offset));
      } else {
        draft.during(time, end);
      }
    };
  }

  private Optional<RowTimes> parts() {
    OptionalInt year = table.find("year");
    OptionalInt month = table.find("month");
    OptionalInt day = table.find("day");
    OptionalInt ofYear = roles.find("day_of_year");
    if (year.isPresent() && ofYear.isPresent() && (month.isEmpty() || day.isEmpty())) {
      TimeOfDay clock = TimeOfDay.find(table, ofYear.getAsInt(), roles::isFree);
      ToDoubleFunction<Row> dates = daysOfYear(year.getAsInt(), ofYear.getAsInt(), clock);
      return Optional.of(local(dates, clock, OptionalInt.empty(), period));
    }
    if (year.isPresent() && month.isPresent()) {
      TimeColumn dates = TimeColumn.ofParts(year.getAsInt(), month.getAsInt(), day);
      TimeOfDay clock =
          day.isEmpty() ? TimeOfDay.NONE : TimeOfDay.find(table, day.getAsInt(), roles::isFree);
      MeanPeriod mean = period == null && day.isEmpty() ? MeanPeriod.MONTH : period;
      return Optional.of(local(dates::seconds, clock, OptionalInt.empty(), mean));
    }
    boolean finer = table.names().stream().anyMatch(name -> WITHIN_YEAR.matcher(name).matches());
    return finer
        ? Optional.empty()
        : Optional.ofNullable(stamps(roles.find("year"), OptionalInt.empty())).map(this::reader);
  }

  /** Reads dates and times of day in the zone of the latter's heading, the dates' or the site. */
  private RowTimes local(
      ToDoubleFunction<Row> dates,
      TimeOfDay clock,
      OptionalInt ofDates,
      @Nullable MeanPeriod mean) {
    OptionalInt zone =
        IntStream.concat(clock.column().stream().flatMap(c -> zoneOf(c).stream()), ofDates.stream())
            .findFirst();
    Optional<LocalTimeWarning> doubt =
        clock.column().stream().mapToObj(c -> new LocalTimeWarning(roles, c, warnings)).findFirst();
    return (row, offset, draft) -> {
      double known = zone.isPresent() ? zone.getAsInt() : offset;
      if (Double.isNaN(known)) {
        doubt.ifPresent(LocalTimeWarning::assumedUtc);
        known = 0;
      }
      draft.at(dates.applyAsDouble(row) + clock.seconds(row) - known, mean, CALENDAR, known);
    };
  }

  /** A day's fraction is its time of day, unless other columns give that. */
  private static ToDoubleFunction<Row> daysOfYear(int yearColumn, int dayColumn, TimeOfDay clock) {
    return row -> {
      double year = row.value(yearColumn);
      double day = row.value(dayColumn);
      if (Double.isNaN(year + day)) {
        return Double.NaN;
      }
      if (year % 1 != 0 || year < 1000 || year > 9999) {
        throw row.error(yearColumn, "which is not a year of four digits", "Correct it.");
      }
      if (day < 1 || day > Year.of((int) year).length() + 1) {
        throw row.error(dayColumn, "which is not a day of that year", "Count days from 1.");
      }
      double days = (clock.isPresent() ? Math.floor(day) : day) - 1;
      return CALENDAR.seconds(new CalendarDate((int) year, 1, 1, 0))
          + Math.rint(days * MeanPeriod.DAY.seconds());
    };
  }

  private @Nullable Stamps stamps(OptionalInt date, OptionalInt time) {
    if (date.isPresent()) {
      return new Stamps(date.getAsInt(), time.equals(date) ? OptionalInt.empty() : time);
    }
    return time.isPresent() ? new Stamps(time.getAsInt(), OptionalInt.empty()) : null;
  }

  /** Returns the offset that a heading such as {@code time_utc} or {@code time (UTC+2)} states. */
  private OptionalInt zoneOf(int column) {
    if (roles.network().keepsUtc()) {
      return OptionalInt.of(0);
    }
    Matcher zone = ZONE.matcher(table.names().get(column) + " " + table.units(column));
    if (!zone.find()) {
      return OptionalInt.empty();
    }
    int seconds = 3600 * NumberUtils.toInt(zone.group(2)) + 60 * NumberUtils.toInt(zone.group(3));
    return OptionalInt.of("-".equals(zone.group(1)) ? -seconds : seconds);
  }

  /** A column of dates and perhaps one of times of day, read in the zone of each row's site. */
  private final class Stamps {
    private final int date;
    private final OptionalInt clock;
    private final OptionalInt zone;
    private final LocalTimeWarning doubt;
    private final Map<Integer, TimeColumn> byOffset = new HashMap<>();

    Stamps(int date, OptionalInt clock) {
      this.date = date;
      this.clock = clock;
      int last = clock.orElse(date);
      if (TimeUnits.resembles(table.units(date))) {
        throw new InputException(
            table.place(),
            Text.format(
                "%s is in %s, but a table must give dates.",
                table.names().get(date), table.units(date)),
            "Write the times like 2017-06-01T13:30Z, or give the records as NetCDF.");
      }
      this.zone = zoneOf(last);
      this.doubt = new LocalTimeWarning(roles, last, warnings);
    }

    double seconds(Row row, double ofSite) {
      TimeColumn column = in(ofSite);
      boolean unstated = doubt.isPending() && zone.isEmpty() && Double.isNaN(ofSite);
      if (unstated && !column.hasZone(row) && !isDateAlone(row)) {
        doubt.assumedUtc();
      }
      return column.seconds(row);
    }

    int offset(double ofSite) {
      return zone.orElse(Double.isNaN(ofSite) ? 0 : (int) ofSite);
    }

    TimeColumn in(double ofSite) {
      return byOffset.computeIfAbsent(
          offset(ofSite), offset -> TimeColumn.of(table, date, clock, offset));
    }

    boolean isDateAlone(Row row) {
      return clock.isEmpty() && row.text(date).length() <= DATE_ALONE;
    }
  }
}
