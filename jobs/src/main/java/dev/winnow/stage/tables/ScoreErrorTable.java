package dev.winnow.stage.tables;

import dev.winnow.metric.OutputId;
import dev.winnow.parquet.Schema;
import dev.winnow.workspace.Folder;
import java.util.HashMap;
import java.util.Map;

/** For each EOF score whose records have errors, its covariance with each score up to itself. */
public final class ScoreErrorTable {
  private static final String NAME = "score-errors";
  private static final Schema SCHEMA = MetricTable.ID.with(Schema.Kind.NUMBERS, "covariance");

  private ScoreErrorTable() {}

  public static void write(Folder folder, Map<OutputId, double[]> covariances) {
    if (!covariances.isEmpty()) {
      folder.write(
          NAME,
          0,
          SCHEMA,
          rows ->
              covariances.forEach((id, row) -> rows.row(id.metric(), id.site(), id.part(), row)));
    }
  }

  public static Map<OutputId, double[]> read(Folder folder) {
    Map<OutputId, double[]> covariances = new HashMap<>();
    folder.read(NAME, row -> covariances.put(MetricTable.id(row), row.numbers("covariance")));
    return covariances;
  }
}
