package dev.winnow.cf.time;

import dev.winnow.base.Text;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the date in a time variable's units, in the spellings that files have. */
final class Epoch {
  private static final String MONTHS = "janfebmaraprmayjunjulaugsepoctnovdec";
  private static final Pattern NAMED_MONTH =
      Pattern.compile("(?<day>\\d{1,2})[- ](?<month>[a-z]{3})[a-z]*[- ](?<year>\\d{4})(?<rest>.*)");
  private static final Pattern FORM =
      Pattern.compile(
          "(?<year>[+-]?\\d{1,7}(?=[-/.])|[+-]?\\d{1,4}$)"
              + "([-/.](?<month>\\d{1,2})([-/.](?<day>\\d{1,2}))?)?"
              + "(([t_]|,? +)(?<hour>[01]?\\d|2[0-4])"
              + "(:(?<minute>[0-5]?\\d)(:(?<second>[0-5]?\\d(\\.\\d*)?))?)?)?"
              + " *(z|\\(?(utc?|gmt)\\)?)?"
              + "( *(?<sign>[+ -])(?<zoneHour>[01]?\\d)(:?(?<zoneMinute>[0-5]\\d))?)?( utc)?");

  private Epoch() {}

  /** Returns the seconds since 1970 at a date, or throws {@link IllegalArgumentException}. */
  static double parse(String text, Calendar calendar) {
    Matcher form = FORM.matcher(extended(text.strip().toLowerCase(Locale.ROOT)));
    // A day before its year, as in 01-02-2000, would otherwise pass as a date and a zone.
    if (!form.matches() || text.strip().matches("\\d{1,2}[-/.]\\d{1,2}[-/.]\\d{4}.*")) {
      throw new IllegalArgumentException(
          Text.quoted(text)
              + " is not a date with its year first, then any time of day and offset, as in"
              + " 2001-01-31 18:00 -5");
    }
    int year = (int) number(form, "year", 0);
    // As in cftime, year -1 of these two calendars is 1 BC, which is year 0 here.
    if (year < 0 && (calendar == Calendar.STANDARD || calendar == Calendar.JULIAN)) {
      year++;
    }
    double clock =
        3600 * number(form, "hour", 0) + 60 * number(form, "minute", 0) + number(form, "second", 0);
    double zone = 3600 * number(form, "zoneHour", 0) + 60 * number(form, "zoneMinute", 0);
    CalendarDate date =
        new CalendarDate(year, (int) number(form, "month", 1), (int) number(form, "day", 1), clock);
    return calendar.seconds(date) + ("-".equals(form.group("sign")) ? zone : -zone);
  }

  /** Respells 20000131T120000 and 31-jan-2000 as 2000-01-31. */
  private static String extended(String text) {
    Matcher named = NAMED_MONTH.matcher(text);
    int month = named.matches() ? MONTHS.indexOf(named.group("month")) : -1;
    if (month % 3 == 0) {
      return Text.format(
          "%s-%d-%s%s",
          named.group("year"), month / 3 + 1, named.group("day"), named.group("rest"));
    }
    // As in UDUNITS, digits straight after the date are its time of day, and not a zone.
    return text.replaceFirst("^([^ :]+)[t_ ](\\d\\d)(\\d\\d)(\\d\\d)(?![\\d:])", "$1 $2:$3:$4")
        .replaceFirst("^([^ :]+)[t_ ](\\d\\d)(\\d\\d)(?![\\d:])", "$1 $2:$3")
        .replaceFirst("^(\\d{8})[t_ ]?(\\d\\d)(\\d\\d)(\\d\\d)", "$1 $2:$3:$4")
        .replaceFirst("^(\\d{8})[t_ ]?(\\d\\d)(\\d\\d)(?!\\d)", "$1 $2:$3")
        .replaceFirst("^(\\d{8})(\\d\\d)$", "$1 $2")
        .replaceFirst("^(\\d{4})(\\d\\d)(\\d\\d)(?!\\d)", "$1-$2-$3");
  }

  private static double number(Matcher form, String group, double absent) {
    String text = form.group(group);
    return text == null ? absent : Double.parseDouble(text);
  }
}
