package dev.winnow.table;

import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Reads the time of each row, in seconds since 1970 UTC; NaN where it is missing. */
public final class TimeColumn {
  static final Timestamp MISSING = new Timestamp(Double.NaN, false);

  private final Function<Row, Timestamp> reader;
  private final double utcOffset;
  private @Nullable Row lastRow;
  private Timestamp last = MISSING;

  private TimeColumn(Function<Row, Timestamp> reader, double utcOffset) {
    this.reader = reader;
    this.utcOffset = utcOffset;
  }

  /** Reads a column of dates, with the time of day in it or in a second column. */
  public static TimeColumn of(Table table, int date, OptionalInt clock) {
    return of(table, date, clock, 0);
  }

  /** The same, where times that give no zone are so many seconds ahead of UTC. */
  public static TimeColumn of(Table table, int date, OptionalInt clock, double utcOffset) {
    return new TimeColumn(new TextTimes(table, date, clock)::read, utcOffset);
  }

  /** Reads the dates in columns of years, months and, if there is one, days. */
  public static TimeColumn ofParts(int year, int month, OptionalInt day) {
    int[] parts = IntStream.concat(IntStream.of(year, month), day.stream()).toArray();
    return new TimeColumn(row -> fromParts(row, parts), 0);
  }

  private static Timestamp fromParts(Row row, int[] parts) {
    int[] values = new int[parts.length];
    for (int p = 0; p < parts.length; p++) {
      double value = row.value(parts[p]);
      if (Double.isNaN(value)) {
        return MISSING;
      }
      if (value % 1 != 0) {
        throw row.error(parts[p], "which does not fit a date", "Correct it.");
      }
      values[p] = (int) value;
    }
    try {
      return parts.length == 2
          ? Timestamp.ofMonth(values[0], values[1])
          : new Timestamp(Timestamp.midnight(values[0], values[1], values[2]), false);
    } catch (CellException e) {
      throw row.error(parts[parts.length - 1], e);
    }
  }

  /**
   * Returns the seconds since midnight of a cell such as 06:30, or NaN if it is missing.
   *
   * @param digits 4 or 6 if the column holds hhmm or hhmmss as one number, such as 630; else 0
   */
  static double sinceMidnight(Row row, int column, int digits) {
    if (row.isMissing(column)) {
      return Double.NaN;
    }
    // As a number, 0030 has lost its zeros.
    String clock = StringUtils.leftPad(row.text(column), digits, '0');
    try {
      return new Timestamp(0, false).plus(clock).seconds();
    } catch (CellException e) {
      throw row.error(column, e);
    }
  }

  /** Returns the row's time; for a bare month or year, its start. */
  public double seconds(Row row) {
    return read(row).seconds() - (hasZone(row) ? 0 : utcOffset);
  }

  /** Returns the end of a bare month or year, and NaN for any other time. */
  public double end(Row row) {
    return read(row).end() - utcOffset;
  }

  /** Returns whether the row's time says which zone it is in. */
  public boolean hasZone(Row row) {
    return read(row).hasZone();
  }

  private Timestamp read(Row row) {
    if (!row.equals(lastRow)) {
      last = reader.apply(row);
      lastRow = row;
    }
    return last;
  }
}
