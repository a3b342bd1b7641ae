package dev.winnow.stage.inputs;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.emulator.training.TrainingPlan;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.Step;
import dev.winnow.stage.simulate.NextDesign;
import dev.winnow.stage.simulate.RunFolder;
import dev.winnow.stage.simulate.Simulations;
import dev.winnow.stage.tables.UsableMembers;
import dev.winnow.study.SimulatorSpec;
import dev.winnow.study.Study;
import dev.winnow.study.Wave;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Refuses what is bound to fail, before any model or stage has run. */
public final class Preflight {
  private Preflight() {}

  /** Checks that the study has the keys that these waves need for the stages up to this one. */
  static void keys(Session session, List<Wave> waves, Step last) {
    Study study = session.study();
    boolean needsSpace = last.reaches(Step.TRAIN) || waves.stream().anyMatch(Wave::isSimulated);
    if (needsSpace && study.space().parameters().isEmpty()) {
      throw noParameters(study);
    }
    for (Wave wave : waves) {
      if (wave.output() != null && study.observations().isEmpty()) {
        throw nothingToCompare(study, wave.key());
      }
      Stream.of(wave.design(), wave.results()).forEach(file -> checkLasting(session, wave, file));
    }
  }

  public static InputException noParameters(Study study) {
    return study.error(
        "parameters",
        "the study has no parameters.",
        "Name each with its range, for example parameters: {a: {min: 0, max: 1}}.");
  }

  /** Were it read, the next run would join other parameters to the same members' output. */
  private static void checkLasting(Session session, Wave wave, @Nullable Location file) {
    if (file != null && Storage.path(file).equals(Storage.path(NextDesign.file(session)))) {
      throw session
          .study()
          .error(
              wave.key() + ".design",
              "the wave reads the workspace's next-design.csv, which each match replaces.",
              "Copy the file to keep it with the wave's runs, and name the copy.");
    }
  }

  /** Checks what can be known of a wave before its members have run. */
  static void simulated(Session session, Wave wave, Step last) {
    Study study = session.study();
    RunFolder folder = new RunFolder(session, wave);
    for (SimulatorSpec simulator : wave.plan().simulators()) {
      // A finished wave can be analysed where its model is not installed.
      if (session.storage().find(folder.location()).isEmpty()) {
        Simulations.check(session, simulator);
      }
      if (simulator.hasOutput() && last.reaches(Step.COLLOCATE) && study.observations().isEmpty()) {
        throw nothingToCompare(study, simulator.key());
      }
    }
    if (!wave.isDrawn() && session.storage().find(folder.location()).isEmpty()) {
      UsableMembers.of(folder.design(), Map.of())
          .auditDesign(session, wave, folder.design(), session.console());
    }
    int members = wave.isDrawn() ? wave.plan().members() : folder.design().size();
    if (last.reaches(Step.TRAIN) && (wave.number() == 1 || !wave.plan().reuses())) {
      TrainingPlan.requireMembers(study, wave, study.place(wave.key()), members, new double[0][]);
    }
    if (last.reaches(Step.MATCH) && study.metrics().isEmpty() && study.targets() == null) {
      throw StudyInputs.noOutputs(study, wave);
    }
  }

  /**
   * Reads what simulated waves will be compared with, if a model may yet run. Otherwise the stages
   * come to them as soon.
   */
  static void comparisons(Session session, List<Wave> waves) {
    Study study = session.study();
    Set<String> metrics = new LinkedHashSet<>();
    Set<String> sets = new LinkedHashSet<>();
    for (Wave wave : waves) {
      boolean hasFiles = wave.plan().simulators().stream().anyMatch(one -> one.hasOutput());
      if (wave.isOfArray() || (hasFiles && !hasRun(session, wave))) {
        study.metrics().keySet().stream().filter(wave::uses).forEach(metrics::add);
        sets.addAll(
            hasFiles && wave.metrics().isEmpty()
                ? study.observations().keySet()
                : study.setsOf(metrics));
      }
    }
    HeldRecords.check(
        session,
        sets.stream().map(study::set).toList(),
        study.withInputs(metrics).stream()
            .flatMap(name -> Stream.ofNullable(study.metrics().get(name)))
            .flatMap(metric -> Stream.ofNullable(metric.recipe()))
            .toList());
  }

  private static boolean hasRun(Session session, Wave wave) {
    RunFolder folder = new RunFolder(session, wave);
    return folder.hasDesign()
        && new Simulations(session, wave, folder.design(), folder.location()).isDone(false);
  }

  private static InputException nothingToCompare(Study study, String key) {
    return study.error(
        key + ".output",
        "the wave has model output, but the study has no observations.",
        "Add a set under observations or a metric with a variable, or remove output if a table"
            + " has the metrics.");
  }
}
