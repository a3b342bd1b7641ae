package dev.winnow.pipeline;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.match.TrainedWaves;
import dev.winnow.stage.simulate.RunFolder;
import dev.winnow.stage.tables.NroyRegion;
import dev.winnow.study.Loop;
import dev.winnow.study.Study;
import dev.winnow.study.Wave;
import dev.winnow.table.Design;
import dev.winnow.workspace.Summary.Stop;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Which waves a command takes on, and when the loop ends before the last of them. */
final class WaveSchedule {
  private WaveSchedule() {}

  /**
   * Returns as many waves as were asked for; or else those listed, and any after them that an
   * earlier command drew.
   */
  static List<Wave> waves(Session session, @Nullable Integer asked) {
    Study study = session.study();
    int count = study.waves().size();
    if (count == 0) {
      throw study.error(
          "waves",
          "the study has no waves.",
          "Add one, for example waves: [{design: design.csv}], or give the study a simulator.");
    }
    boolean extensible = !study.loop().further().simulators().isEmpty();
    if (asked == null) {
      while (extensible && new RunFolder(session, study.wave(count + 1)).hasDesign()) {
        count++;
      }
    } else if (asked < 1 || asked > Loop.MAX_WAVES) {
      throw new InputException(
          "wave " + asked,
          "there can be no such wave.",
          Text.format("Give a number from 1 to %,d.", Loop.MAX_WAVES));
    } else if (asked > count && !extensible) {
      throw study.error(
          "waves",
          Text.format(
              "the study has %s, and no simulator to make more.", Text.count(count, "wave")),
          "Add a simulator; or run the members of next-design.csv yourself, and add their wave.");
    }
    return IntStream.rangeClosed(1, asked == null ? count : asked).mapToObj(study::wave).toList();
  }

  /** Returns why there is nothing to draw from, if the space is empty. */
  static Optional<Stop> empty(List<NroyRegion> regions) {
    return regions.stream().anyMatch(NroyRegion::isEmpty)
        ? Optional.of(new Stop("empty", "the space is empty"))
        : Optional.empty();
  }

  /**
   * Checks a design that may have been drawn before the study changed. If hardly any of it is still
   * plausible, its emulators would judge the space by extrapolation, so the loop ends before it.
   */
  static Optional<Stop> outdated(Session session, TrainedWaves criteria, Wave wave) {
    if (!wave.plan().vary().isEmpty()) {
      // Its other parameters are at their defaults, which need never have been plausible.
      return Optional.empty();
    }
    RunFolder folder = new RunFolder(session, wave);
    Design design = folder.design();
    int inside = criteria.kept(1, wave.number() - 1, design.values()).length;
    String message =
        Text.format(
            "wave %d was drawn before the study changed, and %s of its %s are still plausible. To"
                + " draw and run it anew, move away %s and the folders of later waves",
            wave.number(),
            inside == 0 ? "none" : "only " + inside,
            Text.count(design.size(), "member"),
            folder.location());
    if (10 * inside < design.size()) {
      return Optional.of(new Stop("outdated", message));
    }
    if (2 * inside < design.size()) {
      session.console().warn(message + ".");
    }
    return Optional.empty();
  }

  /**
   * Returns why further runs are not worth making: the space no longer shrinks, and no wave to come
   * brings another simulator, metric or rule.
   */
  static Optional<Stop> settled(Loop loop, List<Wave> waves, List<NroyRegion> regions) {
    int done = regions.size();
    if (loop.patience() == 0
        || done <= loop.patience()
        || !waves.stream()
            .skip(done)
            .allMatch(wave -> wave.isDrawn() && wave.isLike(waves.get(done - 1)))) {
      return Optional.empty();
    }
    double removed =
        1 - regions.get(done - 1).fraction() / regions.get(done - 1 - loop.patience()).fraction();
    if (removed >= loop.shrink()) {
      return Optional.empty();
    }
    return Optional.of(
        new Stop(
            "settled",
            Text.format(
                "the space no longer shrinks: the last %s removed %.1f%% of it. Add metrics,"
                    + " or set stop: never to go on regardless",
                Text.count(loop.patience(), "wave"), 100 * Math.max(0, removed))));
  }
}
