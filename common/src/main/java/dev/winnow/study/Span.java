package dev.winnow.study;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import java.io.Serializable;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A length of time.
 *
 * @param days its length; a month counts as 30
 * @param inMonths whether it follows the calendar's months, whatever their lengths
 */
public record Span(double days, boolean inMonths) implements Serializable, Keyed {
  public static final Span DAY = new Span(1, false);

  private static final Pattern FORM = Pattern.compile("(\\d{1,9}(?:\\.\\d+)?)?[ -]*([a-z]+)");

  static Span read(Setting setting) {
    Matcher form = FORM.matcher(setting.text().toLowerCase(Locale.ROOT));
    if (form.matches()) {
      double count = form.group(1) == null ? 1 : Double.parseDouble(form.group(1));
      Span span =
          switch (form.group(2)) {
            case "s", "sec", "second", "seconds" -> new Span(count / 86_400, false);
            case "min", "minute", "minutes" -> new Span(count / 1440, false);
            case "h", "hr", "hour", "hours" -> new Span(count / 24, false);
            case "d", "day", "days" -> new Span(count, false);
            case "week", "weeks" -> new Span(7 * count, false);
            case "month", "months" -> new Span(30 * count, true);
            case "yr", "year", "years" -> new Span(360 * count, true);
            case "decade", "decades" -> new Span(3600 * count, true);
            default -> new Span(0, false);
          };
      if (span.days() > 0) {
        return span;
      }
    }
    throw setting.error(
        "is " + setting.text(), "Give a span of time with its unit: 3 hours, 30 days or 1 year.");
  }

  @Override
  public String fingerprintKey() {
    return new FingerprintKey(this, "Span").with("days", days).with("inMonths", inMonths).text();
  }
}
