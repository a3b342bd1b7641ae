package dev.winnow.stage.tables;

import dev.winnow.emulator.training.Trained;
import dev.winnow.match.HeldOutRuns;
import dev.winnow.metric.OutputId;
import dev.winnow.metric.Target;
import dev.winnow.numeric.Vectors;
import dev.winnow.parquet.RowReader;
import dev.winnow.parquet.Schema;
import dev.winnow.parquet.Schema.Kind;
import dev.winnow.workspace.Folder;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/** The prediction of each member that was left out: a row for each output, with lists over them. */
public final class ValidationTable {
  static final String NAME = TableCatalogue.VALIDATION.key();
  public static final String SITS_OUT = "sits out";

  private static final Schema SCHEMA =
      MetricTable.ID
          .with(Kind.TEXTS, "member")
          .with(Kind.NUMBERS, "value", "mean", "sd")
          .with(Kind.TEXT, "emulator", "status")
          .with(Kind.NUMBER, "inflation");

  /** One row; {@code sd} is before the variance was multiplied by {@code inflation}. */
  public record Entry(
      String[] members,
      double[] values,
      double[] mean,
      double[] sd,
      String emulator,
      String status,
      double inflation)
      implements Serializable {
    public static Entry of(Trained.Validated output, List<String> members) {
      return new Entry(
          Arrays.stream(output.members()).mapToObj(members::get).toArray(String[]::new),
          output.values(),
          output.mean(),
          output.sd(),
          output.fitted().state().kind(),
          statusOf(output),
          output.sitsOut() ? 1.0 : output.inflation());
    }

    /** Returns the predictions as the emulator that is used would make them. */
    public HeldOutRuns.Column inflated() {
      return new HeldOutRuns.Column(
          members, values, mean, Vectors.scaled(sd, Math.sqrt(inflation)));
    }
  }

  private ValidationTable() {}

  public static void write(Folder folder, int part, Map<OutputId, Entry> entries) {
    folder.write(
        NAME,
        part,
        SCHEMA,
        rows ->
            entries.forEach(
                (id, entry) ->
                    rows.row(
                        id.metric(),
                        id.site(),
                        id.part(),
                        entry.members(),
                        entry.values(),
                        entry.mean(),
                        entry.sd(),
                        entry.emulator(),
                        entry.status(),
                        entry.inflation())));
  }

  private static String statusOf(Trained.Validated output) {
    if (!output.skill().isOverconfident()) {
      return "ok";
    }
    return output.sitsOut() ? SITS_OUT : output.inflation() > 1 ? "inflated" : "overconfident";
  }

  public static Map<OutputId, Entry> read(Folder folder) {
    Map<OutputId, Entry> entries = new TreeMap<>();
    folder.read(NAME, row -> entries.put(MetricTable.id(row), entry(row)));
    return entries;
  }

  public static Map<OutputId, Entry> read(Folder folder, int part) {
    Map<OutputId, Entry> entries = new TreeMap<>();
    folder.read(NAME, part, row -> entries.put(MetricTable.id(row), entry(row)));
    return entries;
  }

  /** Returns the members, as the emulators of some targets predict them when left out. */
  public static HeldOutRuns heldOut(Map<OutputId, Entry> entries, List<Target> targets) {
    return HeldOutRuns.of(
        targets.stream()
            .map(target -> Objects.requireNonNull(entries.get(target.id())).inflated())
            .toList());
  }

  /** Returns the outputs whose emulators are too overconfident to be used. */
  public static Set<OutputId> sittingOut(Folder folder) {
    Set<OutputId> ids = new HashSet<>();
    folder.read(
        NAME,
        row -> {
          if (row.text("status").equals(SITS_OUT)) {
            ids.add(MetricTable.id(row));
          }
        },
        "metric",
        "site",
        "part",
        "status");
    return ids;
  }

  private static Entry entry(RowReader row) {
    return new Entry(
        row.texts("member"),
        row.numbers("value"),
        row.numbers("mean"),
        row.numbers("sd"),
        row.text("emulator"),
        row.text("status"),
        row.number("inflation"));
  }
}
