package dev.winnow.study;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One entry under {@code metrics}. With no recipe and no derivation, the waves supply it as a
 * table.
 *
 * @param name its key in the study
 * @param recipe how it comes from records
 * @param derivation how it comes from other metrics
 * @param target a stated target, which stands for every one of its outputs
 * @param error the errors of its targets
 * @param match whether it is to be matched, where its keys say so
 */
public record Metric(
    String name,
    @Nullable Recipe recipe,
    @Nullable Derivation derivation,
    @Nullable Interval target,
    ErrorBudget error,
    @Nullable Boolean match) {

  /** Returns the metric's dotted key in the study. */
  public String key() {
    return "metrics." + name;
  }

  /** Returns the metrics from which it is derived, or which give its window. */
  public List<String> inputs() {
    MemberWindow window = recipe == null ? null : recipe.window();
    if (window != null) {
      return window.edges().stream().map(MemberWindow.Edge::metric).distinct().toList();
    }
    return derivation == null
        ? List.of()
        : derivation.inputs().stream().map(Derivation.Input::metric).distinct().toList();
  }
}
