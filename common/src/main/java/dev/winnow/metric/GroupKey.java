package dev.winnow.metric;

import dev.winnow.study.Recipe;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The key by which a metric groups its records. What it does not need is empty, or 0.
 *
 * @param level its own level, along which it is smoothed
 * @param band its bins of latitude and longitude, such as {@code 10N-20N}
 * @param layer its level or its bin of levels, if those divide the outputs
 * @param period its part of time, such as {@code 2017-06}
 * @param cycle that part without its year, such as {@code 06}
 * @param year the year that it counts in, which for a December may be the next
 * @param regions as {@link Scope#regionsOf} gives them
 * @param inner its key in a first reduction
 */
record GroupKey(
    String site,
    String level,
    String band,
    String layer,
    String period,
    String cycle,
    int year,
    List<String> regions,
    @Nullable GroupKey inner)
    implements Serializable {

  /** Returns the output that it belongs to in one of its regions. */
  OutputId id(Recipe recipe, String region) {
    return id(recipe, region, band, period);
  }

  /** Returns a name that the same output has in every year. */
  OutputId yearless(Recipe recipe, String region) {
    return id(recipe, region, band, cycle);
  }

  private OutputId id(Recipe recipe, String region, String place, String time) {
    return new OutputId(
        recipe.metric(),
        recipe.bySite() ? site : "",
        Stream.of(region, place, time, layer)
            .filter(word -> !word.isEmpty())
            .collect(Collectors.joining(" ")));
  }

  /** Returns a number that it shares with every record that affects one of its outputs. */
  int family(Recipe recipe) {
    String time = recipe.smooth() != null ? "" : recipe.interannual() ? cycle : period;
    // A smoothed series, such as a ship's, may cross several bands.
    return id(recipe, "", recipe.smooth() != null ? "" : band, time).toString().hashCode();
  }

  /** Returns the key that it shares with the records of its period in other years. */
  GroupKey withoutYear() {
    return new GroupKey(site, level, band, layer, period, cycle, 0, regions, inner);
  }
}
