package dev.winnow.export;

import dev.winnow.base.InputException;
import dev.winnow.emulator.BatchPredictor;
import dev.winnow.emulator.Emulator;
import dev.winnow.emulator.Prediction;
import dev.winnow.metric.OutputId;
import dev.winnow.metric.Target;
import dev.winnow.parquet.Schema;
import dev.winnow.parquet.Schema.Kind;
import dev.winnow.space.EmulatorInputs;
import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import dev.winnow.stage.core.Step;
import dev.winnow.stage.tables.EmulatorStore;
import dev.winnow.stage.tables.LazyRows;
import dev.winnow.stage.tables.PublishedWave;
import dev.winnow.stage.tables.TargetTable;
import dev.winnow.workspace.Folder;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/** Evaluates a wave's emulators at a Dataset of points. An executor's tasks share one copy. */
final class PredictedRows implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final Schema COLUMNS =
      Schema.EMPTY
          .with(Kind.WHOLE, "point")
          .with(Kind.TEXT, "metric", "site", "part")
          .with(Kind.NUMBER, "mean", "sd", "implausibility");

  private final Space space;
  private final EmulatorStore store;
  private final Folder reduced;
  private final EmulatorInputs inputs;
  private transient @Nullable List<Emulator> restored;

  /** A point's number, from 1, and the emulators' inputs there. */
  private record Point(long number, double[] inputs) {}

  private PredictedRows(PublishedWave wave) {
    space = wave.space();
    inputs = new EmulatorInputs(space);
    store = wave.emulatorStore();
    reduced = wave.folder(Step.REDUCE);
  }

  static Dataset<Row> of(SparkSession spark, PublishedWave wave, Dataset<Row> points) {
    Column[] columns =
        wave.space().parameters().stream()
            .map(one -> column(points, wave.space(), one))
            .toArray(Column[]::new);
    Broadcast<PredictedRows> task = wave.session().engine().broadcast(new PredictedRows(wave));
    return DatasetRows.dataset(
        spark,
        COLUMNS,
        points
            .select(columns)
            .javaRDD()
            .zipWithIndex()
            .map(pair -> task.value().point(pair._2() + 1, pair._1()))
            .mapPartitions(some -> task.value().predict(some)));
  }

  /** A parameter that is not tuned needs no column. */
  private static Column column(Dataset<Row> points, Space space, Parameter parameter) {
    String name = parameter.name();
    for (StructField field : points.schema().fields()) {
      if (field.name().equals(name)
          && (parameter.unordered() || field.dataType() instanceof NumericType)) {
        return points
            .col("`" + name.replace("`", "``") + "`")
            .cast(parameter.unordered() ? "string" : "double");
      }
    }
    Double fixed = parameter.fixed();
    String other = parameter.sameAs();
    if (fixed != null) {
      return functions.lit(parameter.cell(fixed));
    }
    if (other != null) {
      return column(points, space, space.parameter(other));
    }
    throw new InputException(
        "the points",
        "there is no column of numbers named " + name + ".",
        "Give each parameter one. The columns are " + points.schema().toDDL() + ".");
  }

  private Point point(long number, Row row) {
    double[] values = new double[row.size()];
    Arrays.setAll(values, p -> space.parameters().get(p).valueOf(row.get(p)));
    for (int p = 0; p < values.length; p++) {
      Parameter parameter = space.parameters().get(p);
      String other = parameter.sameAs();
      if (!parameter.admits(values[p])) {
        throw new InputException(
            "point " + number,
            parameter.objection(row.get(p)),
            "Filter the points, or widen parameters." + parameter.name() + " and train again.");
      }
      if (other != null && !parameter.agree(values[p], values[space.names().indexOf(other)])) {
        throw new InputException(
            "point " + number,
            parameter.name() + " differs from " + other + ", which it always equals.",
            "Drop its column.");
      }
    }
    return new Point(number, inputs.of(values));
  }

  private Iterator<LazyRows> predict(Iterator<Point> points) {
    if (!points.hasNext()) {
      return Stream.<LazyRows>empty().iterator();
    }
    Map<OutputId, Target> targets = TargetTable.read(reduced);
    List<OutputId> ids = store.ids();
    List<Emulator> emulators = emulators();
    return Stream.generate(() -> take(points, Predictions.batch(ids.size())))
        .takeWhile(batch -> !batch.isEmpty())
        .map(batch -> rows(batch, ids, emulators, targets))
        .iterator();
  }

  private synchronized List<Emulator> emulators() {
    if (restored == null) {
      restored = store.keep(store.ids());
    }
    return restored;
  }

  private static List<Point> take(Iterator<Point> points, int most) {
    List<Point> batch = new ArrayList<>();
    while (batch.size() < most && points.hasNext()) {
      batch.add(points.next());
    }
    return batch;
  }

  private static LazyRows rows(
      List<Point> batch,
      List<OutputId> ids,
      List<Emulator> emulators,
      Map<OutputId, Target> targets) {
    double[][] points = batch.stream().map(Point::inputs).toArray(double[][]::new);
    List<Prediction> predictions = BatchPredictor.of(emulators, points);
    double[][] misfits = Predictions.implausibilities(ids, emulators, targets, points, predictions);
    return new LazyRows(
        batch.size() * ids.size(),
        index -> {
          int p = index / ids.size();
          int o = index % ids.size();
          OutputId id = ids.get(o);
          double mean = predictions.get(o).mean()[p];
          double variance = predictions.get(o).variance()[p];
          return new Object[] {
            batch.get(p).number(),
            id.metric(),
            id.site(),
            id.part(),
            mean,
            Math.sqrt(variance),
            misfits[o][p]
          };
        });
  }
}
