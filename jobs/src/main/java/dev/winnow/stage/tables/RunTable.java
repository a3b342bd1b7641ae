package dev.winnow.stage.tables;

import dev.winnow.diagnosis.RankedRun;
import dev.winnow.diagnosis.RankedRun.Judged;
import dev.winnow.metric.OutputId;
import dev.winnow.parquet.RowReader;
import dev.winnow.parquet.Schema;
import dev.winnow.parquet.Schema.Kind;
import dev.winnow.space.Space;
import dev.winnow.workspace.Folder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** A wave's own runs, the best first. Their parameters are a list, in the study's order. */
public final class RunTable {
  static final String NAME = TableCatalogue.RUNS.key();

  private static final Schema SCORE =
      Schema.EMPTY
          .with(Kind.WHOLE, "rank", "wave")
          .with(Kind.TEXT, "member")
          .with(Kind.NUMBER, "worst_error")
          .with(Kind.TEXT, "metric", "site", "part")
          .with(Kind.WHOLE, "outputs", "missing");

  private static final Schema SCHEMA =
      SCORE.with(Kind.TEXTS, "judged_on").with(Kind.NUMBERS, "parameters");

  private static final Comparator<Judged> ORDER =
      Comparator.comparing(Judged::run, RankedRun.BEST_FIRST);

  private RunTable() {}

  /** Ranks the wave's runs, writes them and returns them. */
  public static List<RankedRun> write(Folder folder, Space space, List<Judged> judged) {
    List<Judged> runs = judged.stream().sorted(ORDER).toList();
    folder.write(
        NAME,
        0,
        SCHEMA,
        rows -> {
          for (int r = 0; r < runs.size(); r++) {
            RankedRun run = runs.get(r).run();
            List<Object> cells = score(r + 1, run);
            cells.add(runs.get(r).metrics().toArray(String[]::new));
            cells.add(space.values(run.parameters()::get));
            rows.row(cells.toArray());
          }
        });
    return runs.stream().map(Judged::run).toList();
  }

  /** Returns the runs of all these waves in one ranking, with a column for each parameter. */
  static TableContents contents(List<Folder> waves, Space space) {
    return TableContents.of(
        space.columns(SCORE.with(Kind.TEXT, "judged_on"), "parameters."), rows(waves, space));
  }

  private static List<Object[]> rows(List<Folder> waves, Space space) {
    List<Judged> runs = new ArrayList<>();
    waves.forEach(wave -> wave.read(NAME, row -> runs.add(read(row, space))));
    runs.sort(ORDER);
    List<Object[]> rows = new ArrayList<>();
    for (int r = 0; r < runs.size(); r++) {
      List<Object> cells = score(r + 1, runs.get(r).run());
      cells.add(String.join(";", runs.get(r).metrics()));
      cells.addAll(runs.get(r).run().parameters().values());
      rows.add(cells.toArray());
    }
    return rows;
  }

  private static List<Object> score(int rank, RankedRun run) {
    OutputId worst = Objects.requireNonNullElse(run.worst(), new OutputId("", "", ""));
    return new ArrayList<>(
        List.of(
            rank,
            run.wave(),
            run.member(),
            Objects.requireNonNullElse(run.worstError(), Double.NaN),
            worst.metric(),
            worst.site(),
            worst.part(),
            run.outputs(),
            run.missing()));
  }

  private static Judged read(RowReader row, Space space) {
    List<String> metrics = List.of(row.texts("judged_on"));
    return new Judged(
        new RankedRun(
            (int) row.whole("wave"),
            row.text("member"),
            space.named(row.numbers("parameters")),
            metrics.isEmpty() ? null : row.number("worst_error"),
            metrics.isEmpty() ? null : MetricTable.id(row),
            (int) row.whole("outputs"),
            (int) row.whole("missing"),
            metrics.size()),
        metrics);
  }
}
