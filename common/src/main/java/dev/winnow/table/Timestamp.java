package dev.winnow.table;

import dev.winnow.study.TableFormat.DateOrder;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.Month;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A date and time as a table spells it, in the proleptic Gregorian calendar.
 *
 * @param seconds since 1970-01-01 00:00, in UTC if it has a zone
 * @param hasZone whether it gave its zone
 * @param end for a bare month or year, the start of the next; otherwise NaN
 */
record Timestamp(double seconds, boolean hasZone, double end) {
  static final int DAY = 86_400;
  private static final int HOUR = 3_600;

  private static final String ISO = "0000-00-00T00:00:00";
  private static final String CLOCK =
      "(?<hour>\\d{1,2})(?::?(?<minute>\\d{2})(?::?(?<second>\\d{2}(?:[.,]\\d+)?))?)?"
          + " ?(?<half>[AP]M)? ?(?<zone>Z|UTC|GMT|(?:UTC|GMT)?[-+]\\d{1,2}(?::?\\d{2})?)?";
  private static final String THEN_CLOCK = "(?:(?:T|_|,? +)" + CLOCK + "|Z)?";
  private static final Pattern CLOCK_ALONE = Pattern.compile(CLOCK);
  private static final Pattern YEAR_FIRST =
      Pattern.compile(
          "(?<year>\\d{4})[-/.:](?<month>\\d{1,2}|[A-Z]{3,9})(?:[-/.:](?<day>\\d{1,2}))?"
              + THEN_CLOCK);
  private static final Pattern COMPACT =
      Pattern.compile("(?<year>\\d{4})(?<month>\\d{2})(?<day>\\d{2})(?:[T_ ]?" + CLOCK + ")?");
  private static final Pattern YEAR_LAST =
      Pattern.compile(
          "(?<one>\\d{1,2})[-/.:] ?(?<two>\\d{1,2})[-/.:] ?(?<year>\\d{4})" + THEN_CLOCK);
  private static final String WEEKDAY = "(?:(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*,? )?";
  private static final Pattern DAY_THEN_NAME =
      Pattern.compile(
          WEEKDAY
              + "(?:(?<day>\\d{1,2})(?:ST|ND|RD|TH|\\.)?[-/ ]?)?(?<month>[A-Z]{3,9})\\.?,?[-/"
              + " ]?(?<year>\\d{4})"
              + THEN_CLOCK);
  private static final Pattern NAME_THEN_DAY =
      Pattern.compile(
          WEEKDAY
              + "(?<month>[A-Z]{3,9})\\.?[-/ ](?<day>\\d{1,2})(?:ST|ND|RD|TH)?,?[-/"
              + " ](?<year>\\d{4})"
              + THEN_CLOCK);
  private static final Pattern[] UNAMBIGUOUS = {YEAR_FIRST, COMPACT, DAY_THEN_NAME, NAME_THEN_DAY};

  Timestamp(double seconds, boolean hasZone) {
    this(seconds, hasZone, Double.NaN);
  }

  @Override
  public String toString() {
    return Instant.ofEpochMilli(Math.round(1000 * seconds)).toString();
  }

  /** Reads a date with or without a time; {@code order} is asked only if the text needs it. */
  static Timestamp parse(String cell, Supplier<DateOrder> order) throws CellException {
    Timestamp usual = isoWithoutOffset(cell);
    if (usual != null) {
      return usual;
    }
    String text = evened(cell);
    if (text.matches("\\d{4}")) {
      int year = Integer.parseInt(text);
      return new Timestamp(midnight(year, 1, 1), false, midnight(year + 1, 1, 1));
    }
    for (Pattern pattern : UNAMBIGUOUS) {
      Matcher date = pattern.matcher(text);
      if (date.matches()) {
        return date.group("day") == null
            ? ofMonth(whole(date.group("year"), 0), month(date.group("month")))
            : of(date, month(date.group("month")), whole(date.group("day"), 1));
      }
    }
    Matcher date = YEAR_LAST.matcher(text);
    if (!date.matches()) {
      throw unreadable();
    }
    int one = whole(date.group("one"), 0);
    int two = whole(date.group("two"), 0);
    DateOrder known = one == two ? DateOrder.DAY_FIRST : order.get();
    if (known == DateOrder.DETECT) {
      throw new CellException(
          "and no row shows whether the day or the month comes first",
          "Set tables.dates to day-first or month-first in the study.");
    }
    return known == DateOrder.DAY_FIRST ? of(date, two, one) : of(date, one, two);
  }

  /** Reads 2017-06-01T13:30:00, the spelling of most large tables, without a regular expression. */
  private static @Nullable Timestamp isoWithoutOffset(String cell) throws CellException {
    boolean zulu = cell.endsWith("Z");
    int length = cell.length() - (zulu ? 1 : 0);
    if (length != 10 && length != 16 && length != ISO.length()) {
      return null;
    }
    int[] fields = new int[6];
    for (int i = 0, field = 0; i < length; i++) {
      char c = cell.charAt(i);
      if (ISO.charAt(i) == '0' && c >= '0' && c <= '9') {
        fields[field] = 10 * fields[field] + c - '0';
      } else if (c == ISO.charAt(i) || (i == 10 && c == ' ')) {
        field++;
      } else {
        return null;
      }
    }
    return fields[3] > 23 || fields[4] > 59 || fields[5] > 59
        ? null
        : new Timestamp(
            midnight(fields[0], fields[1], fields[2])
                + fields[3] * HOUR
                + fields[4] * 60
                + fields[5],
            zulu);
  }

  static Timestamp ofMonth(int year, int month) throws CellException {
    return new Timestamp(
        midnight(year, month, 1), false, midnight(year + month / 12, month % 12 + 1, 1));
  }

  /** Returns the order of day and month that this cell proves, if it does. */
  static DateOrder evidence(String cell) {
    Matcher date = YEAR_LAST.matcher(evened(cell));
    if (!date.matches()) {
      return DateOrder.DETECT;
    }
    if (whole(date.group("two"), 0) > 12) {
      return DateOrder.MONTH_FIRST;
    }
    return whole(date.group("one"), 0) > 12 ? DateOrder.DAY_FIRST : DateOrder.DETECT;
  }

  /** Returns this midnight plus a time of day from another cell. */
  Timestamp plus(String cell) throws CellException {
    Matcher clock = CLOCK_ALONE.matcher(evened(cell));
    if (!clock.matches()) {
      throw new CellException("which is not a time of day", "Write it like 13:30:00.");
    }
    return new Timestamp(seconds + secondsOfDay(clock), clock.group("zone") != null);
  }

  /** Returns whether the cell is a time of day with no date. */
  static boolean isClock(String cell) {
    return cell.length() < 8 || (cell.contains(":") && CLOCK_ALONE.matcher(evened(cell)).matches());
  }

  static double midnight(int year, int month, int day) throws CellException {
    try {
      return (double) LocalDate.of(year, month, day).toEpochDay() * DAY;
    } catch (DateTimeException e) {
      throw new CellException(
          "which is not a date in the Gregorian calendar",
          "Correct it, or set tables.dates in the study if day and month were swapped.");
    }
  }

  private static Timestamp of(Matcher date, int month, int day) throws CellException {
    return new Timestamp(
        midnight(whole(date.group("year"), 0), month, day) + secondsOfDay(date),
        date.group("zone") != null);
  }

  private static double secondsOfDay(Matcher clock) throws CellException {
    int hour = whole(clock.group("hour"), 0);
    int minute = whole(clock.group("minute"), 0);
    String secondText = clock.group("second");
    double second = secondText == null ? 0 : Double.parseDouble(secondText.replace(',', '.'));
    String half = clock.group("half");
    if (minute > 59
        || second >= 61
        || hour * HOUR + minute > (half == null ? DAY : 13 * HOUR - 1)) {
      throw new CellException("which is not a time of day", "Correct it.");
    }
    if (half != null) {
      hour = hour % 12 + (half.equals("PM") ? 12 : 0);
    }
    return hour * HOUR + minute * 60 + second - offset(clock.group("zone"));
  }

  private static int offset(@Nullable String zone) throws CellException {
    String digits = zone == null ? "" : zone.replaceAll("\\D", "");
    if (zone == null || digits.isEmpty()) {
      return 0;
    }
    int number = Integer.parseInt(digits);
    int seconds = digits.length() > 2 ? number / 100 * HOUR + number % 100 * 60 : number * HOUR;
    if (seconds > 14 * HOUR) {
      throw unreadable();
    }
    return zone.contains("-") ? -seconds : seconds;
  }

  private static int month(String text) throws CellException {
    if (Character.isDigit(text.charAt(0))) {
      return Integer.parseInt(text);
    }
    for (Month month : Month.values()) {
      if (month.name().startsWith(text)) {
        return month.getValue();
      }
    }
    throw unreadable();
  }

  private static int whole(@Nullable String digits, int otherwise) {
    return digits == null ? otherwise : Integer.parseInt(digits);
  }

  private static String evened(String cell) {
    return cell.toUpperCase(Locale.ROOT).replace('\u202f', ' ').replace('\u00a0', ' ');
  }

  private static CellException unreadable() {
    return new CellException(
        "which is not a date with a four-digit year",
        "Write it like 2017-06-01 or 2017-06-01T13:30Z.");
  }
}
