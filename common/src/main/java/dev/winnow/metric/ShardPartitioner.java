package dev.winnow.metric;

import dev.winnow.cf.time.Calendar;
import dev.winnow.metric.RecordGroups.Group;
import dev.winnow.observation.Column;
import dev.winnow.study.Recipe;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Divides the selected records of one block among {@link Shard}s, so that each shard gets all the
 * records of its outputs.
 */
public final class ShardPartitioner {
  /** Small, because a shuffle keeps hold of the last hundred objects that it has read. */
  private static final int MAX_IN_PIECE = 1 << 15;

  private static final double[] UNUSED = {};

  private final Selection selection;
  private final Recipe recipe;
  private final Calendar calendar;
  private final RecordGroups groups;
  private final List<int[]> pieces = new ArrayList<>();
  private final List<Integer> shards = new ArrayList<>();

  /** Something that is known of some records. A column that the recipe does not use is empty. */
  public sealed interface Piece extends Serializable {}

  /** A member's transformed values, and its weights if they are its own. */
  record Values(double[] values, double[] weights) implements Piece {}

  /**
   * What is the same for every member.
   *
   * @param of for each record, an index into {@code groups}
   * @param errors how far each value and weight moves with the record's error
   * @param groupWeights as {@link Selection#groupWeights} gives them
   */
  record Layout(
      Calendar calendar,
      List<Group> groups,
      int[] of,
      double[] times,
      Values observed,
      Values errors,
      double[] groupWeights)
      implements Piece {}

  public ShardPartitioner(Selection selection, Calendar calendar, int shardCount) {
    this.selection = selection;
    this.recipe = selection.recipe();
    this.calendar = calendar;
    this.groups = RecordGroups.divide(selection, calendar);
    int[] shardOf =
        groups.groups().stream()
            .mapToInt(group -> Math.floorMod(group.label().family(recipe), shardCount))
            .toArray();
    IntStream.Builder[] dealt = new IntStream.Builder[shardCount];
    Arrays.setAll(dealt, shard -> IntStream.builder());
    for (int i = 0; i < selection.size(); i++) {
      dealt[shardOf[groups.of()[i]]].add(i);
    }
    for (int shard = 0; shard < shardCount; shard++) {
      int[] records = dealt[shard].build().toArray();
      for (int from = 0; from < records.length; from += MAX_IN_PIECE) {
        pieces.add(
            Arrays.copyOfRange(records, from, Math.min(records.length, from + MAX_IN_PIECE)));
        shards.add(shard);
      }
    }
  }

  /** Returns the shard to which the piece with this index goes. */
  public int shard(int piece) {
    return shards.get(piece);
  }

  /** Returns a member's pieces, given its value for every record of the block. */
  public List<Piece> member(double[] all) {
    Values whole =
        new Values(selection.values(all), recipe.weighsByValue() ? selection.weights(all) : UNUSED);
    return pieces.stream().<Piece>map(records -> pick(whole, records)).toList();
  }

  /** Returns the observations' pieces, which carry errors if any of the set's records do. */
  public List<Piece> observations(boolean withErrors) {
    double[] times = recipe.needsTime() ? selection.column(Column.TIME) : UNUSED;
    Values observed = new Values(selection.observed(), selection.weights());
    Values errors =
        new Values(
            withErrors ? selection.changes(recipe.transform()) : UNUSED,
            withErrors && recipe.weight() != null && recipe.weighsByValue()
                ? selection.changes(recipe.weight())
                : UNUSED);
    double[] groupWeights = recipe.first() == null ? UNUSED : selection.groupWeights();
    List<Piece> layouts = new ArrayList<>();
    for (int[] records : pieces) {
      Map<Integer, Integer> own = new LinkedHashMap<>();
      int[] of = new int[records.length];
      Arrays.setAll(of, i -> own.computeIfAbsent(groups.of()[records[i]], group -> own.size()));
      layouts.add(
          new Layout(
              calendar,
              own.keySet().stream().map(groups.groups()::get).toList(),
              of,
              Indices.pick(times, records),
              pick(observed, records),
              pick(errors, records),
              Indices.pick(groupWeights, records)));
    }
    return layouts;
  }

  private static Values pick(Values whole, int[] records) {
    return new Values(
        Indices.pick(whole.values(), records), Indices.pick(whole.weights(), records));
  }
}
