package dev.winnow.study.read;

import dev.winnow.base.Location;
import dev.winnow.expression.Expression;
import dev.winnow.study.Eof;
import dev.winnow.study.FirstReduction;
import dev.winnow.study.Grouping;
import dev.winnow.study.Recipe;
import dev.winnow.study.Recipe.Period;
import dev.winnow.study.Reduction;
import dev.winnow.study.Reduction.Statistic;
import dev.winnow.study.Span;
import java.util.List;
import java.util.Locale;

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
          "bins",
          "first",
          "window",
          "reduce",
          "min_records",
          "interannual");

  private static final List<String> NAMES =
      words("value observed lat lon pressure height depth area thickness duration error");
  private static final List<String> REDUCTIONS =
      words(
          "mean sum min max sd median quantile rmsd bias correlation slope time_of_max time_of_min"
              + " time_of_reaching time_of_sum eof");

  private RecipeReader() {}

  static List<String> words(String text) {
    return List.of(text.split(" ", -1));
  }

  /** Reads the recipe of a metric that draws on these observation sets: one, except for EOFs. */
  static Recipe read(
      String name, Setting metric, Setting entries, List<String> sets, Location study) {
    if (sets.isEmpty()) {
      throw metric.get("of").error("is empty", "Name an observation set.");
    }
    Setting first = metric.get("first").allow("by", "bins", "reduce", "weight");
    Setting weight = first.get("weight").given().orElse(metric.get("weight"));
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
            weight.given().map(RecipeReader::expression).orElse(null),
            metric.get("smooth").given().map(SpanReader::read).orElse(null),
            GroupingReader.ofOutputs(metric, study),
            reduction(metric.get("reduce"), List.copyOf(sets.subList(1, sets.size()))),
            (int) metric.get("min_records").whole(1, Integer.MAX_VALUE, 1),
            false,
            first.isGiven() ? first(metric) : null,
            WindowReader.read(metric, entries));
    if (recipe.reduction() instanceof Eof) {
      checkForEofs(recipe, metric);
    } else if (sets.size() > 1) {
      throw metric
          .get("of")
          .error("names several sets, which only EOFs can join", "Give each set its own metric.");
    }
    if (recipe.smooth() != null && recipe.weighsByValue()) {
      throw weight.error("uses value, so it cannot go with smooth", "Remove one of the two.");
    }
    if (recipe.first() != null) {
      checkSteps(recipe, recipe.first(), metric);
    }
    Setting interannual = metric.get("interannual");
    interannual.given().ifPresent(source -> source.oneOf(List.of("records")));
    return interannual.isGiven() ? recipe.withInterannual() : recipe;
  }

  private static FirstReduction first(Setting metric) {
    Setting first = metric.get("first");
    Reduction reduction = reduction(first.get("reduce"), List.of());
    if (reduction instanceof Eof) {
      throw first.get("reduce").error("cannot be EOFs", "Give a statistic, such as mean.");
    }
    return new FirstReduction(
        GroupingReader.ofFirst(first),
        reduction,
        metric.get("weight").given().map(RecipeReader::expression).orElse(null));
  }

  /** Refuses two steps whose meaning is in doubt. */
  private static void checkSteps(Recipe recipe, FirstReduction first, Setting metric) {
    Reduction second = recipe.reduction();
    Expression weight = first.groupWeight();
    if (weight != null && weight.names().contains("value")) {
      throw metric
          .get("weight")
          .error("uses value, so it can weigh only records", "Move it into first.");
    }
    boolean sums = second.sums() || first.reduction().sums();
    if (sums && weight != null && !metric.get("first").get("weight").isGiven()) {
      throw metric
          .get("weight")
          .error(
              "could belong to either step, and a sum must take it once",
              "Move it into first, or give first a weight of its own, such as 1.");
    }
    if (second.needsTime() && !first.by().period().isDated()) {
      throw metric
          .get("reduce")
          .error(
              "needs times, but the groups of first have no date",
              "Add time, day, month, season or year to " + recipe.key("first.by") + ".");
    }
    if (first.reduction().isFit()
        && (second.needsTime() || second.isComparison() || second == Statistic.SD)) {
      throw metric
          .get("reduce")
          .error(
              "cannot follow an rmsd or a correlation", "Give mean, sum, min, max or a quantile.");
    }
  }

  private static void checkForEofs(Recipe recipe, Setting metric) {
    Grouping by = recipe.by();
    if (by.level()
        || by.period() != Period.ALL
        || !by.regions().isEmpty()
        || !by.bins().isEmpty()) {
      throw metric
          .get("by")
          .error("is given, but EOFs span all the records", "Remove it, or write by: site.");
    }
    for (String key : List.of("smooth", "min_records", "first", "window")) {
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

  /** Accepts {@code month of the year} and {@code month-of-year} for {@code month_of_year}. */
  static String word(Setting setting, List<String> words) {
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
        case "time_of_reaching", "time_of_sum" ->
            throw reduce.error("does not say which level", "Write reduce: {" + word + ": 500}.");
        case "median" -> new Reduction.Quantile(0.5);
        case "slope" -> new Reduction.Slope(Span.DAY);
        default -> Reduction.Statistic.valueOf(word.toUpperCase(Locale.ROOT));
      };
    }
    if (reduce.allow("eof", "quantile", "slope", "time_of_reaching", "time_of_sum").map().size()
        > 1) {
      throw reduce.error("names several reductions", "Give each its own metric.");
    }
    for (String key : List.of("time_of_reaching", "time_of_sum")) {
      if (reduce.get(key).isGiven()) {
        return new Reduction.Crossing(reduce.get(key).number(), key.equals("time_of_sum"));
      }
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
