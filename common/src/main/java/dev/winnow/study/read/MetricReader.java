package dev.winnow.study.read;

import dev.winnow.base.Location;
import dev.winnow.base.Text;
import dev.winnow.study.Eof;
import dev.winnow.study.ErrorBudget;
import dev.winnow.study.Interval;
import dev.winnow.study.Metric;
import dev.winnow.study.ObservationSet;
import dev.winnow.study.Recipe;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the entries of {@code metrics}. */
final class MetricReader {
  private static final List<String> SOURCES = List.of("of", "variable", "derive");
  private static final List<String> KEYS =
      List.of("target", "error", "match", "held_out", "emulator");

  private final Map<String, ObservationSet> observations;
  private final ModelSetReader modelSets;
  private final Location study;

  MetricReader(Map<String, ObservationSet> observations, ModelSetReader modelSets, Location study) {
    this.observations = observations;
    this.modelSets = modelSets;
    this.study = study;
  }

  Map<String, Metric> readAll(Setting entries) {
    Map<String, Metric> metrics = new LinkedHashMap<>();
    entries.map().forEach((name, metric) -> metrics.put(name, read(name, entries)));
    Set<String> sound = new HashSet<>();
    metrics.keySet().forEach(name -> refuseCycles(entries, metrics, List.of(name), sound));
    metrics.forEach((name, metric) -> WindowReader.check(entries.get(name), metric, metrics));
    return metrics;
  }

  /** Returns the metrics marked as held out, and those that serve only to derive them. */
  static Set<String> heldOut(Setting entries, Map<String, Metric> metrics) {
    Set<String> held = new LinkedHashSet<>();
    entries
        .map()
        .forEach(
            (name, metric) -> {
              if (metric.get("held_out").isGiven() && metric.get("held_out").flag()) {
                held.add(name);
              }
            });
    for (boolean grown = true; grown; ) {
      grown = false;
      for (Metric metric : metrics.values()) {
        List<String> users =
            metrics.values().stream()
                .filter(one -> one.inputs().contains(metric.name()))
                .map(Metric::name)
                .toList();
        if (metric.match() == null && !users.isEmpty() && held.containsAll(users)) {
          grown |= held.add(metric.name());
        }
      }
    }
    for (Metric metric : metrics.values()) {
      if (!held.contains(metric.name()) && !Collections.disjoint(held, metric.inputs())) {
        throw entries
            .get(metric.name())
            .error("is derived from a metric that is held out", "Give it held_out: true too.");
      }
    }
    return held;
  }

  private static void refuseCycles(
      Setting entries, Map<String, Metric> metrics, List<String> path, Set<String> sound) {
    String last = path.get(path.size() - 1);
    Metric metric = metrics.get(last);
    if (metric == null || sound.contains(last)) {
      return;
    }
    if (path.indexOf(last) < path.size() - 1) {
      throw entries
          .get(last)
          .get(metric.derivation() == null ? "window" : "derive")
          .error(
              "depends on itself: "
                  + String.join(" needs ", path.subList(path.indexOf(last), path.size())),
              "Derive it from other metrics, or rename it if a table has a column of that name.");
    }
    for (String input : metric.inputs()) {
      refuseCycles(
          entries, metrics, Stream.concat(path.stream(), Stream.of(input)).toList(), sound);
    }
    sound.add(last);
  }

  private Metric read(String name, Setting entries) {
    Setting metric = entries.get(name);
    checkKeys(metric);
    Setting error = metric.get("error");
    Setting target = metric.get("target");
    Boolean match = null;
    if (metric.get("match").isGiven()) {
      match = metric.get("match").flag();
    } else if (error.isGiven() || target.isGiven()) {
      match = true;
    }
    ErrorBudget budget = ErrorReader.read(error, study);
    Recipe recipe = recipe(name, entries);
    boolean observed = metric.get("of").isGiven() || metric.get("reference").isGiven();
    if (observed && recipe != null && recipe.reduction() instanceof Eof eof) {
      ErrorBudget ofRecords = ErrorReader.ofRecords(budget, error);
      recipe = recipe.with(eof.with(ofRecords));
      budget = budget.only(term -> !ofRecords.terms().containsValue(term));
    }
    return new Metric(
        name,
        recipe,
        metric.get("derive").given().map(DerivationReader::read).orElse(null),
        target.given().map(MetricReader::target).orElse(null),
        budget,
        match);
  }

  private static Interval target(Setting target) {
    if (target.entries() == null) {
      return Interval.of(target.number());
    }
    double min = target.allow("min", "max").get("min").number(Double.NEGATIVE_INFINITY);
    double max = target.get("max").number(Double.POSITIVE_INFINITY);
    if (min > max || (Double.isInfinite(min) && Double.isInfinite(max))) {
      throw target.error(
          min > max ? "has a min above its max" : "has no bound",
          "Give a number, or either or both bounds, like {min: 35, max: 80}.");
    }
    return new Interval(min, max);
  }

  private static void checkKeys(Setting metric) {
    metric.allow(
        Stream.of(SOURCES, KEYS, RecipeReader.KEYS, ModelSetReader.KEYS)
            .flatMap(List::stream)
            .toArray(String[]::new));
    List<String> sources = SOURCES.stream().filter(key -> metric.get(key).isGiven()).toList();
    if (sources.size() > 1) {
      throw metric.error(
          "has " + String.join(" and ", sources),
          "Keep one: of names observations, variable takes the model alone, and derive combines"
              + " other metrics.");
    }
    for (String key : RecipeReader.KEYS) {
      if (metric.get(key).isGiven() && (sources.isEmpty() || sources.contains("derive"))) {
        throw metric.error(
            "has " + key + " but no observations to apply it to",
            "Name an observation set with of or a model's variable with variable, or remove "
                + key
                + " if this metric is derived or a table has it.");
      }
    }
    for (String key : ModelSetReader.KEYS) {
      boolean isLabel = key.equals("units") && !sources.contains("of");
      if (metric.get(key).isGiven() && !sources.contains("variable") && !isLabel) {
        throw metric.error(
            "has " + key + " but no variable",
            "Name the model's variable, or put " + key + " where the variable is named.");
      }
    }
    if (metric.get("reference").isGiven() && metric.get("target").isGiven()) {
      throw metric.error("has both a reference and a target", "Keep one.");
    }
  }

  private @Nullable Recipe recipe(String name, Setting entries) {
    Setting metric = entries.get(name);
    Setting error = metric.get("error");
    boolean interannual =
        error.entries() != null && ErrorReader.isFromRecords(error.get("interannual"));
    if (metric.get("of").isGiven()) {
      Recipe recipe =
          RecipeReader.read(name, metric, entries, sets(metric.get("of"), observations), study);
      return interannual ? recipe.withInterannual() : recipe;
    }
    if (interannual) {
      throw error
          .get("interannual")
          .error(
              "is records, but the metric has no observed ones",
              "Give a number or a percentage, or name an observation set with of.");
    }
    return metric.get("variable").isGiven() ? modelOnly(name, entries) : null;
  }

  private Recipe modelOnly(String name, Setting entries) {
    Setting metric = entries.get(name);
    Recipe recipe = RecipeReader.read(name, metric, entries, modelSets.read(metric), study);
    if (recipe.usesObserved() || recipe.bringsErrors()) {
      throw metric.error(
          "needs observed values, but has only the model's",
          "Name an observation set with of in place of variable, or reduce it in another way.");
    }
    return recipe;
  }

  private static List<String> sets(Setting of, Map<String, ObservationSet> sets) {
    for (Setting one : of.list()) {
      if (!sets.containsKey(one.text())) {
        throw one.error(
            "is " + one.text() + ", which is not an observation set",
            Text.suggestion(one.text(), sets.keySet()) + "Name an entry of observations.");
      }
    }
    if (of.list().isEmpty()) {
      throw of.error("is empty", "Name an entry of observations.");
    }
    return of.list().stream().map(Setting::text).toList();
  }
}
