package dev.winnow.stage.reduce;

import dev.winnow.engine.Engine;
import dev.winnow.metric.GroupResult;
import dev.winnow.metric.GroupResults;
import dev.winnow.metric.Selection;
import dev.winnow.metric.Shard;
import dev.winnow.metric.ShardPartitioner;
import dev.winnow.metric.ShardPartitioner.Piece;
import dev.winnow.metric.Totals;
import dev.winnow.metric.Windows;
import dev.winnow.stage.core.Shuffles;
import dev.winnow.stage.reduce.Reducer.Task;
import dev.winnow.study.Recipe;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Queue;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * Shuffles blocks of records into shards of whole outputs, and reduces each shard. It moves only
 * totals where those suffice, and otherwise the values.
 */
final class ShardReducer {
  /** The row of the observations' pieces, which come before the members'. */
  private static final int OBSERVATIONS = -1;

  private ShardReducer() {}

  static List<GroupResults> reduce(
      Engine engine, Reducer reducer, boolean withErrors, Windows windows) {
    Recipe recipe = reducer.recipe();
    int members = reducer.members();
    int shards = Shuffles.shards(reducer.count().used());
    JavaRDD<Task> tasks = reducer.tasks();
    JavaRDD<List<GroupResult>> groups =
        Totals.suffice(recipe) && !withErrors
            ? Shuffles.sort(tasks.flatMapToPair(task -> totals(task, shards)), shards)
                .mapPartitions(some -> List.of(Totals.reduce(recipe, members, some)).iterator())
            : Shuffles.sort(
                    tasks.flatMapToPair(task -> new Pieces(task, shards, withErrors)), shards)
                .mapPartitions(
                    some -> List.of(Shard.reduce(recipe, members, windows, some)).iterator());
    List<GroupResults> all = new ArrayList<>();
    engine.collect(
        reducer.meter(),
        Shuffles.indices(shards),
        groups.map(shard -> GroupResults.of(recipe, shard)),
        (shard, reduced) -> all.add(reduced));
    return all;
  }

  private static Iterator<Tuple2<Shuffles.Key, Totals>> totals(Task task, int shards) {
    int block = task.block().index();
    Totals.Builder builder =
        new Totals.Builder(block, task.selection(), task.block().timeCalendar());
    task.source().read((values, m) -> builder.add(m, values.values()));
    return Shuffles.keyed(block, builder.totals().deal(task.recipe(), shards));
  }

  /** One task's pieces. A part with more values than fit in memory is read more than once. */
  private static final class Pieces implements Iterator<Tuple2<Shuffles.Key, Piece>> {
    private static final int MAX_VALUES = 1 << 24;

    private final Task task;
    private final ShardPartitioner partitioner;
    private final int membersAtOnce;
    private final Queue<Tuple2<Shuffles.Key, Piece>> ready = new ArrayDeque<>();
    private int done;
    private int seen = Integer.MAX_VALUE;

    Pieces(Task task, int shards, boolean withErrors) {
      Selection selection = task.selection();
      this.task = task;
      this.partitioner = new ShardPartitioner(selection, task.block().timeCalendar(), shards);
      this.membersAtOnce = MAX_VALUES / Math.max(1, selection.size());
      if (task.source().first()) {
        add(OBSERVATIONS, partitioner.observations(withErrors));
      }
    }

    @Override
    public boolean hasNext() {
      while (ready.isEmpty() && done < seen) {
        seen = 0;
        task.source()
            .read(
                (values, member) -> {
                  if (seen >= done && seen < done + membersAtOnce) {
                    add(member, partitioner.member(values.values()));
                  }
                  seen++;
                });
        done += membersAtOnce;
      }
      return !ready.isEmpty();
    }

    @Override
    public Tuple2<Shuffles.Key, Piece> next() {
      if (!hasNext()) {
        throw new NoSuchElementException();
      }
      return ready.remove();
    }

    private void add(int row, List<Piece> pieces) {
      for (int p = 0; p < pieces.size(); p++) {
        Shuffles.Key key = new Shuffles.Key(partitioner.shard(p), row, task.block().index(), p);
        ready.add(new Tuple2<>(key, pieces.get(p)));
      }
    }
  }
}
