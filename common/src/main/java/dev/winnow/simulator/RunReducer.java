package dev.winnow.simulator;

import dev.winnow.base.Warnings;
import dev.winnow.collocate.Collocated;
import dev.winnow.collocate.Collocator;
import dev.winnow.collocate.Member;
import dev.winnow.collocate.MemberFailure;
import dev.winnow.collocate.RecordFeed;
import dev.winnow.collocate.References;
import dev.winnow.metric.EofBasis;
import dev.winnow.metric.InMemoryReducer;
import dev.winnow.metric.Output;
import dev.winnow.metric.OutputId;
import dev.winnow.metric.Windows;
import dev.winnow.observation.RecordFrame;
import dev.winnow.observation.Records;
import dev.winnow.study.ObservationSet;
import dev.winnow.study.Recipe;
import dev.winnow.table.Table;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/**
 * Turns runs of the model into outputs. A pilot run settles the records that are used, and with
 * them the outputs and their observed values; a later run that lacks one has failed.
 *
 * @param blocks each set's records
 * @param used for each recipe and each of its sets, the records of each block that it uses
 * @param outputs the pilot's: the recipes' in order, and then its results. Reference runs follow it
 * @param references for each set of the model's own records, its reference runs
 */
public record RunReducer(
    PointRunner runner,
    Map<String, List<Piece>> blocks,
    List<List<BitSet>> used,
    List<Output> outputs,
    Map<String, List<String>> references,
    List<String> warnings)
    implements Serializable {
  /** One block of a set's records. */
  public record Piece(RecordFrame frame, Records records) implements Serializable {}

  /** One run's values, in the order of the outputs; or none, and the reason. */
  public record Reading(double[] values, String failure) implements Serializable {
    public static Reading failed(RunFailure failure) {
      return new Reading(new double[0], failure.reason());
    }
  }

  /** Runs a pilot. */
  public static RunReducer settle(PointRunner runner, double[] point) throws RunFailure {
    RunReducer reducer =
        new RunReducer(
            runner,
            new HashMap<>(),
            new ArrayList<>(),
            new ArrayList<>(),
            new HashMap<>(),
            new ArrayList<>());
    return runner.run(point, reducer::settle);
  }

  private RunReducer settle(Member pilot, List<Value> results) throws MemberFailure, RunFailure {
    Map<String, List<List<Collocated>>> runs = new HashMap<>();
    for (ObservationSet set : runner.sets()) {
      List<Piece> pieces = new ArrayList<>();
      Table.Source source = new Table.Source(runner.storage(), runner.tables(), warnings::add);
      RecordFeed.read(
          source,
          set,
          List.of(pilot),
          source.warnings(),
          (frame, records) -> pieces.add(new Piece(frame, records)));
      blocks.put(set.name(), pieces);
      List<List<Collocated>> own =
          new ArrayList<>(List.of(collocate(collocators(set, pieces), pilot)));
      Optional<References> others = References.find(runner.storage(), set);
      for (Member run : others.map(References::runs).orElse(List.of())) {
        try {
          own.add(collocate(collocators(others.orElseThrow().set(), pieces), run));
        } catch (MemberFailure e) {
          throw others.orElseThrow().failed(run.id(), String.valueOf(e.getMessage()));
        }
      }
      if (set.modelOnly()) {
        references.put(
            set.name(),
            others.stream().flatMap(all -> all.runs().stream()).map(Member::id).toList());
      }
      runs.put(set.name(), own);
    }
    List<InMemoryReducer> reducers = new ArrayList<>();
    for (Recipe part : parts()) {
      InMemoryReducer reducer = reducerOf(part);
      reducers.add(reducer);
      used.add(usable(part, reducer, Objects.requireNonNull(runs.get(part.set()))));
    }
    outputs.addAll(reduce(reducers, set -> Objects.requireNonNull(runs.get(set)), warnings::add));
    results.forEach(
        one -> outputs.add(new Output(one.id(), new double[] {one.value()}, Double.NaN)));
    return this;
  }

  /** Returns each recipe once for each of its sets. */
  private List<Recipe> parts() {
    return runner.recipes().stream().flatMap(recipe -> recipe.perSet().stream()).toList();
  }

  /** EOFs need just the records that they were found from. */
  private List<BitSet> usable(Recipe part, InMemoryReducer reducer, List<List<Collocated>> runs)
      throws RunFailure {
    List<BitSet> usable = reducer.usable(runs);
    if (usable.stream().allMatch(BitSet::isEmpty)) {
      throw new RunFailure(
          "it has no value at any observed record that " + part.metric() + " selects");
    }
    EofBasis basis = runner.bases().get(part.metric());
    return basis == null
        ? usable
        : basis
            .within(reducer.selections(usable))
            .orElseThrow(
                () ->
                    new RunFailure(
                        "it has no value at some records of the EOFs of " + part.metric()));
  }

  /** Returns the recipes' outputs in order, given a reducer for each part and each set's runs. */
  private List<Output> reduce(
      List<InMemoryReducer> reducers,
      Function<String, List<List<Collocated>>> runs,
      Warnings told) {
    List<Output> all = new ArrayList<>();
    Windows windows = new Windows();
    int next = 0;
    for (Recipe recipe : runner.recipes()) {
      EofBasis basis = runner.bases().get(recipe.metric());
      if (basis == null) {
        all.addAll(
            reducers.get(next).reduce(runs.apply(recipe.set()), used.get(next++), windows, told));
        continue;
      }
      List<Output> scores = basis.blank(runs.apply(recipe.set()).size());
      for (Recipe part : recipe.perSet()) {
        basis.project(
            reducers.get(next).selections(used.get(next++)), runs.apply(part.set()), scores);
      }
      all.addAll(scores);
    }
    return all;
  }

  /** Returns how much the pilot covers. */
  public long extent() {
    return used.stream().flatMap(List::stream).mapToLong(BitSet::cardinality).sum()
        + outputs.stream().filter(output -> Double.isFinite(output.values()[0])).count();
  }

  /** Runs the model at some points. */
  public List<Reading> read(List<double[]> points) {
    Map<String, List<Collocator>> collocators = new HashMap<>();
    runner.sets().forEach(set -> collocators.put(set.name(), collocators(set, pieces(set.name()))));
    List<InMemoryReducer> reducers = parts().stream().map(this::reducerOf).toList();
    List<Reading> readings = new ArrayList<>();
    List<Sound> sound = new ArrayList<>();
    for (double[] point : points) {
      try {
        Sound run =
            runner.run(point, (files, results) -> examine(files, results, collocators, reducers));
        sound.add(run);
        readings.add(new Reading(run.values(), ""));
      } catch (RunFailure e) {
        readings.add(Reading.failed(e));
      }
    }
    List<Output> reduced =
        sound.isEmpty()
            ? List.of()
            : reduce(
                reducers, set -> sound.stream().map(run -> run.at(set)).toList(), message -> {});
    for (int place = 0; place < reduced.size(); place++) {
      for (int s = 0; s < sound.size(); s++) {
        sound.get(s).values()[place] = reduced.get(place).values()[s];
      }
    }
    return readings;
  }

  /** A run that has every record, and its values, of which the recipes' are yet to come. */
  private record Sound(Map<String, List<Collocated>> bySet, double[] values) {
    List<Collocated> at(String set) {
      return Objects.requireNonNull(bySet.get(set));
    }
  }

  private Sound examine(
      Member files,
      List<Value> results,
      Map<String, List<Collocator>> collocators,
      List<InMemoryReducer> reducers)
      throws MemberFailure, RunFailure {
    Map<OutputId, Double> given = new HashMap<>();
    results.forEach(one -> given.put(one.id(), one.value()));
    Sound run =
        new Sound(
            new HashMap<>(),
            outputs.stream()
                .mapToDouble(one -> given.getOrDefault(one.id(), Double.NaN))
                .toArray());
    for (Map.Entry<String, List<Collocator>> set : collocators.entrySet()) {
      run.bySet().put(set.getKey(), collocate(set.getValue(), files));
    }
    List<Recipe> parts = parts();
    for (int r = 0; r < reducers.size(); r++) {
      Recipe recipe = parts.get(r);
      if (!reducers.get(r).covers(run.at(recipe.set()), used.get(r))) {
        throw new RunFailure(
            "it has no value at some records of " + recipe.metric() + " that other runs have");
      }
    }
    return run;
  }

  private List<Piece> pieces(String set) {
    return Objects.requireNonNull(blocks.get(set));
  }

  private InMemoryReducer reducerOf(Recipe recipe) {
    List<Piece> pieces = pieces(recipe.set());
    return new InMemoryReducer(
        recipe,
        pieces.stream().map(Piece::records).toList(),
        pieces.stream().map(piece -> piece.frame().calendar()).toList(),
        runner.storage());
  }

  private List<Collocator> collocators(ObservationSet set, List<Piece> pieces) {
    return pieces.stream()
        .map(piece -> new Collocator(runner.storage(), set, piece.frame(), piece.records()))
        .toList();
  }

  private static List<Collocated> collocate(List<Collocator> blocks, Member member)
      throws MemberFailure {
    List<Collocated> values = new ArrayList<>();
    for (Collocator block : blocks) {
      values.add(block.collocate(member));
    }
    return values;
  }
}
