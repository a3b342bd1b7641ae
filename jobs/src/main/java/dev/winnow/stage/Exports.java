package dev.winnow.stage;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.parquet.RowReader;
import dev.winnow.parquet.Schema;
import dev.winnow.table.CsvWriter;
import dev.winnow.workspace.Folder;
import dev.winnow.workspace.Summary;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes a published table as CSV, a row for each value. */
public final class Exports {
  /** The tables that can be exported. */
  public static final List<String> TABLES =
      List.of(
          "collocated",
          "metrics",
          "targets",
          "modes",
          "emulators",
          "validation",
          "scores",
          "nroy",
          "diagnosis",
          "conflict",
          "runs",
          "ranges",
          "forecasts",
          "history");

  private final Session session;
  private final @Nullable Integer wave;
  private final Writer out;

  /** Exports from the wave with this number, or from the last. */
  public Exports(Session session, @Nullable Integer wave, Writer out) {
    this.session = session;
    this.wave = wave;
    this.out = out;
  }

  /** Writes a table of the latest analysis that has it, or of the latest by this method. */
  public void writeAnalysis(String name, @Nullable String method) {
    List<Summary.Analysis> all =
        session.workspace().published().map(Summary::analyses).orElse(List.of());
    AnalysisTable table = AnalysisTable.find(session, all, name, method);
    PublishedWave.warnIfChanged(session, table.analysis().inputs());
    copy(table.folder(), name, columns(table.schema()));
  }

  /** Writes one of {@link #TABLES}. */
  public void write(String table) {
    switch (table) {
      case "collocated" ->
          CollocatedRows.export(PublishedWave.open(session, wave, Step.COLLOCATE), out);
      case "metrics" -> plain(Step.REDUCE, MetricTable.NAME, "member,metric,site,part,value");
      case "targets" -> plain(Step.REDUCE, TargetTable.NAME, "metric,site,part,value,sd");
      case "modes" -> modes(PublishedWave.open(session, wave, Step.REDUCE).folder(Step.REDUCE));
      case "emulators" ->
          EmulatorTable.export(
              PublishedWave.open(session, wave, Step.TRAIN).folder(Step.TRAIN), out);
      case "validation" ->
          plain(Step.TRAIN, ValidationTable.NAME, "member,metric,site,part,value,mean,sd");
      case "scores" ->
          plain(
              Step.SCORE,
              ScoreStage.SCORES,
              "metric,site,part,emulator,method,runs,r2,rmse,coverage,z_mean,z_sd,"
                  + "wrongly_ruled_out,inflation,status");
      case "nroy" -> nroy(PublishedWave.open(session, wave, Step.MATCH));
      case "diagnosis" -> deciding(table, DiagnosisTables.VERDICT_SCHEMA);
      case "conflict" -> deciding(table, DiagnosisTables.CONFLICT_SCHEMA);
      case "runs" -> runs(PublishedWave.open(session, wave, Step.MATCH));
      case "ranges" -> ranges(PublishedWave.open(session, wave, Step.MATCH));
      case "forecasts" ->
          ForecastTable.export(diagnoses(PublishedWave.open(session, wave, Step.MATCH)), out);
      case "history" -> Chronicle.export(session, out);
      default ->
          throw new InputException("export", "there is no table " + table + ".", unknown(table));
    }
  }

  /** Returns the remedy for a name that no table has. */
  static String unknown(String table) {
    List<String> all = Stream.concat(TABLES.stream(), AnalysisTable.NAMES.stream()).toList();
    return Text.suggestion(table, all) + "The tables are " + String.join(", ", all) + ".";
  }

  static List<String> columns(Schema schema) {
    return schema.fields().stream().map(Schema.Field::name).toList();
  }

  /** Nothing reaches a wave after the one that emptied the space, so that one is the default. */
  private void deciding(String table, Schema schema) {
    PublishedWave published = PublishedWave.open(session, wave, Step.MATCH);
    Summary.Wave chosen =
        published.summary().waves().stream()
            .filter(one -> wave == null && Objects.equals(one.fraction(), 0.0))
            .findFirst()
            .orElse(published.wave());
    copy(diagnosis(published, chosen), table, columns(schema));
  }

  private void runs(PublishedWave published) {
    RunTable.export(diagnoses(published), published.space().names(), out);
  }

  private void ranges(PublishedWave published) {
    List<Folder> waves = diagnoses(published);
    List<String> columns = columns(DiagnosisTables.RANGE_SCHEMA);
    CsvWriter csv = new CsvWriter(out, columns);
    waves.forEach(one -> one.read(DiagnosisTables.RANGES, row -> unpack(row, columns, csv)));
  }

  /** Returns the diagnosis of each wave up to this one. */
  private List<Folder> diagnoses(PublishedWave last) {
    return last.summary().waves().stream()
        .limit(last.wave().wave())
        .map(one -> diagnosis(last, one))
        .toList();
  }

  private Folder diagnosis(PublishedWave published, Summary.Wave of) {
    return new PublishedWave(session, published.summary(), of).folder(Step.DIAGNOSE);
  }

  private void plain(Step step, String table, String columns) {
    copy(PublishedWave.open(session, wave, step).folder(step), table, List.of(columns.split(",")));
  }

  private void modes(Folder folder) {
    Set<String> columns = new LinkedHashSet<>(List.of("metric", "mode", "variance_fraction"));
    folder.read(
        EofReducer.MODES,
        row -> {
          if (!row.text("site").isEmpty()) {
            columns.add("site");
          }
        });
    copy(folder, EofReducer.MODES, List.copyOf(columns));
  }

  private void nroy(PublishedWave published) {
    List<String> columns = new ArrayList<>(published.space().names());
    columns.add("implausibility");
    Region region = published.region();
    copy(region.folder(), Region.table(region.wave()), columns);
  }

  private void copy(Folder folder, String table, List<String> columns) {
    CsvWriter csv = new CsvWriter(out, columns);
    folder.read(table, row -> unpack(row, columns, csv));
  }

  /** A stored row with lists over the members becomes a row for each member. */
  private static void unpack(RowReader row, List<String> columns, CsvWriter csv) {
    Object[] stored = columns.stream().map(row::cell).toArray();
    int count = stored[0] instanceof String[] members ? members.length : 1;
    for (int i = 0; i < count; i++) {
      Object[] cells = stored.clone();
      for (int c = 0; c < cells.length; c++) {
        if (stored[c] instanceof String[] texts) {
          cells[c] = texts[i];
        } else if (stored[c] instanceof double[] numbers) {
          cells[c] = numbers[i];
        }
      }
      csv.row(cells);
    }
  }
}
