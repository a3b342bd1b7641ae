package dev.winnow.stage.tables;

import dev.winnow.metric.Output;
import dev.winnow.metric.OutputId;
import dev.winnow.parquet.RowReader;
import dev.winnow.parquet.Schema;
import dev.winnow.parquet.Schema.Kind;
import dev.winnow.workspace.Folder;
import java.util.ArrayList;
import java.util.List;

/**
 * The outputs' values: a row for each output, with lists of the usable members and their values.
 */
public final class MetricTable {
  static final String NAME = TableCatalogue.METRICS.key();

  /** The columns that name an output, with which every table of outputs starts. */
  static final Schema ID = Schema.EMPTY.with(Kind.TEXT, "metric", "site", "part");

  private static final Schema SCHEMA =
      ID.with(Kind.TEXTS, "member")
          .with(Kind.NUMBERS, "value")
          .with(Kind.NUMBER, "observed", "error", "lat", "lon");

  private MetricTable() {}

  public static void write(Folder folder, List<String> members, List<Output> outputs) {
    String[] ids = members.toArray(String[]::new);
    folder.write(
        NAME,
        0,
        SCHEMA,
        rows -> {
          for (Output output : outputs) {
            OutputId id = output.id();
            rows.row(
                id.metric(),
                id.site(),
                id.part(),
                ids,
                output.values(),
                output.observed(),
                output.error(),
                output.lat(),
                output.lon());
          }
        });
  }

  public static List<Output> read(Folder folder) {
    List<Output> outputs = new ArrayList<>();
    folder.read(
        NAME,
        row ->
            outputs.add(
                new Output(
                    id(row),
                    row.numbers("value"),
                    row.number("observed"),
                    row.number("error"),
                    row.number("lat"),
                    row.number("lon"))),
        "metric",
        "site",
        "part",
        "value",
        "observed",
        "error",
        "lat",
        "lon");
    return outputs;
  }

  static OutputId id(RowReader row) {
    return new OutputId(row.text("metric"), row.text("site"), row.text("part"));
  }
}
