package dev.winnow.study.read;

import dev.winnow.study.Span;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a {@link Span}, such as {@code 30 days}. */
final class SpanReader {
  private static final Pattern FORM = Pattern.compile("(\\d{1,9}(?:\\.\\d+)?)?[ -]*([a-z]+)");

  private SpanReader() {}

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
}
