package dev.winnow.metric;

import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.study.Recipe;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * The outputs of all the groups of records in one {@link Shard}. Those with too few records are
 * only counted, since there may be as many of them as there are records.
 *
 * @param dropped how many have too few
 * @param firstDropped the first of those, as many as a message lists
 * @param largest how many records the largest group has
 */
public record GroupResults(
    List<GroupResult> kept, long dropped, List<OutputId> firstDropped, long largest)
    implements Serializable {
  /** Applies the recipe's {@code min_records}. */
  public static GroupResults of(Recipe recipe, List<GroupResult> groups) {
    List<OutputId> small = ids(groups, group -> group.records() < recipe.minRecords());
    return new GroupResults(
        groups.stream().filter(group -> group.records() >= recipe.minRecords()).toList(),
        small.size(),
        small.stream().sorted().limit(Text.LISTED).toList(),
        groups.stream().mapToLong(GroupResult::records).max().orElse(0));
  }

  /** Returns in order the outputs that have enough records, and warns of what any of them lack. */
  public static List<Output> outputs(Recipe recipe, List<GroupResults> shards, Warnings warnings) {
    List<GroupResult> kept =
        shards.stream()
            .flatMap(shard -> shard.kept().stream())
            .sorted(Comparator.comparing(group -> group.output().id()))
            .toList();
    long dropped = shards.stream().mapToLong(GroupResults::dropped).sum();
    if (kept.isEmpty() && dropped > 0) {
      throw recipe.error(
          Text.format(
              "its largest group has %s.",
              Text.count(
                  shards.stream().mapToLong(GroupResults::largest).max().orElse(0), "record")),
          "Lower " + recipe.key("min_records") + ".");
    }
    if (dropped > 0) {
      List<OutputId> first =
          shards.stream().flatMap(shard -> shard.firstDropped().stream()).sorted().toList();
      warnings.warn(
          Text.format(
              "min_records drops %s: %s.",
              Text.count(dropped, "output"), Text.list(first, dropped)));
    }
    if (recipe.interannual()) {
      List<OutputId> brief = ids(kept, group -> !group.severalYears());
      if (brief.size() == kept.size()) {
        throw recipe.error(
            "none of its outputs has records in two years, so they have no interannual spread.",
            "Give a number as " + recipe.key("error.interannual") + ".");
      }
      warn(warnings, "the records give no interannual error for %s with one year: %s.", brief);
    }
    warn(
        warnings,
        "some records have no error, which counts as 0, in %s: %s.",
        ids(kept, group -> group.withoutError() > 0));
    warn(
        warnings,
        (recipe.window() != null
                ? "with an empty window"
                : recipe.reduction().givesDay()
                    ? "as the level is never reached"
                    : "with no weight, or a slope at one time")
            + ", a member or the observations have no value for"
            + " %s: %s.",
        ids(kept, GroupResult::hasGap));
    return placed(recipe, kept.stream().map(GroupResult::output).toList());
  }

  private static List<OutputId> ids(List<GroupResult> groups, Predicate<GroupResult> test) {
    return groups.stream().filter(test).map(group -> group.output().id()).toList();
  }

  private static void warn(Warnings warnings, String message, List<OutputId> ids) {
    if (!ids.isEmpty()) {
      warnings.warn(Text.format(message, Text.count(ids.size(), "output"), Text.list(ids)));
    }
  }

  /** Gives all the outputs of a site one position, though its records may wander. */
  private static List<Output> placed(Recipe recipe, List<Output> outputs) {
    Map<String, Output> first = new HashMap<>();
    outputs.stream()
        .filter(output -> recipe.bySite() && !Double.isNaN(output.lat() + output.lon()))
        .forEach(output -> first.putIfAbsent(output.id().site(), output));
    List<Output> placed = new ArrayList<>();
    for (Output output : outputs) {
      Output site = first.get(output.id().site());
      placed.add(
          new Output(
              output.id(),
              output.values(),
              output.observed(),
              output.error(),
              site == null ? Double.NaN : site.lat(),
              site == null ? Double.NaN : site.lon()));
    }
    return placed;
  }
}
