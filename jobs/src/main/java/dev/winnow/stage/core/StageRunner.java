package dev.winnow.stage.core;

import dev.winnow.base.Text;
import dev.winnow.console.Progress;
import dev.winnow.workspace.Fingerprint;
import dev.winnow.workspace.Manifest;
import dev.winnow.workspace.Summary;
import dev.winnow.workspace.Workspace;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Runs a stage, unless the workspace has its result already. */
public final class StageRunner implements StageResults {
  private final Session session;
  private final Workspace workspace;
  private final Set<String> made = new HashSet<>();

  public StageRunner(Session session) {
    this.session = session;
    this.workspace = session.workspace();
  }

  @Override
  public boolean reused(Manifest<?> stage) {
    return !made.contains(stage.folder());
  }

  @Override
  public <F> Manifest<F> run(String parent, String prefix, CachedStage<F> stage) {
    String name = parent + "/" + stage.step().verb();
    String label = prefix + stage.step().verb();
    Fingerprint inputs = StageResults.describe(name, stage);
    String fingerprint = inputs.finish();
    Optional<Manifest<F>> earlier = workspace.find(name, fingerprint, stage.facts());
    if (earlier.isPresent()) {
      earlier.get().warnings().forEach(session.console()::warn);
      session.console().line(label + ": up to date");
      return earlier.get();
    }
    long start = System.nanoTime();
    String folder = workspace.begin(name, fingerprint);
    made.add(folder);
    List<String> warnings = new ArrayList<>();
    F facts =
        stage.run(
            workspace.folder(folder),
            message -> {
              warnings.add(message);
              session.console().warn(message);
            });
    double seconds = Math.round((System.nanoTime() - start) / 1e6) / 1e3;
    Manifest<F> manifest =
        workspace.finish(folder, fingerprint, inputs.finishTopics(), seconds, warnings, facts);
    session
        .console()
        .line(label + ": done in " + Progress.duration(seconds) + saving(stage.step(), facts));
    return manifest;
  }

  private static <F> String saving(Step step, F facts) {
    Summary.Work work = facts instanceof CachedStage.Incremental some ? some.work() : null;
    return work == null || work.copied() == 0
        ? ""
        : Text.format(
            "; %s made, %,d unchanged",
            Text.count(work.made(), step == Step.TRAIN ? "emulator" : "value"), work.copied());
  }
}
