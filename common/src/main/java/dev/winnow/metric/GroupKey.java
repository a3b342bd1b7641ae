package dev.winnow.metric;

import dev.winnow.study.Recipe;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The key by which a metric groups its records. What it does not need is empty, or 0.
 *
 * @param period its part of time, such as {@code 2017-06}
 * @param cycle that part without its year, such as {@code 06}
 * @param year the year that it counts in, which for a December may be the next
 * @param regions as {@link Scope#regionsOf} gives them
 */
record GroupKey(
    String site, String level, String period, String cycle, int year, List<String> regions)
    implements Serializable {

  /** Returns the output that it belongs to in one of its regions. */
  OutputId id(Recipe recipe, String region) {
    return id(recipe, region, period);
  }

  /** Returns a name that the same output has in every year. */
  OutputId yearless(Recipe recipe, String region) {
    return id(recipe, region, cycle);
  }

  private OutputId id(Recipe recipe, String region, String time) {
    return new OutputId(
        recipe.metric(),
        recipe.bySite() ? site : "",
        Stream.of(region, time, recipe.by().level() ? level : "")
            .filter(word -> !word.isEmpty())
            .collect(Collectors.joining(" ")));
  }

  /** Returns a number that it shares with every record that affects one of its outputs. */
  int family(Recipe recipe) {
    String time = recipe.smooth() != null ? "" : recipe.interannual() ? cycle : period;
    return id(recipe, "", time).toString().hashCode();
  }
}
