package dev.winnow.cf.time;

import dev.winnow.base.Text;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Units such as {@code days since 2000-01-01}, in a calendar.
 *
 * @param calendar the calendar of the epoch
 * @param count what the numbers count
 * @param unit the seconds or months in one unit
 * @param epoch the seconds from 1970 to time zero
 */
public record TimeUnits(Calendar calendar, Count count, double unit, double epoch) {
  private static final Pattern FORM =
      Pattern.compile("(?<unit>[a-z_ ]+?) +(since|after|from) +(?<epoch>.+)");

  /** What the numbers of a time variable count. */
  public enum Count {
    SECONDS,
    /** Calendar months, whatever their lengths. */
    MONTHS,
    /** Nothing: their digits spell a day, and their fraction is of that day. */
    DAY_DIGITS,
    /** Nothing: their digits spell a month, and their fraction is of that month. */
    MONTH_DIGITS
  }

  /** Returns whether these are units of time on some calendar, readable or not. */
  public static boolean resembles(String units) {
    return units.toLowerCase(Locale.ROOT).matches("(?s).*( since | as %y|s (after|from) +\\d+-).*");
  }

  /**
   * Parses a {@code units} attribute.
   *
   * @throws IllegalArgumentException with the reason, if it has no one clear meaning
   */
  public static TimeUnits parse(String units, Calendar calendar) {
    String text = units.strip().toLowerCase(Locale.ROOT);
    return switch (text.replace(".%f", "")) {
      case "day as %y%m%d" -> new TimeUnits(calendar, Count.DAY_DIGITS, 1, 0);
      case "month as %y%m" -> new TimeUnits(calendar, Count.MONTH_DIGITS, 1, 0);
      case "year as %y" -> parse("years since 0-1-1", calendar);
      default -> counted(text, calendar);
    };
  }

  /**
   * Returns the seconds since 1970 at a date that is spelled out, as WRF's are.
   *
   * @throws IllegalArgumentException with the reason, if it is no date of the calendar
   */
  public static double spelled(String date, Calendar calendar) {
    return Epoch.parse(date, calendar);
  }

  /**
   * Returns the seconds since 1970, or NaN for a value that is no time. They are rounded to the
   * millisecond, so that an hour stored as a fraction of a day falls on the hour.
   */
  public double seconds(double value) {
    double seconds = count == Count.SECONDS ? epoch + value * unit : onCalendar(value);
    double whole = Math.floor(seconds);
    return Math.abs(seconds) <= Calendar.LIMIT
        ? whole + Math.rint((seconds - whole) * 1000) / 1000
        : Double.NaN;
  }

  /** Returns the calendar months in one unit, or zero if it is not made of months. */
  public int months() {
    return count == Count.MONTHS || count == Count.MONTH_DIGITS ? (int) unit : 0;
  }

  /** Returns about how many seconds one count lasts. */
  double secondsPerCount() {
    return switch (count) {
      case SECONDS -> unit;
      case MONTHS, MONTH_DIGITS -> unit * Calendar.MEAN_MONTH;
      case DAY_DIGITS -> Calendar.DAY;
    };
  }

  private double onCalendar(double value) {
    if (!(Math.abs(value) < Integer.MAX_VALUE)) {
      return Double.NaN;
    }
    if (count == Count.MONTHS) {
      // A twelfth of a year has no exact binary form.
      double months = value * unit;
      double whole = Math.rint(months);
      return calendar.plusMonths(epoch, Math.abs(months - whole) < 1e-8 ? whole : months);
    }
    int digits = (int) Math.abs(value);
    double fraction = Math.abs(value) - digits;
    int day = count == Count.DAY_DIGITS ? digits : 100 * Math.min(digits, 20_000_000) + 1;
    int year = (value < 0 ? -day : day) / 10_000;
    try {
      double start = calendar.seconds(new CalendarDate(year, day / 100 % 100, day % 100, 0));
      // Eight digits of date leave too few for a fraction of a second.
      return Math.rint(
          count == Count.DAY_DIGITS
              ? start + fraction * Calendar.DAY
              : calendar.plusMonths(start, fraction));
    } catch (IllegalArgumentException e) {
      return Double.NaN;
    }
  }

  private static TimeUnits counted(String units, Calendar calendar) {
    Matcher form = FORM.matcher(units);
    if (!form.matches()) {
      throw new IllegalArgumentException(Text.quoted(units) + " is not a unit since a date");
    }
    double epoch = Epoch.parse(form.group("epoch"), calendar);
    String unit = form.group("unit").replaceFirst("^calendar[ _]", "");
    return switch (unit) {
      case "months", "month", "mon" -> new TimeUnits(calendar, Count.MONTHS, 1, epoch);
      case "years", "year", "yrs", "yr" -> new TimeUnits(calendar, Count.MONTHS, 12, epoch);
      default -> new TimeUnits(calendar, Count.SECONDS, length(unit), epoch);
    };
  }

  private static double length(String unit) {
    return switch (unit) {
      case "common_years", "common_year" -> 365 * Calendar.DAY;
      case "weeks", "week" -> 7 * Calendar.DAY;
      case "days", "day", "d" -> Calendar.DAY;
      case "hours", "hour", "hrs", "hr", "h" -> 3600;
      case "minutes", "minute", "mins", "min" -> 60;
      case "seconds", "second", "secs", "sec", "s" -> 1;
      case "milliseconds", "millisecond", "msec", "ms" -> 1e-3;
      case "microseconds", "microsecond", "us" -> 1e-6;
      case "nanoseconds", "nanosecond", "ns" -> 1e-9;
      default -> throw new IllegalArgumentException(Text.quoted(unit) + " is not a unit of time");
    };
  }
}
