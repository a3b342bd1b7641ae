package dev.winnow.stage.tables;

import dev.winnow.covariance.ErrorCovariance;
import dev.winnow.metric.OutputId;
import dev.winnow.metric.Target;
import dev.winnow.metric.TargetErrors;
import dev.winnow.parquet.RowReader;
import dev.winnow.parquet.Schema;
import dev.winnow.parquet.Schema.Kind;
import dev.winnow.stage.core.Session;
import dev.winnow.study.Interval;
import dev.winnow.workspace.Folder;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The targets: a row for each output that has one. A target with no error has no sd. Only a table
 * with an interval has the columns min and max; that row has no value.
 */
public final class TargetTable {
  static final String NAME = TableCatalogue.TARGETS.key();

  private static final Schema SCHEMA = MetricTable.ID.with(Kind.NUMBER, "value", "sd");

  private static final Schema WITH_BOUNDS = SCHEMA.with(Kind.NUMBER, "min", "max");

  private TargetTable() {}

  private static Schema schema(Collection<Target> targets) {
    return targets.stream().allMatch(one -> one.accepted().isPoint()) ? SCHEMA : WITH_BOUNDS;
  }

  /** Returns the columns of the table in a folder. */
  static Schema schema(Folder folder) {
    return schema(read(folder).values());
  }

  public static void write(Folder folder, List<Target> targets) {
    Schema schema = schema(targets);
    folder.write(
        NAME,
        0,
        schema,
        rows -> {
          for (Target target : targets) {
            OutputId id = target.id();
            double sd = target.sd() == 0 ? Double.NaN : target.sd();
            Interval bounds = target.accepted();
            Object[] cells = {
              id.metric(),
              id.site(),
              id.part(),
              target.value(),
              sd,
              cell(bounds, bounds.min()),
              cell(bounds, bounds.max())
            };
            rows.row(Arrays.copyOf(cells, schema.fields().size()));
          }
        });
  }

  public static Map<OutputId, Target> read(Folder folder) {
    Map<OutputId, Target> targets = new LinkedHashMap<>();
    folder.read(
        NAME,
        row -> {
          OutputId id = MetricTable.id(row);
          double sd = row.number("sd");
          targets.put(id, new Target(id, accepted(row), Double.isNaN(sd) ? 0 : sd));
        });
    return targets;
  }

  /**
   * Returns the covariance of some targets' errors. A metric's are in the first wave that has it.
   */
  public static ErrorCovariance errors(Session session, List<Folder> waves, List<Target> targets) {
    Map<OutputId, double[]> scores = new HashMap<>();
    waves.forEach(wave -> ScoreErrorTable.read(wave).forEach(scores::putIfAbsent));
    return TargetErrors.of(
        session.study(),
        session.tables(seen -> {}),
        targets,
        () -> waves.stream().flatMap(wave -> MetricTable.read(wave).stream()).toList(),
        scores);
  }

  private static double cell(Interval bounds, double bound) {
    return bounds.isPoint() || Double.isInfinite(bound) ? Double.NaN : bound;
  }

  /** Returns the values that a stored row accepts. */
  public static Interval accepted(RowReader row) {
    if (!Double.isNaN(row.number("value"))) {
      return Interval.of(row.number("value"));
    }
    return new Interval(
        Double.isNaN(row.number("min")) ? Double.NEGATIVE_INFINITY : row.number("min"),
        Double.isNaN(row.number("max")) ? Double.POSITIVE_INFINITY : row.number("max"));
  }
}
