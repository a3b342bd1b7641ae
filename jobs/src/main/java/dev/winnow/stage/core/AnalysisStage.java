package dev.winnow.stage.core;

import dev.winnow.base.InputException;
import dev.winnow.base.Secrets;
import dev.winnow.base.Warnings;
import dev.winnow.model.AnalysisResult;
import dev.winnow.model.InMemoryTable;
import dev.winnow.parquet.Schema;
import dev.winnow.study.Study;
import dev.winnow.workspace.Fingerprint;
import dev.winnow.workspace.Folder;
import dev.winnow.workspace.Manifest;
import dev.winnow.workspace.Summary;
import dev.winnow.workspace.Version;
import dev.winnow.workspace.Workspace;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Runs one analysis and stores its tables.
 *
 * @param inputs adds all that it depends on
 */
public record AnalysisStage(Step step, Consumer<Fingerprint> inputs, Supplier<AnalysisResult> work)
    implements CachedStage<AnalysisStage.Facts> {
  /** The analysis's figures and cautions, and its tables' columns. */
  public record Facts(
      Map<String, Double> figures, List<String> cautions, Map<String, Schema> schemas) {}

  @Override
  public Class<Facts> facts() {
    return Facts.class;
  }

  @Override
  public void describe(Fingerprint fingerprint) {
    inputs.accept(fingerprint);
  }

  @Override
  public Facts run(Folder folder, Warnings warnings) {
    AnalysisResult found = work.get();
    if (step == Step.SITES) {
      RunRevisions.stamp(folder);
    }
    Map<String, Schema> schemas = new LinkedHashMap<>();
    for (InMemoryTable table : found.tables()) {
      folder.write(table.name(), 0, table.schema(), rows -> table.rows().forEach(rows::row));
      schemas.put(table.name(), table.schema());
    }
    return new Facts(
        found.figures(), found.cautions().stream().map(Secrets::hide).toList(), schemas);
  }

  /** Runs or reuses it, and publishes it beside whatever waves and analyses there are. */
  public Summary publish(Session session, String method, String on, boolean withinNroy, int wave) {
    Workspace workspace = session.workspace();
    Study study = session.study();
    Map<String, String> digests = new Provenance(session).digests();
    StageRunner runner = new StageRunner(session);
    Manifest<Facts> done;
    try {
      done = runner.run(StageResults.ALL_WAVES, "", this);
    } catch (InputException e) {
      workspace.rollBack();
      throw e;
    }
    Map<String, String> tables = new LinkedHashMap<>();
    done.facts().schemas().keySet().forEach(name -> tables.put(name, done.folder() + "/" + name));
    Summary empty =
        new Summary(
            Workspace.FORMAT,
            Version.CURRENT,
            study.name(),
            study.seed(),
            digests,
            study.space().parameters(),
            List.of(),
            null,
            null,
            List.of());
    Summary summary =
        workspace
            .published()
            .orElse(empty)
            .with(
                new Summary.Analysis(
                    step.verb(),
                    method,
                    on,
                    withinNroy ? "nroy" : "prior",
                    wave,
                    done.facts().figures(),
                    done.facts().cautions(),
                    digests,
                    new Summary.StageRun(done.seconds(), runner.reused(done), done.folder(), null),
                    tables));
    workspace.publish(summary);
    return summary;
  }
}
