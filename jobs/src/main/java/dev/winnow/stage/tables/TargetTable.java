package dev.winnow.stage.tables;

import dev.winnow.metric.OutputId;
import dev.winnow.metric.Target;
import dev.winnow.parquet.Schema;
import dev.winnow.parquet.Schema.Kind;
import dev.winnow.workspace.Folder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The targets: a row for each output that has one. A target with no error has no sd. */
public final class TargetTable {
  static final String NAME = TableCatalogue.TARGETS.key();

  private static final Schema SCHEMA = MetricTable.ID.with(Kind.NUMBER, "value", "sd");

  private TargetTable() {}

  public static void write(Folder folder, List<Target> targets) {
    folder.write(
        NAME,
        0,
        SCHEMA,
        rows -> {
          for (Target target : targets) {
            OutputId id = target.id();
            double sd = target.sd() == 0 ? Double.NaN : target.sd();
            rows.row(id.metric(), id.site(), id.part(), target.value(), sd);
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
          targets.put(id, new Target(id, row.number("value"), Double.isNaN(sd) ? 0 : sd));
        });
    return targets;
  }
}
