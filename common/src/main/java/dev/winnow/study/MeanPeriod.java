package dev.winnow.study;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import java.io.Serializable;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The length of the periods over which records are means: so many months, or else seconds. */
public record MeanPeriod(int months, int seconds) implements Serializable, Keyed {
  private static final int SECONDS_IN_DAY = 86_400;
  private static final Pattern FORM = Pattern.compile("([1-9]\\d{0,3})? *([a-z]+)");

  public static final MeanPeriod DAY = new MeanPeriod(0, SECONDS_IN_DAY);
  public static final MeanPeriod MONTH = new MeanPeriod(1, 0);

  /** Only a period that divides a day or a year has starts on which everyone agrees. */
  static MeanPeriod read(Setting setting) {
    Matcher form = FORM.matcher(setting.text().toLowerCase(Locale.ROOT));
    if (form.matches()) {
      int count = form.group(1) == null ? 1 : Integer.parseInt(form.group(1));
      int seconds = count * secondsIn(form.group(2));
      int months = count * monthsIn(form.group(2));
      if (seconds > 0 ? SECONDS_IN_DAY % seconds == 0 : months > 0 && 12 % months == 0) {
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
      case "d", "day", "days", "daily" -> SECONDS_IN_DAY;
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

  @Override
  public String fingerprintKey() {
    return new FingerprintKey(this, "MeanPeriod")
        .with("months", months)
        .with("seconds", seconds)
        .text();
  }
}
