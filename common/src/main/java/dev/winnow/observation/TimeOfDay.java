package dev.winnow.observation;

import dev.winnow.table.Row;
import dev.winnow.table.Table;
import dev.winnow.table.TimeColumn;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * The columns that hold the time of day where a table's dates have none: hours, minutes and
 * seconds, or a clock such as 06:30 or 0630.
 */
record TimeOfDay(
    OptionalInt hours,
    OptionalInt minutes,
    OptionalInt seconds,
    OptionalInt clock,
    boolean packed) {
  static final TimeOfDay NONE =
      new TimeOfDay(
          OptionalInt.empty(),
          OptionalInt.empty(),
          OptionalInt.empty(),
          OptionalInt.empty(),
          false);

  private static final List<String> CLOCKS =
      List.of("time", "time_of_day", "timeofday", "hh:mm", "hh:mm:ss");

  private static final String HOURS = "([01]?\\d|2[0-4])(\\.(0*|50*|25|75))?";

  /** So many rows show what a column holds. */
  private static final int SAMPLED = 100;

  /** Finds them, given the column of dates or days. */
  static TimeOfDay find(TableRoles roles, int day) {
    Table table = roles.table();
    OptionalInt hours = table.findAny(List.of("hour", "hour_utc", "hour_of_day"));
    if (hours.isEmpty()) {
      // HR is also heterotrophic respiration, or a relative humidity.
      hours = after(roles, OptionalInt.of(day), "hr", "hh", "hours");
      hours = hours.stream().filter(column -> holds(table, column, HOURS)).findFirst();
    }
    OptionalInt minutes = table.find("minute");
    if (minutes.isEmpty() && table.find("max").isEmpty()) {
      minutes = after(roles, hours, "min", "mins", "minutes", "mn", "mi");
    }
    OptionalInt seconds = table.find("second");
    if (seconds.isEmpty()) {
      seconds = after(roles, minutes, "sec", "secs", "seconds", "ss");
    }
    OptionalInt clock =
        CLOCKS.stream()
            .flatMapToInt(name -> table.find(name).stream())
            .filter(column -> isClock(table, column))
            .findFirst();
    OptionalInt packed = table.find("hhmm");
    return new TimeOfDay(
        hours, minutes, seconds, packed.isPresent() ? packed : clock, packed.isPresent());
  }

  /** Returns whether a column holds times of day with no dates. */
  static boolean isClock(Table table, int column) {
    return holds(table, column, "\\d\\d?:\\d\\d(:\\d\\d(\\.\\d*)?)?( ?[AaPp][Mm])?");
  }

  /** Returns the next column, if it has one of these names. */
  private static OptionalInt after(TableRoles roles, OptionalInt column, String... names) {
    Table table = roles.table();
    return column.stream()
        .map(before -> before + 1)
        .filter(next -> next < table.names().size() && roles.isFree(next))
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

  boolean isPresent() {
    return hours.isPresent() || clock.isPresent();
  }

  /** Returns the column whose heading would name the zone. */
  OptionalInt column() {
    return IntStream.concat(hours.stream(), clock.stream()).findFirst();
  }

  /** Returns a row's seconds since midnight, or NaN if they are missing. */
  double seconds(Row row) {
    if (hours.isEmpty()) {
      return clock.isEmpty() ? 0 : TimeColumn.sinceMidnight(row, clock.getAsInt(), packed);
    }
    if (row.text(hours).contains(":")) {
      return TimeColumn.sinceMidnight(row, hours.getAsInt(), false);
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
