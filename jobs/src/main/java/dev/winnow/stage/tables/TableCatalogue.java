package dev.winnow.stage.tables;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.parquet.Schema;
import dev.winnow.parquet.Schema.Kind;
import dev.winnow.stage.core.Step;
import dev.winnow.workspace.Folder;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Every table of a wave: the stage that stores it, and how it is exported. The summary's index, the
 * CSV files, the Datasets and the lists of names all follow from this.
 */
public enum TableCatalogue {
  RECORDS(Step.COLLOCATE, Use.STORED),
  VALUES(Step.COLLOCATE, Use.STORED),
  COLLOCATED(Step.COLLOCATE, Use.EXPORTED),
  METRICS(Step.REDUCE, Use.BOTH),
  TARGETS(Step.REDUCE, Use.BOTH),
  MODES(Step.REDUCE, Use.BOTH),
  PATTERNS(Step.REDUCE, Use.BOTH),
  EMULATORS(Step.TRAIN, Use.BOTH),
  VALIDATION(Step.TRAIN, Use.BOTH),
  SCORES(Step.SCORE, Use.BOTH),
  NROY(Step.MATCH, Use.EXPORTED),
  DIAGNOSIS(Step.DIAGNOSE, Use.BOTH),
  CONFLICT(Step.DIAGNOSE, Use.BOTH),
  RUNS(Step.DIAGNOSE, Use.BOTH),
  RANGES(Step.DIAGNOSE, Use.BOTH),
  CHOICES(Step.MATCH, Use.EXPORTED),
  FORECASTS(Step.DIAGNOSE, Use.BOTH),
  MATRIX(Step.REPORT, Use.STORED),
  INFLUENCE(Step.REPORT, Use.STORED),
  HISTORY(Step.REPORT, Use.EXPORTED);

  /** Whether a table is stored under its own name, made from others on export, or both. */
  private enum Use {
    STORED,
    EXPORTED,
    BOTH
  }

  private final Step step;
  private final Use use;

  TableCatalogue(Step step, Use use) {
    this.step = step;
    this.use = use;
  }

  /** Returns its name, in the workspace and on the command line. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns the names of the tables in a stage's folder. */
  public static List<String> storedBy(Step step) {
    return names(table -> table.step == step && table.use != Use.EXPORTED);
  }

  /** Returns the names of the tables that can be exported. */
  public static List<String> exported() {
    return names(table -> table.use != Use.STORED);
  }

  private static List<String> names(Predicate<TableCatalogue> wanted) {
    return Stream.of(values()).filter(wanted).map(TableCatalogue::key).toList();
  }

  /** Opens the exported table with this name. */
  public static TableContents open(String name, ResultView result) {
    if (!exported().contains(name)) {
      List<String> all = Stream.concat(exported().stream(), AnalysisTable.NAMES.stream()).toList();
      throw new InputException(
          "export",
          "there is no table " + name + ".",
          Text.suggestion(name, all) + "The tables are " + String.join(", ", all) + ".");
    }
    return valueOf(name.toUpperCase(Locale.ROOT)).open(result);
  }

  private TableContents open(ResultView result) {
    Schema values =
        Schema.EMPTY.with(Kind.TEXT, "member", "metric", "site", "part").with(Kind.NUMBER, "value");
    return switch (this) {
      case COLLOCATED -> CollocatedRows.of(result.wave(step));
      case METRICS -> stored(values, result.folder(step));
      case TARGETS ->
          stored(TargetTable.schema(result.wave(step).folder(step)), result.folder(step));
      case MODES -> ModeTable.contents(result.wave(step).folder(step));
      case PATTERNS -> stored(PatternTable.SCHEMA, result.folder(step));
      case EMULATORS -> stored(EmulatorTable.SCHEMA, result.folder(step));
      case VALIDATION -> stored(values.with(Kind.NUMBER, "mean", "sd"), result.folder(step));
      case SCORES -> stored(ScoreTable.SCHEMA, result.folder(step));
      case NROY -> nroy(result.wave(step));
      case DIAGNOSIS -> stored(DiagnosisTables.VERDICT_SCHEMA, result.decidingDiagnosis());
      case CONFLICT -> stored(DiagnosisTables.CONFLICT_SCHEMA, result.decidingDiagnosis());
      case RUNS -> RunTable.contents(result.diagnoses(), result.wave(step).space());
      case RANGES -> stored(DiagnosisTables.RANGE_SCHEMA, result.diagnoses());
      case CHOICES -> DiagnosisTables.choices(result.wave(step));
      case FORECASTS ->
          TableContents.of(ForecastTable.SCHEMA, ForecastTable.rows(result.diagnoses()));
      case HISTORY -> HistoryTable.contents(result.session(), result.lastRun());
      case RECORDS, VALUES, MATRIX, INFLUENCE ->
          throw new IllegalStateException(key() + " is only stored");
    };
  }

  private TableContents stored(Schema columns, List<Folder> folders) {
    return TableContents.stored(key(), columns, folders);
  }

  private static TableContents nroy(PublishedWave wave) {
    Schema columns = NroyRegion.schema(wave.space());
    NroyRegion region = wave.region();
    return TableContents.stored(NroyRegion.table(region.wave()), columns, List.of(region.folder()));
  }
}
