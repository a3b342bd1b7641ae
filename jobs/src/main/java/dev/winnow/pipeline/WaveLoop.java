package dev.winnow.pipeline;

import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.Step;
import dev.winnow.stage.inputs.StudyInputs;
import dev.winnow.stage.simulate.RunFolder;
import dev.winnow.stage.sites.SiteRuns;
import dev.winnow.stage.tables.NroyRegion;
import dev.winnow.study.Wave;
import dev.winnow.workspace.Summary.Stop;
import java.util.List;
import java.util.Optional;

/**
 * Takes the waves in turn, for a run and a dry run alike.
 *
 * <p>A wave that is drawn from the NROY space, or reuses runs inside it, waits for those before it
 * to be matched. Other waves go through each stage together.
 *
 * @param insists whether to draw a wave even though the space has stopped shrinking
 */
record WaveLoop(
    Session session,
    StudyInputs inputs,
    WaveProcessor processor,
    Members members,
    boolean insists) {
  /** Makes a wave's design and runs its members or, in a dry run, says that it would. */
  interface Members {
    /** Draws a design, or says why the loop must end without one. */
    Optional<Stop> draw(Wave wave);

    /** Hands a wave that has a simulator to the processor, once its members have run. */
    void simulate(Wave wave);
  }

  /** Reads and checks all that these waves need for the stages up to this one, before any runs. */
  static StudyInputs readInputs(Session session, List<Wave> waves, Step last) {
    StudyInputs inputs = StudyInputs.read(session, waves, last);
    if (last.reaches(Step.COLLOCATE)) {
      SiteRuns.checkReference(session, inputs.planned());
    }
    return inputs;
  }

  static boolean followsMatch(Wave wave) {
    return wave.number() > 1 && (wave.isDrawn() || wave.plan().reuses());
  }

  /** Brings the last wave as far as this stage, and returns why the loop ended early, if it did. */
  Optional<Stop> runTo(Step last) {
    for (Wave wave : inputs.planned()) {
      if (followsMatch(wave)) {
        processor.advance(Step.MATCH);
      }
      Optional<Stop> stop = wave.isDrawn() ? design(wave) : Optional.empty();
      if (stop.isPresent()) {
        processor.finish(last.reaches(Step.MATCH) ? last : Step.MATCH);
        return stop;
      }
      if (wave.isSimulated()) {
        members.simulate(wave);
      } else {
        processor.add(processor.open(), inputs.supplied(wave));
      }
    }
    if (last != Step.SIMULATE) {
      processor.finish(last);
    }
    return Optional.empty();
  }

  /** Makes sure that the wave has a design, or else says why the loop ends here. */
  private Optional<Stop> design(Wave wave) {
    boolean drawn = new RunFolder(session, wave).hasDesign();
    List<NroyRegion> regions = processor.regions();
    Optional<Stop> stop = Optional.empty();
    if (processor.isMatchUpToDate() && !regions.isEmpty()) {
      stop = WaveSchedule.empty(regions);
      if (drawn) {
        stop = stop.or(() -> WaveSchedule.outdated(session, processor.criteria(), wave));
      } else if (!insists) {
        stop =
            stop.or(() -> WaveSchedule.settled(session.study().loop(), inputs.planned(), regions));
      }
    }
    return stop.isPresent() || drawn ? stop : members.draw(wave);
  }
}
