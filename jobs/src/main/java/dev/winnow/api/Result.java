package dev.winnow.api;

import dev.winnow.base.Supported;
import dev.winnow.export.Datasets;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.tables.TableCatalogue;
import dev.winnow.workspace.Summary;
import java.util.List;
import java.util.OptionalDouble;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * One published result, seen at its last wave unless another is chosen. A later run does not change
 * it; its Datasets can be read until {@code winnow clean} removes their files.
 */
@Supported
public final class Result {
  private final Datasets datasets;
  private final int waves;
  private final @Nullable Integer wave;

  Result(Session session, SparkSession spark, Summary summary) {
    this(new Datasets(session, spark, summary), summary.waves().size(), null);
  }

  private Result(Datasets datasets, int waves, @Nullable Integer wave) {
    this.datasets = datasets;
    this.waves = waves;
    this.wave = wave;
  }

  /** Returns the names of the waves' tables. {@link #table} also takes those of analyses. */
  public static List<String> tables() {
    return TableCatalogue.exported();
  }

  /** Returns how many waves there are. */
  public int waves() {
    return waves;
  }

  /** Returns the same result at the wave with this number, from 1. */
  public Result wave(int number) {
    return new Result(datasets, waves, datasets.summary(number).wave());
  }

  /** Returns the share of the space that is left after the wave, if it has been matched. */
  public OptionalDouble fraction() {
    Double fraction = datasets.summary(wave).fraction();
    return fraction == null ? OptionalDouble.empty() : OptionalDouble.of(fraction);
  }

  /** Returns a table with the columns and rows of {@code winnow export}. Executors read it. */
  public Dataset<Row> table(String name) {
    return datasets.table(name, wave);
  }

  /**
   * Returns {@code point, metric, site, part, mean, sd, implausibility} for each point and output.
   *
   * @param points a column of numbers for each parameter; its rows are numbered from 1
   */
  public Dataset<Row> predict(Dataset<Row> points) {
    return datasets.predict(points, wave);
  }
}
