package dev.winnow.stage.tables;

import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.Step;
import dev.winnow.workspace.Folder;
import dev.winnow.workspace.Summary;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The published result from which a table is exported, and the wave that was asked for.
 *
 * @param waves opens that wave, given the stage that the table needs
 * @param chosen whether the wave was named, and is not only the last
 * @param lastRun the number of the last entry of the history that belongs to the result
 */
public record ResultView(
    Session session, Function<Step, PublishedWave> waves, boolean chosen, int lastRun) {
  /** Views the workspace's latest result, at the wave with this number or at the last. */
  public static ResultView latest(Session session, @Nullable Integer wave) {
    return new ResultView(
        session, step -> PublishedWave.open(session, wave, step), wave != null, Integer.MAX_VALUE);
  }

  PublishedWave wave(Step needed) {
    return waves.apply(needed);
  }

  /** Returns the folder of one of the wave's stages. */
  List<Folder> folder(Step step) {
    return List.of(wave(step).folder(step));
  }

  /** Nothing reaches a wave after the one that emptied the space, so that one is the default. */
  List<Folder> decidingDiagnosis() {
    PublishedWave last = wave(Step.DIAGNOSE);
    return List.of(diagnosis(last, chosen ? last.wave() : last.summary().deciding()));
  }

  /** Returns the diagnosis of each wave up to this one. */
  List<Folder> diagnoses() {
    PublishedWave last = wave(Step.DIAGNOSE);
    return last.summary().waves().stream()
        .limit(last.wave().wave())
        .map(one -> diagnosis(last, one))
        .toList();
  }

  private Folder diagnosis(PublishedWave last, Summary.Wave of) {
    return new PublishedWave(session, last.summary(), of).folder(Step.DIAGNOSE);
  }
}
