package dev.winnow.stage.reduce;

import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.base.Warnings;
import dev.winnow.metric.Output;
import dev.winnow.metric.OutputId;
import dev.winnow.metric.Targets;
import dev.winnow.metric.WaveOutputs;
import dev.winnow.metric.Windows;
import dev.winnow.stage.core.CachedStage;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.Step;
import dev.winnow.stage.inputs.OutputAssembly;
import dev.winnow.stage.inputs.StudyInputs;
import dev.winnow.stage.tables.CollocationIndex;
import dev.winnow.stage.tables.MetricTable;
import dev.winnow.stage.tables.TargetTable;
import dev.winnow.stage.tables.UsableMembers;
import dev.winnow.study.Eof;
import dev.winnow.study.Metric;
import dev.winnow.study.Recipe;
import dev.winnow.workspace.Fingerprint;
import dev.winnow.workspace.Folder;
import dev.winnow.workspace.Manifest;
import dev.winnow.workspace.Summary.RecordCount;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gives a wave its outputs, from collocated values or from a table, and gives them targets. */
public final class ReduceStage implements CachedStage<ReduceStage.Facts> {
  /** The one topic of its fingerprint on which the members' values do not depend. */
  public static final String TARGETS = "the targets or errors";

  private final Session session;
  private final StudyInputs.OfWave inputs;
  private final Targets targets;
  private final @Nullable Manifest<CollocationIndex> collocated;
  private final List<Manifest<Facts>> earlier;

  /**
   * What the stage found.
   *
   * @param valuesDigest of the members' values alone, so that a new target retrains nothing
   */
  public record Facts(
      UsableMembers roster,
      int outputs,
      Map<String, RecordCount> records,
      Map<String, Double> unrepresented,
      String valuesDigest) {}

  public ReduceStage(
      Session session,
      StudyInputs.OfWave inputs,
      Targets targets,
      @Nullable Manifest<CollocationIndex> collocated,
      List<Manifest<Facts>> earlier) {
    this.session = session;
    this.inputs = inputs;
    this.targets = targets;
    this.collocated = collocated;
    // A table may hold a metric that earlier waves computed; their observations give its targets.
    this.earlier =
        inputs.tabled().isEmpty()
            ? List.of()
            : earlier.stream().filter(wave -> !wave.facts().records().isEmpty()).toList();
  }

  @Override
  public Step step() {
    return Step.REDUCE;
  }

  @Override
  public Class<Facts> facts() {
    return Facts.class;
  }

  @Override
  public void describe(Fingerprint fingerprint) {
    fingerprint
        .about("the collocated values")
        .add(collocated == null ? "" : collocated.fingerprint());
    fingerprint.about("the list of members").add(inputs.design().ids(), inputs.failures());
    fingerprint.about("the wave's list of metrics").add(inputs.wave().metrics());
    for (Metric metric : inputs.derived()) {
      fingerprint.about(metric.key()).add(metric.name(), metric.derivation());
    }
    Storage storage = session.storage();
    for (Recipe recipe : inputs.recipes()) {
      fingerprint.about("metrics." + recipe.metric()).add(recipe);
      if (recipe.reduction() instanceof Eof) {
        fingerprint.add("with the records' errors");
      }
      for (Location file : recipe.files()) {
        fingerprint.addContent(
            storage, storage.find(file).orElseThrow(() -> storage.cannotOpen(file)));
      }
    }
    fingerprint.about(TARGETS).add(targets.settings().toArray());
    for (Metric metric : session.study().metrics().values()) {
      for (Location file : metric.error().files()) {
        fingerprint.addContent(
            storage, storage.find(file).orElseThrow(() -> storage.cannotOpen(file)));
      }
    }
    earlier.forEach(wave -> fingerprint.add(wave.fingerprint()));
    inputs.tabled().stream()
        .filter(output -> output.error() > 0)
        .forEach(output -> fingerprint.add(output.observed(), output.error()));
    addValues(fingerprint.about("the table of results"), inputs.tabled());
  }

  public static Fingerprint addValues(Fingerprint fingerprint, List<Output> outputs) {
    for (Output output : outputs) {
      fingerprint
          .add(output.id().metric(), output.id().site(), output.id().part())
          .addNumbers(output.values())
          .addNumbers(new double[] {output.lat(), output.lon()});
    }
    return fingerprint;
  }

  @Override
  public Facts run(Folder folder, Warnings warnings) {
    OutputAssembly assembly = new OutputAssembly(session, inputs, warnings);
    UsableMembers usable =
        collocated != null ? collocated.facts().roster() : assembly.tableRoster();
    WaveOutputs found = new WaveOutputs(session.study(), inputs.wave().number(), warnings);
    assembly.tabled(usable, earlierOutputs()).forEach(found::add);
    Map<String, RecordCount> counts = new LinkedHashMap<>();
    EofReducer eofs = new EofReducer(session.engine(), folder, inputs.wave().number(), warnings);
    List<String> unobserved = new ArrayList<>();
    Windows windows = new Windows();
    if (collocated != null) {
      for (Recipe recipe : inputs.recipes()) {
        List<Reducer> reducers = reducers(collocated, recipe, counts);
        List<String> references = collocated.facts().modelOnly().get(recipe.set());
        List<Output> reduced =
            recipe.reduction() instanceof Eof eof
                ? eofs.reduce(
                    recipe,
                    eof,
                    reducers,
                    usable.members().size(),
                    references == null || !references.isEmpty())
                : reducers.get(0).statistics(windows, warnings);
        if (references == null) {
          reduced.forEach(found::add);
        } else {
          reduced.forEach(output -> found.addModelOnly(output, references));
        }
        if (references != null && references.isEmpty()) {
          unobserved.add(recipe.metric());
        }
      }
    }
    List<Output> outputs = assembly.finish(usable, found);
    MetricTable.write(folder, usable.members(), outputs);
    TargetTable.write(folder, assembly.targets(outputs, targets));
    Map<String, Double> unrepresented = new LinkedHashMap<>(eofs.finish());
    unobserved.forEach(unrepresented::remove);
    String digest = addValues(new Fingerprint().add(usable.members()), outputs).finish();
    return new Facts(usable, outputs.size(), counts, unrepresented, digest);
  }

  /** Returns a reducer for each of a recipe's sets. Reference runs follow the members in them. */
  private List<Reducer> reducers(
      Manifest<CollocationIndex> values, Recipe recipe, Map<String, RecordCount> counts) {
    List<String> runs = new ArrayList<>(values.facts().roster().members());
    runs.addAll(values.facts().modelOnly().getOrDefault(recipe.set(), List.of()));
    String label = "wave " + inputs.wave().number() + " reduce " + recipe.metric();
    List<Reducer> reducers = new ArrayList<>();
    for (Recipe part : recipe.perSet()) {
      Reducer reducer =
          new Reducer(session.engine(), label, session.folder(values), values.facts(), runs, part);
      counts.put(
          reducers.isEmpty() ? recipe.metric() : recipe.metric() + "/" + part.set(),
          checked(recipe, reducer.count()));
      reducers.add(reducer);
    }
    return reducers;
  }

  private Map<OutputId, Output> earlierOutputs() {
    Map<OutputId, Output> known = new HashMap<>();
    for (Manifest<Facts> wave : earlier) {
      MetricTable.read(session.folder(wave)).forEach(output -> known.put(output.id(), output));
    }
    return known;
  }

  private RecordCount checked(Recipe recipe, RecordCount count) {
    if (count.used() == 0) {
      throw OutputAssembly.noRecords(
          session.study(), inputs.wave().number(), recipe, count.reasons());
    }
    return count;
  }
}
