package dev.winnow.study.read;

import dev.winnow.base.Location;
import dev.winnow.expression.Expression;
import dev.winnow.study.Eof;
import dev.winnow.study.Grouping;
import dev.winnow.study.Recipe;
import dev.winnow.study.Recipe.Period;
import dev.winnow.study.Reduction;
import dev.winnow.study.Span;
import dev.winnow.study.Where;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Reads the keys of a metric that say how to reduce records. */
final class RecipeReader {
  static final List<String> KEYS =
      List.of(
          "where",
          "transform",
          "weight",
          "smooth",
          "by",
          "regions",
          "reduce",
          "min_records",
          "interannual");

  private static final List<String> NAMES =
      words("value observed lat lon pressure height depth area thickness duration error");
  private static final List<String> GROUPS =
      words("site cell level region day month season year month_of_year season_of_year");
  private static final List<String> REDUCTIONS =
      words("mean sum min max sd median quantile rmsd bias slope time_of_max time_of_min eof");

  private RecipeReader() {}

  private static List<String> words(String text) {
    return List.of(text.split(" ", -1));
  }

  /** Reads the recipe of a metric that draws on these observation sets: one, except for EOFs. */
  static Recipe read(String name, Setting metric, List<String> sets, Location study) {
    if (sets.isEmpty()) {
      throw metric.get("of").error("is empty", "Name an observation set.");
    }
    Recipe recipe =
        new Recipe(
            name,
            sets.get(0),
            WhereReader.read(metric.get("where"), study),
            metric
                .get("transform")
                .given()
                .map(RecipeReader::expression)
                .orElse(Expression.ofName("value")),
            metric.get("weight").given().map(RecipeReader::expression).orElse(null),
            metric.get("smooth").given().map(SpanReader::read).orElse(null),
            grouping(metric, study),
            reduction(metric.get("reduce"), List.copyOf(sets.subList(1, sets.size()))),
            (int) metric.get("min_records").whole(1, Integer.MAX_VALUE, 1),
            false);
    if (recipe.reduction() instanceof Eof) {
      checkForEofs(recipe, metric);
    } else if (sets.size() > 1) {
      throw metric
          .get("of")
          .error("names several sets, which only EOFs can join", "Give each set its own metric.");
    }
    if (recipe.smooth() != null && recipe.weighsByValue()) {
      throw metric
          .get("weight")
          .error("uses value, so it cannot go with smooth", "Remove one of the two.");
    }
    Setting interannual = metric.get("interannual");
    interannual.given().ifPresent(source -> source.oneOf(List.of("records")));
    return interannual.isGiven() ? recipe.withInterannual() : recipe;
  }

  private static void checkForEofs(Recipe recipe, Setting metric) {
    Grouping by = recipe.by();
    if (by.level() || by.period() != Period.ALL || !by.regions().isEmpty()) {
      throw metric
          .get("by")
          .error("is given, but EOFs span all the records", "Remove it, or write by: site.");
    }
    for (String key : List.of("smooth", "min_records")) {
      if (metric.get(key).isGiven()) {
        throw metric.get(key).error("does not apply to EOFs", "Remove it.");
      }
    }
    if (recipe.weighsByValue()) {
      throw metric
          .get("weight")
          .error("uses value, but EOFs need the same weights in every member", "Leave value out.");
    }
  }

  private static Expression expression(Setting setting) {
    if (setting.text().equalsIgnoreCase("area")) {
      return Expression.ofName("area");
    }
    Expression expression = setting.expression(NAMES);
    for (String angle : List.of("lat", "lon")) {
      if (expression.takesAsRadians(angle)) {
        throw setting.error(
            "takes " + angle + " as radians, but it is in degrees",
            "Use cosd, sind or tand, as in cosd(" + angle + ").");
      }
    }
    return expression;
  }

  private static Grouping grouping(Setting metric, Location study) {
    Setting by = metric.get("by");
    Set<String> groups =
        by.list().stream().map(item -> word(item, GROUPS)).collect(Collectors.toSet());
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
    return new Grouping(
        groups.contains("site") || groups.contains("cell"),
        groups.contains("level"),
        period(groups),
        regions);
  }

  /** The shortest period named is the one that divides, and any dated one dates it. */
  private static Period period(Set<String> groups) {
    boolean dated = groups.contains("year") || groups.contains("season");
    if (groups.contains("day")) {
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

  /** Accepts {@code month of the year} and {@code month-of-year} for {@code month_of_year}. */
  private static String word(Setting setting, List<String> words) {
    String word = setting.text().toLowerCase(Locale.ROOT).replaceAll("[-_ ](the[-_ ])?", "_");
    return words.contains(word) ? word : setting.oneOf(words);
  }

  private static Reduction reduction(Setting reduce, List<String> furtherSets) {
    if (reduce.entries() == null) {
      String word = reduce.isGiven() ? word(reduce, REDUCTIONS) : "mean";
      return switch (word) {
        case "eof" ->
            throw reduce.error("does not say how many EOFs", "Write reduce: {eof: {modes: 3}}.");
        case "quantile" ->
            throw reduce.error("does not say which quantile", "Write reduce: {quantile: 0.9}.");
        case "median" -> new Reduction.Quantile(0.5);
        case "slope" -> new Reduction.Slope(Span.DAY);
        default -> Reduction.Statistic.valueOf(word.toUpperCase(Locale.ROOT));
      };
    }
    if (reduce.allow("eof", "quantile", "slope").map().size() > 1) {
      throw reduce.error("names several reductions", "Give each its own metric.");
    }
    Setting quantile = reduce.get("quantile");
    if (quantile.isGiven()) {
      if (quantile.number() < 0 || quantile.number() > 1) {
        throw quantile.error("is " + quantile.text(), "Give a share from 0 to 1, such as 0.9.");
      }
      return new Reduction.Quantile(quantile.number());
    }
    Setting slope = reduce.get("slope");
    if (slope.isGiven()) {
      return new Reduction.Slope(
          SpanReader.read(
              slope.entries() == null ? slope : slope.allow("per").require("per", "year")));
    }
    return EofReader.read(reduce.require("eof", "{modes: 3}"), furtherSets);
  }
}
