package dev.winnow.stage;

import dev.winnow.base.InputException;
import dev.winnow.base.Storage;
import dev.winnow.base.StoredFile;
import dev.winnow.base.Text;
import dev.winnow.parquet.RowReader;
import dev.winnow.parquet.Schema;
import dev.winnow.parquet.Schema.Kind;
import dev.winnow.workspace.Folder;
import dev.winnow.workspace.Summary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * Gives the tables of one published result as Datasets, with the rows that {@link Exports} writes.
 */
public final class Datasets {
  private static final Schema VALUES =
      Schema.EMPTY.with(Kind.TEXT, "member", "metric", "site", "part").with(Kind.NUMBER, "value");
  private static final Schema MODES =
      Schema.EMPTY
          .with(Kind.TEXT, "metric")
          .with(Kind.WHOLE, "mode")
          .with(Kind.NUMBER, "variance_fraction");

  private final Session session;
  private final SparkSession spark;
  private final Summary summary;

  /** Reads this result, whatever is published after it. */
  public Datasets(Session session, SparkSession spark, Summary summary) {
    this.session = session;
    this.spark = spark;
    this.summary = summary;
  }

  /** Returns the workspace's last whole result, and warns if the study has changed since. */
  public static Summary published(Session session) {
    return session
        .workspace()
        .published()
        .filter(summary -> summary.waves().isEmpty())
        .orElseGet(() -> PublishedWave.open(session, null, Step.REPORT).summary());
  }

  /** Returns one of {@link Exports#TABLES}, at the wave with this number or at the last. */
  public Dataset<Row> table(String name, @Nullable Integer number) {
    if (AnalysisTable.NAMES.contains(name)) {
      AnalysisTable table = AnalysisTable.find(session, summary.analyses(), name, null);
      return stored(name, table.schema(), table.folder());
    }
    PublishedWave wave = wave(number);
    return switch (name) {
      case "collocated" -> CollocatedRows.of(spark, wave);
      case "metrics" -> stored(name, VALUES, wave.folder(Step.REDUCE));
      case "targets" ->
          stored(name, MetricTable.ID.with(Kind.NUMBER, "value", "sd"), wave.folder(Step.REDUCE));
      case "modes" -> modes(wave.folder(Step.REDUCE));
      case "emulators" -> emulators(wave.folder(Step.TRAIN));
      case "validation" ->
          stored(name, VALUES.with(Kind.NUMBER, "mean", "sd"), wave.folder(Step.TRAIN));
      case "scores" -> stored(name, ScoreStage.SCHEMA, wave.folder(Step.SCORE));
      case "nroy" -> nroy(wave);
      case "diagnosis" -> stored(name, DiagnosisTables.VERDICT_SCHEMA, deciding(number));
      case "conflict" -> stored(name, DiagnosisTables.CONFLICT_SCHEMA, deciding(number));
      case "ranges" ->
          stored(name, DiagnosisTables.RANGE_SCHEMA, diagnoses(wave).toArray(Folder[]::new));
      case "runs" -> runs(wave);
      case "forecasts" -> merged(wave, ForecastTable.SCHEMA, ForecastTable::rows);
      case "history" -> history();
      default ->
          throw new InputException(
              "table " + name, "there is no such table.", Exports.unknown(name));
    };
  }

  /** Evaluates a wave's emulators at each row of the points. */
  public Dataset<Row> predict(Dataset<Row> points, @Nullable Integer number) {
    return PredictedRows.of(spark, wave(number), points);
  }

  /** Returns the summary of the wave with this number, or of the last. */
  public Summary.Wave summary(@Nullable Integer number) {
    int count = summary.waves().size();
    if (count == 0) {
      throw new InputException(
          "the result", "it has analyses of the simulator, but no wave.", "Run the study first.");
    }
    if (number != null && (number < 1 || number > count)) {
      throw new InputException(
          "wave " + number,
          Text.format("the result has %s.", Text.count(count, "wave")),
          Text.format("Give a number from 1 to %d.", count));
    }
    return summary.waves().get(Objects.requireNonNullElse(number, count) - 1);
  }

  private PublishedWave wave(@Nullable Integer number) {
    return new PublishedWave(session, summary, summary(number));
  }

  private Folder deciding(@Nullable Integer number) {
    return wave(number == null ? summary.deciding().wave() : number).folder(Step.DIAGNOSE);
  }

  private List<Folder> diagnoses(PublishedWave last) {
    return summary.waves().stream()
        .limit(last.wave().wave())
        .map(one -> wave(one.wave()).folder(Step.DIAGNOSE))
        .toList();
  }

  private Dataset<Row> modes(Folder folder) {
    boolean[] bySite = {false};
    folder.read(EofReducer.MODES, row -> bySite[0] |= !row.text("site").isEmpty(), "site");
    return stored(EofReducer.MODES, bySite[0] ? MODES.with(Kind.TEXT, "site") : MODES, folder);
  }

  private Dataset<Row> emulators(Folder folder) {
    List<Integer> parts = IntStream.range(0, folder.count(EmulatorTable.NAME)).boxed().toList();
    JavaRDD<Rows> rows =
        tasks(session, parts)
            .map(part -> EmulatorTable.rows(folder, part))
            .map(all -> new Rows(all.size(), all::get));
    return Rows.dataset(spark, EmulatorTable.EXPORTED, rows);
  }

  private Dataset<Row> nroy(PublishedWave wave) {
    Schema columns =
        Schema.EMPTY
            .with(Kind.NUMBER, wave.space().names().toArray(String[]::new))
            .with(Kind.NUMBER, "implausibility");
    Region region = wave.region();
    return stored(Region.table(region.wave()), columns, region.folder());
  }

  private Dataset<Row> runs(PublishedWave wave) {
    List<String> parameters = wave.space().names();
    return merged(wave, RunTable.exported(parameters), waves -> RunTable.rows(waves, parameters));
  }

  /** Returns the entries up to this result's. They are a few lines of JSON for each run. */
  private Dataset<Row> history() {
    int last = summary.run() == null ? 0 : summary.run().number();
    List<Object[]> entries = new ArrayList<>(Chronicle.rows(session));
    entries.removeIf(row -> (Integer) row[0] > last);
    return Rows.dataset(
        spark,
        Chronicle.COLUMNS,
        tasks(session, List.of(entries)).map(all -> new Rows(all.size(), all::get)));
  }

  /** One task orders the rows of all the waves up to this one. */
  private Dataset<Row> merged(
      PublishedWave last, Schema columns, Function<List<Folder>, List<Object[]>> merge) {
    JavaRDD<Rows> rows =
        tasks(session, List.of(diagnoses(last)))
            .map(merge)
            .map(all -> new Rows(all.size(), all::get));
    return Rows.dataset(spark, columns, rows);
  }

  /** A task reads each part. */
  private Dataset<Row> stored(String table, Schema columns, Folder... folders) {
    List<StoredFile> parts = new ArrayList<>();
    for (Folder folder : folders) {
      parts.addAll(folder.parts(table));
    }
    Storage storage = session.storage();
    String[] names = Exports.columns(columns).toArray(String[]::new);
    JavaRDD<Rows> rows =
        tasks(session, parts)
            .flatMap(
                part -> {
                  List<Rows> found = new ArrayList<>();
                  RowReader.forEach(storage, part, row -> found.add(unpack(row, names)), names);
                  return found.iterator();
                });
    return Rows.dataset(spark, columns, rows);
  }

  static <T> JavaRDD<T> tasks(Session session, List<T> work) {
    return session.engine().spark().parallelize(new ArrayList<>(work), Math.max(1, work.size()));
  }

  /** A stored row with lists over the members stands for a row for each member. */
  private static Rows unpack(RowReader row, String[] columns) {
    Object[] stored = Arrays.stream(columns).map(row::cell).toArray();
    return new Rows(
        stored[0] instanceof String[] members ? members.length : 1,
        member -> {
          Object[] cells = stored.clone();
          for (int c = 0; c < cells.length; c++) {
            if (stored[c] instanceof String[] texts) {
              cells[c] = texts[member];
            } else if (stored[c] instanceof double[] numbers) {
              cells[c] = numbers[member];
            }
          }
          return cells;
        });
  }
}
