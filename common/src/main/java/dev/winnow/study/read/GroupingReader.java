package dev.winnow.study.read;

import dev.winnow.base.Location;
import dev.winnow.study.Bins;
import dev.winnow.study.Grouping;
import dev.winnow.study.Recipe.Period;
import dev.winnow.study.Where;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads {@code by}, with its {@code regions} and {@code bins}. */
final class GroupingReader {
  private static final String SHARED =
      "site cell lat lon level day month season year month_of_year season_of_year";
  private static final List<String> LEVELS = List.of("pressure", "height", "depth");

  private GroupingReader() {}

  /** Reads what divides a metric into outputs. */
  static Grouping ofOutputs(Setting metric, Location study) {
    Set<String> groups = groups(metric.get("by"), "region");
    Map<String, Where> regions = new HashMap<>();
    metric
        .get("regions")
        .map()
        .forEach((name, region) -> regions.put(name, WhereReader.region(region, study)));
    if (groups.contains("region") == regions.isEmpty()) {
      throw metric.error(
          regions.isEmpty()
              ? "is by region, but has no regions"
              : "has regions, but is not by them",
          "Give both, as in by: region, regions: {tropics: {lat: [-30, 30]}}.");
    }
    return grouping(groups, regions, metric.get("bins"));
  }

  /** Reads what divides an output's records for a first reduction. */
  static Grouping ofFirst(Setting first) {
    Set<String> groups = groups(first.require("by", "month_of_year"), "time");
    if (groups.isEmpty()) {
      throw first.get("by").error("is empty", "Name a group, such as month_of_year.");
    }
    return grouping(groups, Map.of(), first.get("bins"));
  }

  private static Set<String> groups(Setting by, String further) {
    List<String> known = RecipeReader.words(SHARED + " " + further);
    return by.list().stream()
        .map(item -> RecipeReader.word(item, known))
        .collect(Collectors.toSet());
  }

  private static Grouping grouping(Set<String> groups, Map<String, Where> regions, Setting stated) {
    Map<String, Bins> bins = new HashMap<>();
    Stream.of("lat", "lon").filter(groups::contains).forEach(key -> bins.put(key, Bins.EACH_VALUE));
    stated
        .allow("lat", "lon", "pressure", "height", "depth")
        .map()
        .forEach(
            (key, setting) -> {
              String group = LEVELS.contains(key) ? "level" : key;
              if (!groups.contains(group)) {
                throw setting.error(
                    "is given, but the by beside it has no " + group,
                    "Add " + group + " to by. A first reduction takes bins of its own.");
              }
              bins.put(key, bins(key, setting));
            });
    if (LEVELS.stream().filter(bins::containsKey).count() > 1) {
      throw stated.error("has several vertical coordinates", "Keep one.");
    }
    return new Grouping(
        groups.contains("site") || groups.contains("cell"),
        groups.contains("level"),
        period(groups),
        regions,
        bins);
  }

  private static Bins bins(String key, Setting setting) {
    boolean isWidth = setting.scalar() != null;
    if (!isWidth && (setting.entries() != null || setting.list().size() < 2)) {
      throw setting.error("has no bin", "Give a width, or a list of two edges or more.");
    }
    double[] numbers =
        LEVELS.contains(key)
            ? WhereReader.levels(setting, setting.list(), key.equals("pressure"))
            : setting.list().stream().mapToDouble(Setting::number).toArray();
    if (isWidth) {
      if (numbers[0] <= 0) {
        throw setting.error("is " + setting.text(), "Give a width above 0, or a list of edges.");
      }
      return new Bins(numbers[0], List.of());
    }
    if (key.equals("lat") && Arrays.stream(numbers).anyMatch(lat -> Math.abs(lat) > 90)) {
      throw setting.error("goes past a pole", "Give degrees north, from -90 to 90.");
    }
    return new Bins(0, key.equals("lon") ? eastward(setting, numbers) : rising(setting, numbers));
  }

  private static List<Double> rising(Setting setting, double[] edges) {
    double direction = Math.signum(edges[1] - edges[0]);
    if (IntStream.range(1, edges.length)
        .anyMatch(e -> (edges[e] - edges[e - 1]) * direction <= 0)) {
      throw setting.error("is not in order", "List each edge once, rising or falling.");
    }
    return Arrays.stream(edges).map(edge -> edge + 0.0).sorted().boxed().toList();
  }

  private static List<Double> eastward(Setting setting, double[] edges) {
    for (int e = 1; e < edges.length; e++) {
      edges[e] += 360 * Math.max(0, Math.ceil((edges[e - 1] - edges[e]) / 360));
    }
    if (edges[edges.length - 1] - edges[0] > 360) {
      throw setting.error(
          "goes round the globe more than once",
          "List the edges eastward, as in [160, -150, -90].");
    }
    return rising(setting, edges);
  }

  /** The shortest period named is the one that divides, and any dated one dates it. */
  private static Period period(Set<String> groups) {
    boolean dated = groups.contains("year") || groups.contains("season");
    if (groups.contains("time")) {
      return Period.INSTANT;
    } else if (groups.contains("day")) {
      return Period.DAY;
    } else if (groups.contains("month")) {
      return Period.MONTH;
    } else if (groups.contains("month_of_year")) {
      return dated ? Period.MONTH : Period.MONTH_OF_YEAR;
    } else if (groups.contains("season") || groups.contains("season_of_year")) {
      return dated ? Period.SEASON : Period.SEASON_OF_YEAR;
    }
    return dated ? Period.YEAR : Period.ALL;
  }
}
