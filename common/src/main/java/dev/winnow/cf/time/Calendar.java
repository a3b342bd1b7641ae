package dev.winnow.cf.time;

import static java.lang.Math.floorDiv;
import static java.lang.Math.floorMod;

import dev.winnow.base.Text;
import dev.winnow.study.MeanPeriod;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * The calendars of the CF conventions. Each counts seconds from its own 1970-01-01 00:00, has no
 * leap seconds, and has a year 0.
 */
public enum Calendar {
  /** Julian until 1582-10-04, and Gregorian from the next day, which is 1582-10-15. */
  STANDARD(365.2425, "standard", "gregorian"),
  PROLEPTIC_GREGORIAN(
      365.2425, "proleptic_gregorian", "proleptic", "gregorian_proleptic", "iso8601"),
  JULIAN(365.25, "julian"),
  NO_LEAP(365, "noleap", "365", "gregorian_noleap", "no_leap_year"),
  ALL_LEAP(366, "all_leap", "366"),
  DAY_360(360, "360_day", "360", "thirty_day_months", "uniform30day");

  public static final double DAY = 86_400;

  static final double MEAN_MONTH = 365.2425 / 12 * DAY;

  /** The most seconds from 1970 that have a date: about a billion years. */
  static final double LIMIT = 3e16;

  private static final int[] DAYS_BEFORE = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334};
  private static final long REFORM_MONTH = months(1582, 10);
  private static final int LAST_JULIAN_DAY = 4;
  private static final int SKIPPED_DAYS = 10;
  private static final int JULIAN_LAG_IN_1970 = 13;

  private final double daysPerYear;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> names;

  Calendar(double daysPerYear, String... names) {
    this.daysPerYear = daysPerYear;
    this.names = List.of(names);
  }

  /**
   * Returns the calendar with this name in CF or in a model, in any letter case and punctuation.
   *
   * @throws IllegalArgumentException if there is none
   */
  public static Calendar named(String cfName) {
    String name = plain(cfName);
    return Arrays.stream(values())
        .filter(calendar -> calendar.names.stream().map(Calendar::plain).anyMatch(name::equals))
        .findFirst()
        .orElseThrow(
            () -> new IllegalArgumentException(Text.quoted(cfName) + " is not a CF calendar"));
  }

  /** Spells 360_day, 360-days and 360d alike. */
  private static String plain(String name) {
    return name.toLowerCase(Locale.ROOT)
        .replaceAll("[-_\\s]", "")
        .replaceFirst("^(36\\d)d(ays?)?$", "$1");
  }

  public String cfName() {
    return names.get(0);
  }

  /** Returns the date at a time. */
  public CalendarDate date(double secondsSince1970) {
    long month = monthAt(secondsSince1970);
    long days = (long) Math.floor(secondsSince1970 / DAY);
    int day = (int) (days - firstDay(month)) + 1;
    if (isReform(month) && day > LAST_JULIAN_DAY) {
      day += SKIPPED_DAYS;
    }
    return new CalendarDate(
        (int) floorDiv(month, 12), floorMod(month, 12) + 1, day, secondsSince1970 - days * DAY);
  }

  /**
   * Returns the seconds since 1970 at a date.
   *
   * @throws IllegalArgumentException if this calendar has no such date
   */
  public double seconds(CalendarDate date) {
    long month = months(date.year(), date.month());
    boolean afterSkip = isReform(month) && date.day() > LAST_JULIAN_DAY;
    int day = afterSkip ? date.day() - SKIPPED_DAYS : date.day();
    if (date.month() < 1
        || date.month() > 12
        || day <= (afterSkip ? LAST_JULIAN_DAY : 0)
        || day > length(month)) {
      throw new IllegalArgumentException("the " + cfName() + " calendar has no " + date);
    }
    return (firstDay(month) + day - 1) * DAY + date.secondOfDay();
  }

  /**
   * Returns the same date and time of day in another calendar. A day that it lacks, such as 29
   * February, takes the one before. To or from months of 30 days, the day is the one whose share of
   * the month holds this day's noon.
   */
  public double translate(double seconds, Calendar other) {
    if (agreesWith(other, seconds)) {
      return seconds;
    }
    long month = monthAt(seconds);
    CalendarDate date = date(seconds);
    long index;
    if (this == DAY_360 || other == DAY_360) {
      double noon = Math.floor(seconds / DAY) - firstDay(month) + 0.5;
      index = (long) (noon * other.length(month) / length(month));
    } else if (other.isReform(month) && date.day() > LAST_JULIAN_DAY) {
      index = Math.max(LAST_JULIAN_DAY, date.day() - SKIPPED_DAYS) - 1L;
    } else {
      index = Math.min(date.day(), other.length(month)) - 1L;
    }
    return (other.firstDay(month) + index) * DAY + date.secondOfDay();
  }

  /**
   * Returns where an interval ends in another calendar. One of a day or less keeps its length. A
   * longer one ends with its last day, and whole months and years stay whole.
   */
  public double translateEnd(double start, double end, Calendar other) {
    if (agreesWith(other, start)) {
      return end;
    }
    if (end - start <= DAY) {
      return translate(start, other) + (end - start);
    }
    return end % DAY == 0 && !startsMonth(end)
        ? translate(end - DAY, other) + DAY
        : translate(end, other);
  }

  /**
   * Returns the time in another calendar with the same year, month and share of that month. It
   * keeps times in order, for an axis or a trend, but moves the time of day.
   */
  public double stretch(double seconds, Calendar other) {
    if (agreesWith(other, seconds)) {
      return seconds;
    }
    long month = monthAt(seconds);
    double elapsed = seconds - firstDay(month) * DAY;
    // Multiplying first keeps a time exact wherever the answer is a whole number of seconds.
    return other.firstDay(month) * DAY + elapsed * other.length(month) / length(month);
  }

  /**
   * Returns the time some calendar months later: the same day, or the last of a shorter month. A
   * fraction is of the time from one such step to the next.
   */
  public double plusMonths(double seconds, double months) {
    long month = monthAt(seconds);
    double elapsed = seconds - firstDay(month) * DAY;
    long whole = (long) Math.floor(months);
    double from = into(month + whole, elapsed);
    return from + (months - whole) * (into(month + whole + 1, elapsed) - from);
  }

  /** Returns the start of the day, month or other period that holds a time. */
  public double startOf(MeanPeriod period, double seconds) {
    if (period.months() == 0) {
      return Math.floor(seconds / period.seconds()) * period.seconds();
    }
    return firstDay(floorDiv(monthAt(seconds), period.months()) * period.months()) * DAY;
  }

  /** Returns the calendar months from 1970 to a time, with the share of its own month. */
  double months(double seconds) {
    long month = monthAt(seconds);
    return (month - months(1970, 1)) + (seconds / DAY - firstDay(month)) / length(month);
  }

  /** Returns whether a time is the midnight with which a month starts. */
  public boolean startsMonth(double seconds) {
    return startOf(MeanPeriod.MONTH, seconds) == seconds;
  }

  /** Returns whether a time is the same number of seconds from 1970 in another calendar. */
  private boolean agreesWith(Calendar other, double seconds) {
    return other == this || (isGregorian() && other.isGregorian() && isSince1970(seconds));
  }

  private boolean isGregorian() {
    return this == STANDARD || this == PROLEPTIC_GREGORIAN;
  }

  private static boolean isSince1970(double seconds) {
    return seconds > 0 && seconds <= LIMIT;
  }

  private double into(long month, double elapsed) {
    double day = Math.min(Math.floor(elapsed / DAY), length(month) - 1);
    return (firstDay(month) + day) * DAY + elapsed % DAY;
  }

  private static long months(long year, int month) {
    return 12 * year + month - 1;
  }

  private boolean isReform(long month) {
    return this == STANDARD && month == REFORM_MONTH;
  }

  private int length(long month) {
    return (int) (firstDay(month + 1) - firstDay(month));
  }

  /** Returns the month, counted from January of year 0, that holds a time. */
  private long monthAt(double seconds) {
    if (!(Math.abs(seconds) <= LIMIT)) {
      throw new IllegalArgumentException("no date lies " + seconds + " seconds from 1970");
    }
    long day = (long) Math.floor(seconds / DAY);
    double year = this == STANDARD && seconds < 0 ? JULIAN.daysPerYear : daysPerYear;
    long month = months(1970, 1) + (long) Math.floor(12 * (day / year));
    while (firstDay(month) > day) {
      month--;
    }
    while (firstDay(month + 1) <= day) {
      month++;
    }
    return month;
  }

  /** Returns the day, counted from 1970-01-01, on which a month starts. */
  private long firstDay(long month) {
    long year = floorDiv(month, 12);
    int inYear = floorMod(month, 12);
    long common = 365 * (year - 1970) + DAYS_BEFORE[inYear];
    long lastFebruary = inYear < 2 ? year - 1 : year;
    return switch (this) {
      case NO_LEAP -> common;
      case ALL_LEAP -> common + lastFebruary - 1969;
      case JULIAN -> common + floorDiv(lastFebruary, 4) - 1969 / 4;
      case PROLEPTIC_GREGORIAN -> common + leapYears(lastFebruary) - leapYears(1969);
      case DAY_360 -> 30 * (month - months(1970, 1));
      case STANDARD ->
          month > REFORM_MONTH
              ? PROLEPTIC_GREGORIAN.firstDay(month)
              : JULIAN.firstDay(month) + JULIAN_LAG_IN_1970;
    };
  }

  private static long leapYears(long through) {
    return floorDiv(through, 4) - floorDiv(through, 100) + floorDiv(through, 400);
  }
}
