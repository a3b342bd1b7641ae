package dev.winnow.stage;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The stages, in the order in which they run. */
public enum Step {
  SIMULATE(1, List.of()),
  COLLOCATE(1, List.of(RecordTable.NAME, ValueTable.NAME)),
  REDUCE(
      1,
      Stream.concat(Stream.of(MetricTable.NAME, TargetTable.NAME), EofReducer.TABLES.stream())
          .toList()),
  TRAIN(2, List.of(EmulatorTable.NAME, ValidationTable.NAME)),
  /** It always follows training, and has no verb of its own. */
  SCORE(1, List.of(ScoreStage.SCORES)),
  MATCH(1, List.of()),
  /** It follows a match that keeps too few candidates, and has no verb of its own. */
  REFINE(1, List.of()),
  /** It always follows a match, and has no verb of its own. */
  DIAGNOSE(1, DiagnoseStage.TABLES),
  REPORT(1, List.of(MatrixStage.MATRIX, MatrixStage.INFLUENCE)),
  /** This and those below are analyses, which follow the pipeline only on request. */
  CALIBRATE(2, List.of()),
  SENSITIVITY(1, List.of()),
  EVALUATE(1, List.of()),
  /** The environments of a site array. */
  ENVIRONMENT(1, List.of()),
  /** The array's validation, or its outputs in a wave. */
  SITES(1, List.of());

  private final int revision;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> tables;

  Step(int revision, List<String> tables) {
    this.revision = revision;
    this.tables = tables;
  }

  /** Returns its verb, which is also its name in the workspace. */
  public String verb() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns what the names of its folders in a wave start with. */
  String in(int wave) {
    return "wave-" + wave + "/" + verb();
  }

  /** Raise this whenever the same inputs would give another result, so that none is reused. */
  int revision() {
    return revision;
  }

  List<String> tables() {
    return tables;
  }

  /** Returns whether running up to this stage includes the other. */
  public boolean reaches(Step other) {
    return compareTo(other) >= 0;
  }
}
