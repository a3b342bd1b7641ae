package dev.winnow.cf.time;

import dev.winnow.study.MeanPeriod;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Dates written as whole numbers with no epoch, such as 20010201. Their length tells the form. */
public enum DigitDates {
  YEAR_MONTH(6, MeanPeriod.MONTH),
  YEAR_DAY(7, MeanPeriod.DAY),
  DATE(8, MeanPeriod.DAY),
  DATE_HOUR(10, null),
  DATE_MINUTE(12, null),
  DATE_SECOND(14, null);

  private final int digits;

  @SuppressWarnings("ImmutableEnumChecker") // A record of two numbers is immutable.
  private final @Nullable MeanPeriod period;

  DigitDates(int digits, @Nullable MeanPeriod period) {
    this.digits = digits;
    this.period = period;
  }

  /** Returns whether a variable with these units may hold such dates. */
  public static boolean mayHave(String units) {
    return units.matches("(?i)|1|-|none|<?y{4}[-a-z]*>?");
  }

  /**
   * Returns the form of some numbers: the one that their units spell, such as {@code YYYYMMDD}, or
   * else the one in which they are all dates of the years 1000 to 2999.
   */
  public static Optional<DigitDates> of(String units, double[] numbers, Calendar calendar) {
    String spelled =
        units.toLowerCase(Locale.ROOT).startsWith("yyyy") ? units.replace("-", "") : "";
    return Stream.of(values())
        .filter(form -> spelled.isEmpty() || form.digits == spelled.length())
        .filter(
            form ->
                Arrays.stream(numbers)
                    .filter(Double::isFinite)
                    .allMatch(
                        number ->
                            (!spelled.isEmpty() || form.hasUsualYear(number))
                                && !Double.isNaN(form.seconds(number, calendar))))
        .findFirst();
  }

  /** Returns the day or month that a date names, unless it has a time of day. */
  public @Nullable MeanPeriod period() {
    return period;
  }

  /** Returns the seconds since 1970, or NaN for a number that is no such date. */
  public double seconds(double number, Calendar calendar) {
    if (!(number > 0 && number < Math.pow(10, digits) && number == Math.rint(number))) {
      return Double.NaN;
    }
    try {
      if (this == YEAR_DAY) {
        double start = calendar.seconds(new CalendarDate((int) number / 1000, 1, 1, 0));
        double time = start + (number % 1000 - 1) * Calendar.DAY;
        return time >= start && time < calendar.plusMonths(start, 12) ? time : Double.NaN;
      }
      long full =
          (long) (number * Math.pow(10, 14 - digits)) + (this == YEAR_MONTH ? 1_000_000 : 0);
      int date = (int) (full / 1_000_000);
      CalendarDate midnight = new CalendarDate(date / 10_000, date / 100 % 100, date % 100, 0);
      return calendar.seconds(midnight) + clock((int) (full % 1_000_000));
    } catch (IllegalArgumentException noSuchDate) {
      return Double.NaN;
    }
  }

  /** Returns the seconds after midnight at a time written as HHMMSS, or NaN. */
  public static double clock(int hhmmss) {
    int minutes = hhmmss / 100 % 100;
    int seconds = hhmmss % 100;
    return hhmmss < 0 || hhmmss > 240_000 || minutes > 59 || seconds > 59
        ? Double.NaN
        : 3600 * (hhmmss / 10_000) + 60 * minutes + seconds;
  }

  private boolean hasUsualYear(double number) {
    double year = number / Math.pow(10, digits - 4);
    return year >= 1000 && year < 3000;
  }
}
