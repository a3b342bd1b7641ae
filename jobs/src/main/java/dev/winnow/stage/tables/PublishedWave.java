package dev.winnow.stage.tables;

import static java.util.Objects.requireNonNull;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.space.Space;
import dev.winnow.stage.core.Provenance;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.Step;
import dev.winnow.workspace.Folder;
import dev.winnow.workspace.Manifest;
import dev.winnow.workspace.Summary;
import dev.winnow.workspace.Workspace;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One wave of a workspace's last whole result. Reading it needs neither Spark nor the inputs. */
public record PublishedWave(Session session, Summary summary, Summary.Wave wave) {

  /** Opens the wave with this number, or the last; the step is the one that the caller needs. */
  public static PublishedWave open(Session session, @Nullable Integer number, Step needed) {
    Workspace workspace = session.workspace();
    Summary summary =
        workspace
            .published()
            .filter(found -> !found.waves().isEmpty())
            .orElseThrow(() -> notRun(session, "the workspace has no results.", needed));
    warnIfChanged(session, summary.inputs());
    int count = summary.waves().size();
    if (number != null && (number < 1 || number > count)) {
      throw new InputException(
          "--wave " + number,
          Text.format("the workspace has %s.", Text.count(count, "wave")),
          Text.format("Give a number from 1 to %d.", count));
    }
    return new PublishedWave(
        session, summary, summary.waves().get((number == null ? count : number) - 1));
  }

  /** Warns if the study is no longer what a result was made from. */
  public static void warnIfChanged(Session session, Map<String, String> inputs) {
    List<String> changed = new Provenance(session).changedSince(inputs);
    if (!changed.isEmpty()) {
      session
          .console()
          .warn(
              "this comes from the last run, and these have changed since: "
                  + Text.list(changed)
                  + ". Run the study again, or repeat that run's --set options.");
    }
  }

  /** Returns the parameters as they were when the result was made. */
  public Space space() {
    return new Space(summary.parameters(), List.of());
  }

  /** Returns the NROY space after the wave. */
  public NroyRegion region() {
    Folder folder = folder(NroyRegion.SUBSET.equals(wave.method()) ? Step.REFINE : Step.MATCH);
    return new NroyRegion(
        wave.wave(),
        folder,
        requireNonNull(wave.method()),
        requireNonNull(wave.fraction()),
        requireNonNull(wave.fractionSd()),
        requireNonNull(wave.ranges()));
  }

  /** Returns its emulators. */
  public EmulatorStore emulatorStore() {
    return EmulatorStore.read(
        folder(Step.TRAIN), requireNonNull(wave.members()), EmulatorStore.allowance(session), 0);
  }

  public Folder folder(Step step) {
    return session.folder(manifest(step, Object.class));
  }

  <F> Manifest<F> manifest(Step step, Class<F> facts) {
    Summary.StageRun stage = wave.stages().get(step.verb());
    if (stage == null && step == Step.COLLOCATE && wave.outputs() != null) {
      throw new InputException(
          session.workspace().root().toString(),
          Text.format("wave %d has no model output, so nothing was collocated.", wave.wave()),
          "Choose another wave with --wave, or export its metrics.");
    }
    if (stage == null) {
      throw notRun(
          session, Text.format("wave %d has no result of %s.", wave.wave(), step.verb()), step);
    }
    return session.workspace().open(stage.folder(), facts);
  }

  private static InputException notRun(Session session, String problem, Step needed) {
    // Scoring, refining and diagnosis have no verbs of their own.
    Step step =
        needed == Step.SCORE ? Step.TRAIN : needed.reaches(Step.MATCH) ? Step.MATCH : needed;
    return new InputException(
        session.workspace().root().toString(),
        problem,
        Text.format(
            "Run winnow %s %s first, or name the workspace with --workspace.",
            step.verb(), session.study().file()));
  }
}
