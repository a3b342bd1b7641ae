package dev.winnow.observation;

import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.study.ObservationSet;
import dev.winnow.study.RecordFilter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Applies a set's {@code keep} condition, and counts the values that fail it. */
final class QualityFilter {
  private final ObservationSet set;
  private final @Nullable RecordFilter filter;
  private long tested;
  private long failed;

  QualityFilter(ObservationSet set) {
    this.set = set;
    this.filter = set.reading().keep();
  }

  List<RecordFilter.Operand> operands() {
    return filter == null ? List.of() : filter.operands();
  }

  /** Returns whether a value is kept, given its operands. A missing operand fails it. */
  boolean keeps(double[] operands) {
    boolean kept = filter == null || filter.condition().evaluate(operands) == 1;
    tested++;
    failed += kept ? 0 : 1;
    return kept;
  }

  void report(Warnings warnings) {
    if (failed > 0) {
      warnings.warn(
          Text.format(
              "%s (%s) leaves out %,d of %s.",
              set.key("keep"), filter, failed, Text.count(tested, "observed value")));
    }
  }
}
