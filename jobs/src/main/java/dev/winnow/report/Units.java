package dev.winnow.report;

import dev.winnow.export.CollocatedSeries;
import dev.winnow.study.Eof;
import dev.winnow.study.Metric;
import dev.winnow.study.ObservationSet;
import dev.winnow.study.Recipe;
import dev.winnow.study.Reduction;
import dev.winnow.study.Reduction.Statistic;
import dev.winnow.study.Study;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import org.jspecify.annotations.Nullable;

/** The units that the report's axes give each parameter, observation set and metric. */
record Units(
    Map<String, String> parameters,
    Map<String, String> sets,
    Map<String, String> quantities,
    Map<String, String> metrics) {
  static Units of(PublishedResult findings) {
    Study study = findings.study();
    Units units = new Units(new HashMap<>(), new HashMap<>(), new HashMap<>(), new HashMap<>());
    for (String name : study.space().names()) {
      units.parameters.put(
          name, study.settings().getOrDefault("parameters." + name + ".units", ""));
    }
    findings.waves().stream()
        .flatMap(wave -> CollocatedSeries.of(findings.session(), wave).stream())
        .forEach(values -> units.sets.putAll(values.units()));
    study.observations().keySet().forEach(set -> units.quantities.put(set, quantity(study, set)));
    for (Metric metric : study.metrics().values()) {
      Recipe recipe = metric.recipe();
      units.metrics.put(
          metric.name(),
          recipe == null
              ? study.settings().getOrDefault(metric.key() + ".units", "")
              : of(
                  recipe,
                  study.settings().get(recipe.key("transform")),
                  quantity(study, recipe.set()),
                  units.sets.getOrDefault(recipe.set(), "")));
    }
    return units;
  }

  /** Returns the name of what a set observes, or of the model's variable if it observes nothing. */
  private static String quantity(Study study, String set) {
    ObservationSet own = study.set(set);
    return study.settings().getOrDefault(own.key(own.modelOnly() ? "variable" : "value"), "value");
  }

  private static String of(
      Recipe recipe, @Nullable String transform, String quantity, String units) {
    Reduction reduction = recipe.reduction();
    if (reduction instanceof Eof) {
      return "EOF score";
    }
    String of =
        transform == null
            ? units
            : transform.replaceAll("\\bvalue\\b", Matcher.quoteReplacement(quantity))
                + (units.isEmpty() ? "" : ", of " + units);
    return after(reduction, recipe.first() == null ? of : after(recipe.recordReduction(), of));
  }

  private static String after(Reduction reduction, String of) {
    if (reduction.givesDay()) {
      return "days";
    }
    if (reduction == Statistic.CORRELATION) {
      return "correlation";
    }
    if (of.isEmpty()) {
      return of;
    }
    return reduction == Statistic.SUM
        ? "sum of " + of
        : reduction instanceof Reduction.Slope ? "trend of " + of : of;
  }
}
