package dev.winnow.stage.tables;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.model.InMemoryTable;
import dev.winnow.parquet.Schema;
import dev.winnow.stage.core.AnalysisStage;
import dev.winnow.stage.core.Session;
import dev.winnow.workspace.Folder;
import dev.winnow.workspace.Manifest;
import dev.winnow.workspace.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One stored table of a published analysis. */
public record AnalysisTable(Summary.Analysis analysis, String name, Schema schema, Folder folder) {
  /** The tables that analyses leave. */
  public static final List<String> NAMES =
      List.of(
          "posterior",
          "marginals",
          "histograms",
          "posterior-choices",
          "fit",
          "fit-skill",
          "convergence",
          "trace",
          "tempering",
          "optimum",
          "optima",
          "optimum-modes",
          "optimisations",
          "descent",
          "covariance",
          "discrepancies",
          "twins",
          "twin-ranks",
          "sensitivity",
          "screening",
          "curves",
          "places",
          "evaluation",
          "evaluation-skill",
          "site-errors",
          "site-skill",
          "site-simulators",
          "site-series");

  /** Opens one of an analysis's tables. */
  public static AnalysisTable of(Session session, Summary.Analysis analysis, String name) {
    Manifest<AnalysisStage.Facts> stage =
        session.workspace().open(analysis.stage().folder(), AnalysisStage.Facts.class);
    return new AnalysisTable(
        analysis,
        name,
        Objects.requireNonNull(stage.facts().schemas().get(name)),
        session.folder(stage));
  }

  /**
   * Opens the table of the latest analysis that has it, and that has this method if one is named.
   */
  public static AnalysisTable find(
      Session session, List<Summary.Analysis> all, String name, @Nullable String method) {
    return all.stream()
        .filter(
            one ->
                one.tables().containsKey(name) && (method == null || one.method().equals(method)))
        .reduce((earlier, later) -> later)
        .map(one -> of(session, one, name))
        .orElseThrow(
            () ->
                new InputException(
                    session.workspace().root().toString(),
                    Text.format(
                        "no analysis%s has left a table %s.",
                        method == null ? "" : " by " + method, name),
                    Text.format(
                        "Run winnow %s first, or name the workspace with --workspace.",
                        maker(name))));
  }

  private static String maker(String name) {
    return switch (name) {
      case "sensitivity", "screening", "places" -> "sensitivity";
      case "curves" -> "sensitivity --method oat";
      case "evaluation", "evaluation-skill" -> "evaluate";
      case "convergence", "trace" -> "calibrate --method hmc";
      case "tempering" -> "calibrate --method smc";
      case "twins" -> "twin";
      case "twin-ranks" -> "twin --calibrate";
      case "optimisations" -> "calibrate --method lbfgsb --set calibrate.backgrounds=200";
      case "optimum", "optima", "optimum-modes", "descent", "covariance" ->
          "calibrate --method lbfgsb";
      default -> name.startsWith("site-") ? "sites" : "calibrate";
    };
  }

  /** Opens such a table of the workspace's latest result, and warns if the study has changed. */
  public static AnalysisTable latest(Session session, String name, @Nullable String method) {
    List<Summary.Analysis> all =
        session.workspace().published().map(Summary::analyses).orElse(List.of());
    AnalysisTable table = find(session, all, name, method);
    PublishedWave.warnIfChanged(session, table.analysis().inputs());
    return table;
  }

  /** Returns its rows, as they are exported. */
  public TableContents contents() {
    return TableContents.stored(name, schema, List.of(folder));
  }

  /** Returns the whole table. */
  public InMemoryTable read() {
    InMemoryTable sheet = new InMemoryTable(name, schema, new ArrayList<>());
    List<String> columns = sheet.columns();
    folder.read(name, row -> sheet.rows().add(columns.stream().map(row::cell).toArray()));
    return sheet;
  }
}
