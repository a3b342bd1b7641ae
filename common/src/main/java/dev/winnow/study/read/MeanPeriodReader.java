package dev.winnow.study.read;

import dev.winnow.study.MeanPeriod;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a {@link MeanPeriod}, such as {@code 30min} or {@code month}. */
final class MeanPeriodReader {
  private static final Pattern FORM = Pattern.compile("([1-9]\\d{0,3})? *([a-z]+)");

  private MeanPeriodReader() {}

  /** Only a period that divides a day or a year has starts on which everyone agrees. */
  static MeanPeriod read(Setting setting) {
    Matcher form = FORM.matcher(setting.text().toLowerCase(Locale.ROOT));
    if (form.matches()) {
      int count = form.group(1) == null ? 1 : Integer.parseInt(form.group(1));
      int seconds = count * secondsIn(form.group(2));
      int months = count * monthsIn(form.group(2));
      if (seconds > 0 ? MeanPeriod.DAY.seconds() % seconds == 0 : months > 0 && 12 % months == 0) {
        return new MeanPeriod(months, seconds);
      }
    }
    throw setting.error(
        "is " + setting.text(),
        "Give day, month, year, or a whole part of a day or year such as 30min or 3h. Other"
            + " periods need start and end columns.");
  }

  private static int secondsIn(String unit) {
    return switch (unit) {
      case "s", "sec", "second", "seconds" -> 1;
      case "min", "minute", "minutes" -> 60;
      case "h", "hr", "hour", "hours", "hourly" -> 3600;
      case "d", "day", "days", "daily" -> MeanPeriod.DAY.seconds();
      default -> 0;
    };
  }

  private static int monthsIn(String unit) {
    return switch (unit) {
      case "month", "months", "monthly" -> 1;
      case "yr", "year", "years", "yearly", "annual" -> 12;
      default -> 0;
    };
  }
}
