package dev.winnow.pipeline;

import dev.winnow.base.Text;
import dev.winnow.collocate.Collocated;
import dev.winnow.collocate.Ensemble;
import dev.winnow.collocate.Member;
import dev.winnow.emulator.training.TrainingPlan;
import dev.winnow.metric.InMemoryReducer;
import dev.winnow.metric.Output;
import dev.winnow.metric.Target;
import dev.winnow.metric.Targets;
import dev.winnow.metric.WaveOutputs;
import dev.winnow.metric.Windows;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.inputs.HeldRecords;
import dev.winnow.stage.inputs.MemberScreen;
import dev.winnow.stage.inputs.OutputAssembly;
import dev.winnow.stage.inputs.StudyInputs;
import dev.winnow.stage.tables.UsableMembers;
import dev.winnow.study.Eof;
import dev.winnow.study.ObservationSet;
import dev.winnow.study.Recipe;
import dev.winnow.study.Study;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Checks one wave for {@code winnow check}, by collocating and reducing it in memory as far as it
 * can.
 */
final class WaveCheck {
  private static final int SHOWN = 5;

  private final Session session;
  private final Study study;
  private final Consumer<String> lines;
  private final int number;
  private final WaveOutputs found;
  private final Windows windows = new Windows();
  private @Nullable UsableMembers collocated;

  /** Whether every metric of the model's output has been worked out, for every usable member. */
  private boolean complete = true;

  /** Reports on the wave's members and observation sets. */
  WaveCheck(Session session, StudyInputs.OfWave inputs, Consumer<String> lines) {
    this.session = session;
    this.study = session.study();
    this.lines = lines;
    number = inputs.wave().number();
    found = new WaveOutputs(study, number, session.console());
    lines.accept("\nWave " + number);
    Ensemble ensemble = inputs.ensemble();
    if (ensemble == null) {
      line(
          "Members",
          Text.format(
              "%,d in %s, with metrics from a table",
              inputs.design().size(), inputs.design().file()));
    } else {
      line(
          "Members",
          Text.format(
              "%,d found, %,d missing", ensemble.members().size(), ensemble.missing().size()));
      reasons("Missing", ensemble.missing());
      collocated = collocate(inputs, ensemble);
    }
  }

  private UsableMembers collocate(StudyInputs.OfWave inputs, Ensemble ensemble) {
    Map<String, String> failures = new HashMap<>(ensemble.missing());
    UsableMembers.of(inputs.design(), failures);
    MemberScreen screen = new MemberScreen(study, inputs);
    Map<ObservationSet, SetCheck> surveys = new LinkedHashMap<>();
    List<Member> members = ensemble.members();
    List<String> read = new ArrayList<>(members.stream().map(Member::id).toList());
    for (ObservationSet set : inputs.sets(study)) {
      lines.accept(
          "\nWave " + number + (set.modelOnly() ? " alone, for " : " against ") + set.name());
      SetCheck setCheck = SetCheck.run(session, set, members, this::line);
      reasons("Failed", setCheck.failures());
      setCheck.failures().forEach(failures::putIfAbsent);
      UsableMembers.of(inputs.design(), failures);
      setCheck.reportRecords();
      setCheck.addTo(screen);
      read.retainAll(setCheck.read());
      surveys.put(set, setCheck);
    }
    UsableMembers usable = screen.judge(read, failures, session.console());
    surveys.values().forEach(SetCheck::requireReferences);
    lines.accept("\nWave " + number + " as a whole");
    Map<String, String> dropped = new LinkedHashMap<>();
    read.stream().filter(failures::containsKey).forEach(id -> dropped.put(id, failures.get(id)));
    reasons("Failed", dropped);
    read.removeAll(dropped.keySet());
    int unread = usable.members().size() - read.size();
    complete = unread == 0;
    line(
        "Members",
        Text.format("%,d usable", usable.members().size())
            + (complete ? "" : Text.format(", of which %,d were not read, to save time", unread)));
    for (Recipe recipe : inputs.recipes()) {
      for (Recipe part : recipe.perSet()) {
        ObservationSet set = study.set(part.set());
        reduce(part, set, Objects.requireNonNull(surveys.get(set)), read);
      }
    }
    return usable;
  }

  private void reduce(Recipe recipe, ObservationSet set, SetCheck setCheck, List<String> members) {
    Optional<InMemoryReducer> inMemoryReducer = setCheck.records().inMemoryReducer(recipe);
    Optional<List<List<Collocated>>> runs = setCheck.values(members);
    complete &=
        inMemoryReducer.isPresent() && runs.isPresent() && !(recipe.reduction() instanceof Eof);
    if (inMemoryReducer.isEmpty()) {
      return;
    }
    List<BitSet> used = inMemoryReducer.get().usable(runs.orElse(List.of()));
    if (HeldRecords.count(used) == 0) {
      throw OutputAssembly.noRecords(study, number, recipe, "");
    }
    if (complete) {
      for (Output output :
          inMemoryReducer.get().reduce(runs.orElseThrow(), used, windows, session.console())) {
        if (set.modelOnly()) {
          found.addModelOnly(output, setCheck.referenceIds());
        } else {
          found.add(output);
        }
      }
    }
  }

  /** A wave's outputs, and the targets of those that have one. */
  record Outputs(List<Output> outputs, List<Target> targets) {}

  /**
   * Checks the wave's table, design and outputs, given its inputs as a run would read them. Returns
   * the outputs, if all could be worked out.
   */
  Optional<Outputs> finish(StudyInputs.OfWave inputs, Targets targets) {
    OutputAssembly assembly = new OutputAssembly(session, inputs, session.console());
    UsableMembers usable = collocated == null ? assembly.tableRoster() : collocated;
    List<Output> tabled = assembly.tabled(usable, Map.of());
    usable.auditDesign(session, inputs.wave(), inputs.design(), session.console());
    TrainingPlan plan =
        number == 1 || !inputs.wave().plan().reuses()
            ? session.trainingPlan(inputs.wave(), inputs.design(), usable.members())
            : null;
    if (!complete) {
      assembly.audit(usable, tabled);
      return Optional.empty();
    }
    tabled.forEach(found::add);
    List<Output> outputs = assembly.finish(usable, found);
    if (plan != null) {
      plan.jobs(outputs).keySet().forEach(plan::of);
    }
    return Optional.of(new Outputs(outputs, assembly.targets(outputs, targets)));
  }

  private void reasons(String label, Map<String, String> byMember) {
    byMember.entrySet().stream()
        .limit(SHOWN)
        .forEach(one -> line(label, "member " + one.getKey() + ": " + one.getValue()));
    if (byMember.size() > SHOWN) {
      line(label, "and also " + Text.list(byMember.keySet().stream().skip(SHOWN).toList()));
    }
  }

  private void line(String label, String text) {
    lines.accept(StudyCheck.line(label, text));
  }
}
