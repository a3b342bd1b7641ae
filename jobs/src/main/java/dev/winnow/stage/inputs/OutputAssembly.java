package dev.winnow.stage.inputs;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.diagnosis.OutputAudit;
import dev.winnow.metric.Magnitudes;
import dev.winnow.metric.Output;
import dev.winnow.metric.OutputId;
import dev.winnow.metric.Target;
import dev.winnow.metric.TargetErrors;
import dev.winnow.metric.Targets;
import dev.winnow.metric.WaveOutputs;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.tables.UsableMembers;
import dev.winnow.study.Recipe;
import dev.winnow.study.Study;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The part of a wave's reduction that needs no Spark, which a run and a check share. */
public record OutputAssembly(Session session, StudyInputs.OfWave inputs, Warnings warnings) {
  /** Returns the usable members of a wave that has only a table. */
  public UsableMembers tableRoster() {
    Map<String, String> failures = new HashMap<>(inputs.failures());
    for (int m = 0; m < inputs.design().size(); m++) {
      int member = m;
      if (inputs.table() != null
          && inputs.tabled().stream().allMatch(output -> Double.isNaN(output.values()[member]))) {
        failures.putIfAbsent(inputs.design().ids().get(m), "no values in " + inputs.table());
      }
    }
    UsableMembers usable = UsableMembers.of(inputs.design(), failures);
    UsableMembers.warn(inputs.wave().number(), usable.dropped(), warnings);
    return usable;
  }

  /**
   * Returns the table's outputs over the usable members.
   *
   * @param known earlier waves' outputs, whose observed values they take
   */
  public List<Output> tabled(UsableMembers usable, Map<OutputId, Output> known) {
    int[] rows = inputs.design().rowsOf(usable.members());
    List<Output> outputs = new ArrayList<>();
    List<String> gaps = new ArrayList<>();
    for (Output output : inputs.tabled()) {
      double[] values = Arrays.stream(rows).mapToDouble(row -> output.values()[row]).toArray();
      Output like = inputs.wave().isOfArray() ? output : known.getOrDefault(output.id(), output);
      outputs.add(
          new Output(output.id(), values, like.observed(), like.error(), like.lat(), like.lon()));
      long empty = Arrays.stream(values).filter(Double::isNaN).count();
      if (empty > 0) {
        gaps.add(output.id() + " (" + empty + ")");
      }
    }
    if (!gaps.isEmpty()) {
      warnings.warn(
          Text.format(
              "in wave %d, some members have no value for an output and are left out of it: %s.",
              inputs.wave().number(), Text.list(gaps)));
    }
    return outputs;
  }

  /** Derives the further metrics, and returns all the outputs in order. */
  public List<Output> finish(UsableMembers usable, WaveOutputs found) {
    inputs.derived().forEach(found::derive);
    List<Output> outputs = found.sorted();
    if (outputs.isEmpty()) {
      throw StudyInputs.noOutputs(session.study(), inputs.wave());
    }
    audit(usable, outputs);
    return outputs;
  }

  /** Warns of outliers, and of copies unless collocation has looked for those. */
  public void audit(UsableMembers usable, List<Output> outputs) {
    OutputAudit audit =
        new OutputAudit(inputs.wave().number(), inputs.design(), usable.members(), warnings);
    audit.checkOutliers(outputs);
    if (inputs.ensemble() == null) {
      audit.checkDuplicates(outputs.stream().map(Output::values).toList());
    }
  }

  /** Returns the targets that the wave uses, and warns of any that seem to be in other units. */
  public List<Target> targets(List<Output> outputs, Targets targets) {
    List<Target> aims =
        outputs.stream()
            .filter(output -> inputs.wave().uses(output.id().metric()))
            .flatMap(output -> targets.of(output).stream())
            .toList();
    Magnitudes.check(outputs, aims, warnings);
    // Built here only so that a correlation which cannot be applied is refused before training.
    TargetErrors.of(session.study(), session.tables(warnings), aims, () -> outputs, Map.of());
    return aims;
  }

  /** Returns the error for a metric that has no record left, with the reasons if they are known. */
  public static InputException noRecords(Study study, int wave, Recipe recipe, String reasons) {
    return study.error(
        "metrics." + recipe.metric(),
        Text.format(
            "in wave %d, %s has no record with an observed value and a value in every member%s.",
            wave, recipe.metric(), reasons.isEmpty() ? "" : ": " + reasons),
        "See each record's status with winnow collocate and winnow export STUDY collocated,"
            + " and check the metric's by and transform.");
  }
}
