package dev.winnow.stage;

import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.metric.Magnitudes;
import dev.winnow.metric.Output;
import dev.winnow.metric.OutputId;
import dev.winnow.metric.Target;
import dev.winnow.metric.Targets;
import dev.winnow.metric.WaveOutputs;
import dev.winnow.study.Eof;
import dev.winnow.study.Metric;
import dev.winnow.study.Recipe;
import dev.winnow.workspace.Fingerprint;
import dev.winnow.workspace.Folder;
import dev.winnow.workspace.Manifest;
import dev.winnow.workspace.Summary.RecordCount;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gives a wave its outputs, from collocated values or from a table, and gives them targets. */
final class ReduceStage implements Stage<ReduceStage.Facts> {
  /** The one topic of its fingerprint on which the members' values do not depend. */
  static final String TARGETS = "the targets or errors";

  private final Session session;
  private final Inputs.OfWave inputs;
  private final Targets targets;
  private final @Nullable Manifest<CollocateStage.Facts> collocated;
  private final List<Manifest<Facts>> earlier;

  /**
   * What the stage found.
   *
   * @param valuesDigest of the members' values alone, so that a new target retrains nothing
   */
  record Facts(
      Roster roster,
      int outputs,
      Map<String, RecordCount> records,
      Map<String, Double> unrepresented,
      String valuesDigest) {}

  ReduceStage(
      Session session,
      Inputs.OfWave inputs,
      Targets targets,
      @Nullable Manifest<CollocateStage.Facts> collocated,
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
      for (Location file : recipe.files()) {
        fingerprint.addContent(
            storage, storage.find(file).orElseThrow(() -> storage.cannotOpen(file)));
      }
    }
    fingerprint.about(TARGETS).add(targets.settings().toArray());
    earlier.forEach(wave -> fingerprint.add(wave.fingerprint()));
    inputs.tabled().stream()
        .filter(output -> output.error() > 0)
        .forEach(output -> fingerprint.add(output.observed(), output.error()));
    addValues(fingerprint.about("the table of results"), inputs.tabled());
  }

  static Fingerprint addValues(Fingerprint fingerprint, List<Output> outputs) {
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
    Roster roster = collocated != null ? collocated.facts().roster() : tableRoster(warnings);
    WaveOutputs found = new WaveOutputs(session.study(), inputs.wave().number(), warnings);
    tabled(roster, warnings).forEach(found::add);
    Map<String, RecordCount> counts = new LinkedHashMap<>();
    EofReducer eofs = new EofReducer(session.engine(), folder, inputs.wave().number(), warnings);
    List<String> unobserved = new ArrayList<>();
    if (collocated != null) {
      for (Recipe recipe : inputs.recipes()) {
        List<Reducer> reducers = reducers(collocated, recipe, counts);
        List<String> references = collocated.facts().modelOnly().get(recipe.set());
        List<Output> reduced =
            recipe.reduction() instanceof Eof eof
                ? eofs.reduce(recipe, eof, reducers, references == null)
                : reducers.get(0).statistics(warnings);
        if (references == null) {
          reduced.forEach(found::add);
        } else {
          reduced.forEach(output -> found.addModelOnly(output, references));
          unobserved.add(recipe.metric());
        }
      }
    }
    inputs.derived().forEach(found::derive);
    List<Output> outputs = found.sorted();
    if (outputs.isEmpty()) {
      throw Inputs.noOutputs(session.study(), inputs.wave());
    }
    MetricTable.write(folder, roster.members(), outputs);
    List<Target> aims = targetsOf(outputs);
    Magnitudes.check(outputs, aims, warnings);
    TargetTable.write(folder, aims);
    Map<String, Double> unrepresented = new LinkedHashMap<>(eofs.finish());
    unobserved.forEach(unrepresented::remove);
    String digest = addValues(new Fingerprint().add(roster.members()), outputs).finish();
    return new Facts(roster, outputs.size(), counts, unrepresented, digest);
  }

  /** Returns a reducer for each of a recipe's sets. Reference runs follow the members in them. */
  private List<Reducer> reducers(
      Manifest<CollocateStage.Facts> values, Recipe recipe, Map<String, RecordCount> counts) {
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

  private Roster tableRoster(Warnings warnings) {
    Map<String, String> failures = new HashMap<>(inputs.failures());
    for (int m = 0; m < inputs.design().size(); m++) {
      int member = m;
      if (inputs.table() != null
          && inputs.tabled().stream().allMatch(output -> Double.isNaN(output.values()[member]))) {
        failures.putIfAbsent(inputs.design().ids().get(m), "no values in " + inputs.table());
      }
    }
    Roster roster = Roster.of(inputs.design(), failures);
    Roster.warn(inputs.wave().number(), roster.dropped(), warnings);
    return roster;
  }

  /** Returns the table's outputs over the usable members. */
  private List<Output> tabled(Roster roster, Warnings warnings) {
    Map<OutputId, Output> known = new HashMap<>();
    for (Manifest<Facts> wave : earlier) {
      MetricTable.read(session.folder(wave)).forEach(output -> known.put(output.id(), output));
    }
    int[] rows = inputs.design().rowsOf(roster.members());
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

  private RecordCount checked(Recipe recipe, RecordCount count) {
    if (count.used() == 0) {
      throw session
          .study()
          .error(
              "metrics." + recipe.metric(),
              Text.format(
                  "in wave %d, %s has no record with an observed value and a value in every member:"
                      + " %s.",
                  inputs.wave().number(), recipe.metric(), count.reasons()),
              "See each record's status with winnow collocate and winnow export STUDY collocated,"
                  + " and check the metric's by and transform.");
    }
    return count;
  }

  private List<Target> targetsOf(List<Output> outputs) {
    return outputs.stream()
        .filter(output -> inputs.wave().uses(output.id().metric()))
        .flatMap(output -> targets.of(output).stream())
        .toList();
  }
}
