package dev.winnow.cf.series;

import dev.winnow.cf.time.Calendar;
import dev.winnow.cf.time.TimeUnits;
import dev.winnow.table.Row;
import dev.winnow.table.Table;
import dev.winnow.table.TimeColumn;
import dev.winnow.table.TimeOfDay;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The time columns of a model's text table, and how to read them.
 *
 * @param columns those columns, the one with the date or year first
 * @param start reads a row's time, in {@code units}
 * @param end reads the end of a row's interval, if a column gives it
 * @param period what a row's stamp names, where its columns settle that
 */
record TableClock(
    List<Integer> columns,
    ToDoubleFunction<Row> start,
    @Nullable ToDoubleFunction<Row> end,
    String units,
    @Nullable Period period) {
  static final String SECONDS = "seconds since 1970-01-01";

  private static final double SECONDS_IN_DAY = 86_400;
  private static final List<String> STARTS = List.of("timestamp_start", "time_start", "start_time");
  private static final List<String> ENDS = List.of("timestamp_end", "time_end", "end_time");
  private static final List<String> STAMPS =
      List.of("datetime", "date_time", "timestamp", "date", "time");
  private static final List<String> PARTS =
      List.of("year", "month", "day", "hour", "minute", "second");
  private static final List<String> DAYS_OF_YEAR = List.of("doy", "day_of_year", "day");

  /** The headings by which a series' header is told from a title. */
  static final List<String> HEADINGS =
      Stream.of(STARTS, ENDS, STAMPS, PARTS, DAYS_OF_YEAR).flatMap(List::stream).toList();

  /** The stretch of time that a stamp names. */
  enum Period {
    INSTANT,
    DAY,
    MONTH,
    YEAR;

    double end(double start) {
      return switch (this) {
        case INSTANT -> start;
        case DAY -> start + SECONDS_IN_DAY;
        case MONTH -> Calendar.PROLEPTIC_GREGORIAN.plusMonths(start, 1);
        case YEAR -> Calendar.PROLEPTIC_GREGORIAN.plusMonths(start, 12);
      };
    }
  }

  static Optional<TableClock> find(Table table) {
    OptionalInt first = table.findAny(STARTS);
    OptionalInt last = table.findAny(ENDS);
    if (first.isPresent() && last.isPresent()) {
      List<Integer> both = List.of(first.getAsInt(), last.getAsInt());
      return Optional.of(
          new TableClock(
              both, dates(table, both.get(0)), dates(table, both.get(1)), SECONDS, Period.INSTANT));
    }
    OptionalInt stamp = table.findAny(STAMPS);
    // Beside a year, a column named time may be only the time of day.
    boolean parts = table.find("year").isPresent() && stamp.equals(table.find("time"));
    if (stamp.isPresent() && (!parts || isCounted(table, stamp.getAsInt()))) {
      return Optional.of(stamped(table, stamp.getAsInt()));
    }
    return parts ? Optional.of(inParts(table)) : Optional.empty();
  }

  /** Returns what a row's stamp names: a date with no time of day names that day. */
  Period period(Row row) {
    if (period != null) {
      return period;
    }
    String text = row.text(columns.get(0));
    if (text.matches("\\d{4}")) {
      return Period.YEAR;
    }
    if (text.matches("\\d{6}|\\d{4}[-/.]\\w+|\\p{L}+[-/ ]\\d{4}")) {
      return Period.MONTH;
    }
    return text.matches("\\d{8}|[^\\W_]{1,9}([-/.:, ]+[^\\W_]{1,4}){2}")
        ? Period.DAY
        : Period.INSTANT;
  }

  private static boolean isCounted(Table table, int column) {
    return TimeUnits.resembles(table.units(column));
  }

  private static TableClock stamped(Table table, int column) {
    if (isCounted(table, column)) {
      String units = table.units(column);
      return new TableClock(List.of(column), row -> row.value(column), null, units, Period.INSTANT);
    }
    ToDoubleFunction<Row> day = dates(table, column);
    if (!table.find("date").equals(OptionalInt.of(column))) {
      return new TableClock(List.of(column), day, null, SECONDS, null);
    }
    OptionalInt time = table.find("time");
    if (time.isPresent()) {
      ToDoubleFunction<Row> spelled = TimeColumn.of(table, column, time)::seconds;
      return new TableClock(
          List.of(column, time.getAsInt()), spelled, null, SECONDS, Period.INSTANT);
    }
    TimeOfDay clock = TimeOfDay.find(table, column, other -> true);
    if (!clock.isPresent()) {
      return new TableClock(List.of(column), day, null, SECONDS, null);
    }
    // A date that has its own time of day makes the other columns repeats.
    return new TableClock(
        IntStream.concat(IntStream.of(column), clock.columns()).boxed().toList(),
        row -> day.applyAsDouble(row) + (row.text(column).contains(":") ? 0 : clock.seconds(row)),
        null,
        SECONDS,
        Period.INSTANT);
  }

  private static TableClock inParts(Table table) {
    int year = table.find("year").orElseThrow();
    int month = table.find("month").orElse(-1);
    int dayOfMonth = month < 0 ? -1 : table.find("day").orElse(-1);
    int day = dayOfMonth >= 0 ? dayOfMonth : table.findAny(DAYS_OF_YEAR).orElse(-1);
    TimeOfDay clock = timeOfDay(table, day < 0 ? year : day);
    int hour = clock.column().orElse(-1);
    ToDoubleFunction<Row> spelled = dates(table, Math.max(hour, 0));
    ToDoubleFunction<Row> time =
        row -> {
          if (hour >= 0 && (day < 0 || row.text(hour).matches(".*\\d{4}[-/ T].*"))) {
            return spelled.applyAsDouble(row);
          }
          int inYear = day >= 0 && dayOfMonth < 0 ? 1 : whole(row, month, 1, 12);
          LocalDate first = LocalDate.of(whole(row, year, -9998, 99_999), inYear, 1);
          int days = dayOfMonth < 0 ? first.lengthOfYear() : first.lengthOfMonth();
          double date = first.toEpochDay() + part(row, day, 1, Math.nextDown(days + 1.0)) - 1;
          return date * SECONDS_IN_DAY + clock.seconds(row);
        };
    Period dated = day >= 0 ? Period.DAY : month >= 0 ? Period.MONTH : Period.YEAR;
    List<Integer> columns =
        IntStream.concat(IntStream.of(year, month, day), clock.columns())
            .filter(column -> column >= 0)
            .boxed()
            .toList();
    return new TableClock(columns, time, null, SECONDS, hour >= 0 ? Period.INSTANT : dated);
  }

  /** Beside the parts of a date, a column of numbers named time holds hours. */
  private static TimeOfDay timeOfDay(Table table, int day) {
    TimeOfDay found = TimeOfDay.find(table, day, column -> true);
    return found.isPresent()
        ? found
        : new TimeOfDay(
            table.find("time"), found.minutes(), found.seconds(), OptionalInt.empty(), 0);
  }

  /** Reads one part of a date, which is at its least if the table has no column for it. */
  private static double part(Row row, int column, double least, double most) {
    double value = column < 0 ? least : row.number(column);
    if (value < least || value > most) {
      throw row.error(column, "which does not fit a Gregorian date", "Correct it.");
    }
    return value;
  }

  private static int whole(Row row, int column, int least, int most) {
    double value = part(row, column, least, most);
    if (value % 1 != 0) {
      throw row.error(column, "which is not a whole number", "Give a column of dates.");
    }
    return (int) value;
  }

  private static ToDoubleFunction<Row> dates(Table table, int column) {
    return TimeColumn.of(table, column, OptionalInt.empty())::seconds;
  }
}
