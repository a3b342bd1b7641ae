package dev.winnow.metric;

import dev.winnow.cf.time.Calendar;
import dev.winnow.cf.time.CalendarDate;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One group's output, and the count of the records behind it.
 *
 * @param records how many records the group has
 * @param withoutError how many of them lack the error that others in their set carry
 * @param severalYears whether its error includes a spread across years
 * @param yearStart for an output that is a day, the calendar and the year from which it counts
 */
public record GroupResult(
    Output output,
    long records,
    long withoutError,
    boolean severalYears,
    @Nullable YearStart yearStart)
    implements Serializable {
  /** The year from whose start an output's days count, with its first as day 1. */
  record YearStart(Calendar calendar, int year) implements Serializable {
    /** Returns the time of a day, in seconds since 1970 of another calendar. */
    double seconds(double day, Calendar other) {
      double own = calendar.seconds(new CalendarDate(year, 1, 1, 0)) + (day - 1) * Calendar.DAY;
      return Double.isNaN(own) ? own : calendar.translate(own, other);
    }
  }

  boolean hasGap() {
    return Double.isNaN(output.observed())
        || Arrays.stream(output.values()).anyMatch(Double::isNaN);
  }
}
