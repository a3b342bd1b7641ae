package dev.winnow.report;

import dev.winnow.metric.OutputId;
import dev.winnow.parquet.RowReader;
import dev.winnow.stage.core.Provenance;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.Step;
import dev.winnow.study.Study;
import dev.winnow.workspace.Summary;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A published result, as the sections read it. It has no waves if they are unmatched or outdated.
 */
final class PublishedResult {
  private final Session session;
  private final Summary summary;
  private final Predicate<Map<String, String>> current;
  private final Outputs outputs;
  private @Nullable Constraints constraints;

  PublishedResult(Session session, Summary summary) {
    this.session = session;
    current = Provenance.test(session);
    boolean matched =
        !summary.waves().isEmpty() && summary.deciding().stages().containsKey(Step.REPORT.verb());
    boolean ownResult = summary.analyses().isEmpty() || isCurrent(summary.inputs());
    this.summary =
        matched && ownResult ? summary : summary.withoutWaves(study().space().parameters());
    outputs = new Outputs(this);
  }

  /** Returns whether a result with these digests of its inputs is one of the study as it stands. */
  boolean isCurrent(Map<String, String> inputs) {
    return current.test(inputs);
  }

  Session session() {
    return session;
  }

  Study study() {
    return session.study();
  }

  Summary summary() {
    return summary;
  }

  List<Summary.Wave> waves() {
    return summary.waves();
  }

  /** Returns the wave at which the report opens. */
  Summary.Wave deciding() {
    return summary.deciding();
  }

  Outputs outputs() {
    return outputs;
  }

  Constraints constraints() {
    if (constraints == null) {
      constraints = new Constraints(this);
    }
    return constraints;
  }

  /** Gives the action each row of a wave's table, if it has that table. */
  void read(Summary.Wave wave, String table, Consumer<RowReader> action) {
    String path = wave.tables().get(table);
    if (path != null) {
      int slash = path.lastIndexOf('/');
      session.workspace().folder(path.substring(0, slash)).read(path.substring(slash + 1), action);
    }
  }

  /**
   * Divides an allowance among the waves, so that the file's size is bounded: half for the one at
   * which the report opens, and the rest evenly.
   */
  int allowance(Summary.Wave wave, int total) {
    int others = waves().size() - 1;
    if (others == 0) {
      return total;
    }
    return total / 2 / (wave.wave() == deciding().wave() ? 1 : others);
  }

  static OutputId id(RowReader row) {
    return new OutputId(row.text("metric"), row.text("site"), row.text("part"));
  }
}
