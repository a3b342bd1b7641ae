package dev.winnow.metric;

import dev.winnow.base.Storage;
import dev.winnow.base.Warnings;
import dev.winnow.cf.time.Calendar;
import dev.winnow.collocate.Collocated;
import dev.winnow.observation.Column;
import dev.winnow.observation.Records;
import dev.winnow.study.Recipe;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Reduces runs by one recipe in memory, always over the same records, so that every run of a
 * sampler is compared with the same targets. It belongs to one thread.
 */
public final class InMemoryReducer {
  private final Recipe recipe;
  private final List<Calendar> calendars;
  private final List<Quantities> blocks = new ArrayList<>();
  private final List<Scope> scopes = new ArrayList<>();

  /** Takes the blocks of the recipe's set, and the calendar of each. */
  public InMemoryReducer(
      Recipe recipe, List<Records> records, List<Calendar> calendars, Storage storage) {
    this.recipe = recipe;
    this.calendars = calendars;
    List<Profiles.Layers> layers =
        recipe.uses("thickness")
            ? Profiles.layers(
                IntStream.range(0, records.size())
                    .boxed()
                    .flatMap(b -> Profiles.deal(recipe, b, records.get(b), 1).values().stream())
                    .iterator())
            : List.of();
    for (Records block : records) {
      int b = blocks.size();
      double[] thickness =
          Profiles.thickness(layers.stream().filter(one -> one.block() == b).iterator());
      blocks.add(new Quantities(recipe, () -> block, thickness));
      scopes.add(
          Scope.isWhole(recipe)
              ? Scope.whole(block.size())
              : Scope.of(blocks.get(b), calendars.get(b), storage));
    }
    Scope.check(recipe, scopes.stream().map(Scope::census).toList());
  }

  /** Returns, by block, the records to read that neither the observations nor these runs lack. */
  public List<BitSet> usable(List<List<Collocated>> runs) {
    List<BitSet> usable = new ArrayList<>();
    for (int b = 0; b < blocks.size(); b++) {
      Gaps gaps = new Gaps();
      gaps.addObserved(blocks.get(b), scopes.get(b));
      for (List<Collocated> run : runs) {
        gaps.addMember(blocks.get(b), run.get(b));
      }
      BitSet own = (BitSet) scopes.get(b).read().clone();
      own.andNot(gaps.all());
      usable.add(own);
    }
    return usable;
  }

  /** Returns whether a run has a value at all these records. */
  public boolean covers(List<Collocated> run, List<BitSet> used) {
    return IntStream.range(0, blocks.size())
        .noneMatch(
            b -> {
              Gaps gaps = new Gaps();
              gaps.addMember(blocks.get(b), run.get(b));
              return gaps.all().intersects(used.get(b));
            });
  }

  /** Returns the selection of these records in each block. */
  public List<Selection> selections(List<BitSet> used) {
    List<Selection> selections = new ArrayList<>();
    for (int b = 0; b < blocks.size(); b++) {
      BitSet leftOut = (BitSet) scopes.get(b).read().clone();
      leftOut.andNot(used.get(b));
      selections.add(new Selection(blocks.get(b), scopes.get(b), leftOut));
    }
    return selections;
  }

  /**
   * Returns the outputs in order, with a value for each of the runs, which cover these records.
   *
   * @param windows the days that earlier metrics gave the same runs, to which this adds its own
   */
  public List<Output> reduce(
      List<List<Collocated>> runs, List<BitSet> used, Windows windows, Warnings warnings) {
    boolean errors = blocks.stream().anyMatch(block -> block.records().has(Column.ERROR));
    List<ShardPartitioner> dealers = new ArrayList<>();
    List<ShardPartitioner.Piece> pieces = new ArrayList<>();
    for (Selection selection : selections(used)) {
      int b = dealers.size();
      dealers.add(new ShardPartitioner(selection, calendars.get(b), 1));
      pieces.addAll(dealers.get(b).observations(errors));
    }
    for (List<Collocated> run : runs) {
      IntStream.range(0, blocks.size())
          .forEach(b -> pieces.addAll(dealers.get(b).member(run.get(b).values())));
    }
    List<GroupResult> groups = Shard.reduce(recipe, runs.size(), windows, pieces.iterator());
    List<GroupResults> all = List.of(GroupResults.of(recipe, groups));
    windows.add(all);
    return GroupResults.outputs(recipe, all, warnings);
  }
}
