package dev.winnow.metric;

import dev.winnow.observation.Column;
import dev.winnow.observation.ObservationFiles;
import dev.winnow.observation.Records;
import dev.winnow.study.Metric;
import dev.winnow.study.ObservationSet;
import dev.winnow.study.Recipe;
import dev.winnow.study.Study;
import dev.winnow.table.Table;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Says whether a metric's records can give its targets their values and errors, before anything is
 * reduced.
 */
final class TargetSources {
  private final Table.Source quiet;
  private final Study study;
  private final Map<String, Boolean> setsWithErrors = new HashMap<>();

  TargetSources(Table.Source source, Study study) {
    // Collocation reads the same files, and gives their warnings.
    this.quiet = new Table.Source(source.storage(), source.format(), warning -> {});
    this.study = study;
  }

  /** Returns whether observations or reference runs will give it a value. */
  boolean isObserved(String metric) {
    Recipe recipe = recipe(metric);
    if (recipe != null) {
      ObservationSet set = study.set(recipe.set());
      return !set.modelOnly() || set.reference() != null;
    }
    List<String> inputs = study.inputsOf(metric);
    return !inputs.isEmpty() && inputs.stream().allMatch(this::isObserved);
  }

  /** Returns whether its outputs may have errors of their own. */
  boolean mayBringError(String metric) {
    Recipe recipe = recipe(metric);
    if (recipe == null) {
      return study.inputsOf(metric).stream().anyMatch(this::mayBringError);
    }
    return recipe.bringsErrors()
        || recipe.perSet().stream()
            .anyMatch(part -> setsWithErrors.computeIfAbsent(part.set(), this::hasErrors));
  }

  private boolean hasErrors(String name) {
    ObservationSet set = study.set(name);
    if (set.modelOnly()) {
      return set.reference() != null;
    }
    Set<Column> columns = EnumSet.noneOf(Column.class);
    new ObservationFiles(quiet, set)
        .read(Records.BLOCK, (frame, records) -> columns.addAll(records.columns()));
    return columns.contains(Column.ERROR);
  }

  private @Nullable Recipe recipe(String name) {
    Metric metric = study.metrics().get(name);
    return metric == null ? null : metric.recipe();
  }
}
