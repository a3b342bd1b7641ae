package dev.winnow.metric;

import dev.winnow.base.InputException;
import dev.winnow.covariance.Correlation.Position;
import dev.winnow.study.CorrelationSpec;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Says when and where outputs are, from their sites' places and the names of their parts. */
final class OutputPositions {
  private static final Pattern DATE =
      Pattern.compile("(\\d{4})-(\\d\\d)-(\\d\\d)(?:T(\\d\\d):(\\d\\d).*)?");
  private static final Pattern PERIOD =
      Pattern.compile("(?:(\\d{4})(?:-|$))?(?:(0[1-9]|1[0-2])|(DJF|MAM|JJA|SON))?");
  private static final Pattern BAND = Pattern.compile("([\\d.]+)([NSEW])(?:-([\\d.]+)([NSEW]))?");
  private static final List<String> SEASONS = List.of("DJF", "MAM", "JJA", "SON");
  private static final double MONTH = Position.YEAR / 12;

  private final CorrelationSpec spec;
  private final Function<String, InputException> refusal;
  private final Map<List<String>, Integer> series = new HashMap<>();

  /** Takes the correlation that needs them, and what words a problem with it. */
  OutputPositions(CorrelationSpec spec, Function<String, InputException> refusal) {
    this.spec = spec;
    this.refusal = refusal;
  }

  /** Outputs are of one series if they differ only in what the correlation decays with. */
  Position of(Output output) {
    OutputId id = output.id();
    List<String> words = new ArrayList<>(List.of(id.part().split(" ", -1)));
    String time = spec.days() == 0 ? "" : take(words, word -> !Double.isNaN(day(word)));
    if (spec.days() > 0 && time.isEmpty()) {
      throw refusal.apply(id + " has no time, such as 2017, 2017-06, 2017-06-30, 06 or JJA");
    }
    double[] place = spec.metres() == 0 ? new double[2] : place(output, words);
    words.add(spec.metres() == 0 ? id.site() : "");
    boolean cyclic = !time.matches("\\d{4}.*");
    words.add(String.valueOf(cyclic));
    return Position.of(
        series.computeIfAbsent(words, key -> series.size()),
        time.isEmpty() ? 0 : day(time),
        cyclic,
        place[0],
        place[1]);
  }

  private static String take(List<String> words, Predicate<String> wanted) {
    String found =
        words.stream().filter(word -> !word.isEmpty()).filter(wanted).findFirst().orElse("");
    words.remove(found);
    return found;
  }

  private double[] place(Output output, List<String> words) {
    String lat = take(words, word -> BAND.matcher(word).matches() && word.matches(".*[NS]"));
    String lon = take(words, word -> BAND.matcher(word).matches() && word.matches(".*[EW]"));
    if (!Double.isNaN(output.lat() + output.lon())) {
      return new double[] {output.lat(), output.lon()};
    }
    if (!output.id().site().isEmpty() || (lat + lon).isEmpty()) {
      throw refusal.apply(output.id() + " has no latitude and longitude");
    }
    return new double[] {middle(lat), middle(lon)};
  }

  private static double middle(String band) {
    Matcher ends = BAND.matcher(band);
    if (!ends.matches()) {
      return 0;
    }
    double from = degrees(ends.group(1), ends.group(2));
    double to = ends.group(3) == null ? from : degrees(ends.group(3), ends.group(4));
    return (from + to + (to < from ? 360 : 0)) / 2;
  }

  private static double degrees(String size, String side) {
    return Double.parseDouble(size) * ("SW".contains(side) ? -1 : 1);
  }

  /** Returns the day of a period, or NaN. Months are of equal length. */
  private static double day(String word) {
    Matcher date = DATE.matcher(word);
    if (date.matches()) {
      int month = number(date.group(2));
      if (month < 1 || month > 12) {
        return Double.NaN;
      }
      // Counted from the month's start, since some calendars have a 30 February.
      return LocalDate.of(number(date.group(1)), month, 1).toEpochDay()
          + number(date.group(3))
          + (number(date.group(4)) + number(date.group(5)) / 60.0) / 24;
    }
    Matcher period = PERIOD.matcher(word);
    if (!period.matches()) {
      return Double.NaN;
    }
    int season = period.group(3) == null ? 0 : 3 * SEASONS.indexOf(period.group(3));
    return number(period.group(1)) * Position.YEAR + (number(period.group(2)) + season) * MONTH;
  }

  private static int number(@Nullable String digits) {
    return digits == null ? 0 : Integer.parseInt(digits);
  }
}
