package dev.winnow.export;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.Step;
import dev.winnow.stage.tables.AnalysisTable;
import dev.winnow.stage.tables.LazyRows;
import dev.winnow.stage.tables.PublishedWave;
import dev.winnow.stage.tables.ResultView;
import dev.winnow.stage.tables.TableCatalogue;
import dev.winnow.stage.tables.TableContents;
import dev.winnow.workspace.Summary;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Gives the tables of one published result as Datasets. */
public final class Datasets {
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

  /** Returns an exported table, at the wave with this number or at the last. */
  public Dataset<Row> table(String name, @Nullable Integer number) {
    int lastRun = summary.run() == null ? 0 : summary.run().number();
    TableContents contents =
        AnalysisTable.NAMES.contains(name)
            ? AnalysisTable.find(session, summary.analyses(), name, null).contents()
            : TableCatalogue.open(
                name, new ResultView(session, step -> wave(number), number != null, lastRun));
    List<TableContents.Part> parts = new ArrayList<>(contents.parts());
    JavaRDD<LazyRows> rows =
        session
            .engine()
            .spark()
            .parallelize(parts, Math.max(1, parts.size()))
            .flatMap(part -> part.divide().iterator())
            .flatMap(Datasets::read);
    return DatasetRows.dataset(spark, contents.columns(), rows);
  }

  private static Iterator<LazyRows> read(TableContents.Part part) {
    List<LazyRows> rows = new ArrayList<>();
    part.read(rows::add);
    return rows.iterator();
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
}
