package dev.winnow.table;

import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The columns that hold the time of day where a table's dates have none: hours, minutes and
 * seconds, or a clock such as 06:30 or 0630.
 *
 * @param digits how many the clock has if it is one number, as 0630 is; otherwise 0
 */
public record TimeOfDay(
    OptionalInt hours, OptionalInt minutes, OptionalInt seconds, OptionalInt clock, int digits) {
  public static final TimeOfDay NONE =
      new TimeOfDay(
          OptionalInt.empty(), OptionalInt.empty(), OptionalInt.empty(), OptionalInt.empty(), 0);

  private static final List<String> CLOCKS =
      List.of("time", "time_of_day", "timeofday", "hh:mm", "hh:mm:ss");

  private static final String HOURS = "([01]?\\d|2[0-4])(\\.(0*|50*|25|75))?";

  /** So many rows show what a column holds. */
  private static final int SAMPLED = 100;

  /** Finds them, given the column of dates or days and which columns have no other role. */
  public static TimeOfDay find(Table table, int day, IntPredicate isFree) {
    OptionalInt hours = table.findAny(List.of("hour", "hour_utc", "hour_of_day"));
    if (hours.isEmpty()) {
      // HR is also heterotrophic respiration, or a relative humidity.
      hours = after(table, isFree, OptionalInt.of(day), "hr", "hh", "hours");
      hours = hours.stream().filter(column -> holds(table, column, HOURS)).findFirst();
    }
    OptionalInt minutes = table.find("minute");
    if (minutes.isEmpty() && table.find("max").isEmpty()) {
      minutes = after(table, isFree, hours, "min", "mins", "minutes", "mn", "mi");
    }
    OptionalInt seconds = table.find("second");
    if (seconds.isEmpty()) {
      seconds = after(table, isFree, minutes, "sec", "secs", "seconds", "ss");
    }
    OptionalInt clock =
        CLOCKS.stream()
            .flatMapToInt(name -> table.find(name).stream())
            .filter(column -> isClock(table, column))
            .findFirst();
    OptionalInt packed = table.findAny(List.of("hhmm", "hhmmss"));
    int digits = packed.isPresent() ? table.bareName(packed.getAsInt()).length() : 0;
    return new TimeOfDay(hours, minutes, seconds, packed.isPresent() ? packed : clock, digits);
  }

  /** Returns whether a column holds times of day with no dates. */
  public static boolean isClock(Table table, int column) {
    return holds(table, column, "\\d\\d?:\\d\\d(:\\d\\d(\\.\\d*)?)?( ?[AaPp][Mm])?");
  }

  /** Returns the next column, if it has one of these names. */
  private static OptionalInt after(
      Table table, IntPredicate isFree, OptionalInt column, String... names) {
    return column.stream()
        .map(before -> before + 1)
        .filter(next -> next < table.names().size() && isFree.test(next))
        .filter(next -> List.of(names).contains(table.bareName(next)))
        .findFirst();
  }

  private static boolean holds(Table table, int column, String pattern) {
    boolean[] fits = {true};
    int[] rows = {0};
    table.forEachWhile(
        row -> {
          fits[0] = row.isMissing(column) || row.text(column).matches(pattern);
          return fits[0] && ++rows[0] < SAMPLED;
        });
    return fits[0];
  }

  public boolean isPresent() {
    return hours.isPresent() || clock.isPresent();
  }

  /** Returns every column that it reads. */
  public IntStream columns() {
    return (hours.isPresent() ? Stream.of(hours, minutes, seconds) : Stream.of(clock))
        .flatMapToInt(OptionalInt::stream);
  }

  /** Returns the column whose heading would name the zone. */
  public OptionalInt column() {
    return IntStream.concat(hours.stream(), clock.stream()).findFirst();
  }

  /** Returns a row's seconds since midnight, or NaN if they are missing. */
  public double seconds(Row row) {
    if (hours.isEmpty()) {
      return clock.isEmpty() ? 0 : TimeColumn.sinceMidnight(row, clock.getAsInt(), digits);
    }
    if (row.text(hours).contains(":")) {
      return TimeColumn.sinceMidnight(row, hours.getAsInt(), 0);
    }
    return Math.rint(3600 * part(row, hours, 24) + 60 * part(row, minutes, 60))
        + part(row, seconds, 60);
  }

  private static double part(Row row, OptionalInt column, int most) {
    double value = column.isPresent() ? row.value(column.getAsInt()) : 0;
    if (value < 0 || value > most) {
      throw row.error(column.getAsInt(), "which does not fit a time of day", "Correct it.");
    }
    return value;
  }
}
