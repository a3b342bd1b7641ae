package dev.winnow.study.read;

import dev.winnow.base.Location;
import dev.winnow.base.Text;
import dev.winnow.study.Where;
import dev.winnow.study.Where.Range;
import java.time.Month;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a metric's {@code where}, and its regions. */
final class WhereReader {
  private static final Pattern DATE =
      Pattern.compile(
          "(\\d{4})(?:-(0?[1-9]|1[0-2])(?:-(0?[1-9]|[12]\\d|3[01])"
              + "(?:[T ]([01]?\\d|2[0-3]):([0-5]\\d)(?::([0-5]\\d))?Z?)?)?)?");
  private static final Pattern LEVEL = Pattern.compile("(.*?) *([a-z]*)");
  private static final Map<String, Double> PASCALS =
      Map.of("", 1.0, "pa", 1.0, "hpa", 100.0, "mb", 100.0, "mbar", 100.0, "kpa", 1e3, "dbar", 1e4);
  private static final Map<String, Double> METRES =
      Map.of("", 1.0, "m", 1.0, "cm", 0.01, "km", 1e3);
  private static final String INITIALS = "JFMAMJJASOND".repeat(2);

  /** A pressure up to this, with no unit, could be in hectopascals. */
  private static final double AMBIGUOUS = 1100;

  private WhereReader() {}

  static Where read(Setting where, Location study) {
    where.allow("time", "months", "lat", "lon", "pressure", "height", "depth", "sites", "mask");
    Map<String, Range> ranges = new HashMap<>();
    where.get("lat").given().ifPresent(lat -> ranges.put("lat", latitudes(lat)));
    where.get("lon").given().ifPresent(lon -> ranges.put("lon", longitudes(lon)));
    for (String key : List.of("pressure", "height", "depth")) {
      where.get(key).given().ifPresent(one -> ranges.put(key, levels(one, key.equals("pressure"))));
    }
    return new Where(
        where.get("time").given().map(WhereReader::dates).orElse(null),
        items(where.get("months")).flatMap(WhereReader::months).distinct().sorted().toList(),
        ranges,
        items(where.get("sites")).map(Setting::text).toList(),
        items(where.get("mask")).map(mask -> MaskReader.read(mask, study)).toList());
  }

  static Where region(Setting region, Location study) {
    return read(region.allow("lat", "lon", "sites", "mask"), study);
  }

  private static Stream<Setting> items(Setting list) {
    if (list.isGiven() && list.list().isEmpty()) {
      throw list.error("is empty", "Fill it in, or remove it.");
    }
    return list.list().stream();
  }

  /** A lone value is both ends. */
  private static List<Setting> ends(Setting range, String example) {
    List<Setting> ends = range.list();
    if (ends.isEmpty() || ends.size() > 2 || range.entries() != null) {
      throw range.error("is not a range", "Give its two ends, such as " + example + ".");
    }
    return List.of(ends.get(0), ends.get(ends.size() - 1));
  }

  private static Range latitudes(Setting range) {
    List<Setting> ends = ends(range, "[-30, 30]");
    Range lats = ordered(ends.get(0).number(), ends.get(1).number());
    if (lats.from() < -90 || lats.to() > 90) {
      throw range.error("goes past a pole", "Give degrees north, from -90 to 90.");
    }
    return lats;
  }

  private static Range longitudes(Setting range) {
    List<Setting> ends = ends(range, "[160, -150]");
    double west = ends.get(0).number();
    double east = ends.get(1).number();
    return new Range(west, east < west ? east + 360 * Math.ceil((west - east) / 360) : east);
  }

  private static Range levels(Setting range, boolean pressure) {
    List<Setting> ends = ends(range, pressure ? "[850 hPa, 500 hPa]" : "[400, 600]");
    double[] levels = levels(range, ends, pressure);
    return ordered(levels[0], levels[1]);
  }

  /** Reads the items of a list in Pa or m. A unit written once stands for all of them. */
  static double[] levels(Setting list, List<Setting> items, boolean pressure) {
    Map<String, Double> scales = pressure ? PASCALS : METRES;
    double[] numbers = new double[items.size()];
    String[] units = new String[items.size()];
    for (int e = 0; e < numbers.length; e++) {
      Setting item = items.get(e);
      Matcher level = LEVEL.matcher(item.text().toLowerCase(Locale.ROOT));
      if (!level.matches() || !scales.containsKey(level.group(2))) {
        throw item.error(
            "is " + Text.quoted(item.text()),
            "Give a number in " + (pressure ? "Pa, hPa, kPa or dbar." : "m, cm or km."));
      }
      numbers[e] = item.decimal(level.group(1)).doubleValue();
      units[e] = level.group(2);
    }
    List<String> written = Stream.of(units).filter(unit -> !unit.isEmpty()).distinct().toList();
    if (pressure && written.isEmpty() && Arrays.stream(numbers).allMatch(p -> p <= AMBIGUOUS)) {
      throw list.error("could be in Pa or hPa", "Give the unit, as in [850 hPa, 500 hPa].");
    }
    if (written.size() > 1 && List.of(units).contains("")) {
      throw list.error("has several units, and a number with none", "Give each number its unit.");
    }
    String shared = written.isEmpty() ? "" : written.get(0);
    Arrays.setAll(
        numbers,
        e -> numbers[e] * scales.getOrDefault(units[e].isEmpty() ? shared : units[e], 1.0));
    return numbers;
  }

  private static Range ordered(double one, double other) {
    return new Range(Math.min(one, other), Math.max(one, other));
  }

  private static Range dates(Setting range) {
    List<Setting> ends = ends(range, "[2004-06-08, 2004-07-27]");
    Range dates = new Range(date(ends.get(0), false), date(ends.get(1), true));
    if (dates.from() > dates.to()) {
      throw range.error("ends before it starts", "Swap the two dates.");
    }
    return dates;
  }

  /** Returns the first or last moment of a year, month or day, or else the instant given. */
  private static double date(Setting setting, boolean last) {
    Matcher date = DATE.matcher(setting.text());
    if (!date.matches()) {
      throw setting.error(
          "is " + Text.quoted(setting.text()),
          "Give a date in UTC, such as 2004, 2004-06, 2004-06-08 or 2004-06-08T07:00.");
    }
    double key =
        Where.dateKey(
            field(date, 1, 0),
            field(date, 2, last ? 12 : 1),
            field(date, 3, last ? 31 : 1),
            3600.0 * field(date, 4, last ? 24 : 0) + 60 * field(date, 5, 0) + field(date, 6, 0));
    return last && date.group(4) == null ? Math.nextDown(key) : key;
  }

  private static int field(Matcher date, int group, int otherwise) {
    return date.group(group) == null ? otherwise : Integer.parseInt(date.group(group));
  }

  /** Reads a month's number or name, or a run of initials such as DJF or JJAS. */
  private static Stream<Integer> months(Setting setting) {
    String text = setting.text().toUpperCase(Locale.ROOT);
    if (text.matches("\\d+")) {
      return Stream.of((int) setting.whole(1, 12));
    }
    if (text.length() >= 3) {
      for (Month month : Month.values()) {
        if (month.name().startsWith(text)) {
          return Stream.of(month.getValue());
        }
      }
      int first = INITIALS.indexOf(text);
      if (first >= 0) {
        return IntStream.range(first, first + text.length()).mapToObj(month -> month % 12 + 1);
      }
    }
    throw setting.error(
        "is " + Text.quoted(setting.text()), "Give months such as [12, 1, 2], april or DJF.");
  }
}
