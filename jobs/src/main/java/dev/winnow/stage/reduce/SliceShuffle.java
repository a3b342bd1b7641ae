package dev.winnow.stage.reduce;

import dev.winnow.metric.Selection;
import dev.winnow.metric.Slice;
import dev.winnow.numeric.Vectors;
import dev.winnow.stage.reduce.Reducer.Task;
import dev.winnow.stage.tables.MemberMatrix;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Shuffles values from rows of members into slices of records, keeping a site's together. */
final class SliceShuffle {
  /** Values in one slice of the members × records matrix. */
  static final int SLICE = 1 << 20;

  private record Key(String site, long slice) implements Comparable<Key>, Serializable {
    private static final Comparator<Key> ORDER =
        Comparator.comparing(Key::site).thenComparingLong(Key::slice);

    @Override
    public int compareTo(Key other) {
      return ORDER.compare(this, other);
    }
  }

  private sealed interface Piece extends Serializable {}

  private record Values(int member, double[] values) implements Piece {}

  private record Head(String set, String calendar, Slice.Records records) implements Piece {}

  private SliceShuffle() {}

  /**
   * Returns the slices, sorted by site in each partition. Spark shuffles once for all its uses. The
   * runs that follow the members are references.
   */
  static JavaRDD<MemberMatrix> of(JavaRDD<Task> tasks, int runs, int members, int partitions) {
    return tasks
        .flatMapToPair(SliceShuffle::pieces)
        .repartitionAndSortWithinPartitions(new BySite(partitions), Comparator.naturalOrder())
        .mapPartitions(pieces -> new Matrices(pieces, runs, members));
  }

  private static Iterator<Tuple2<Key, Piece>> pieces(Task task) {
    Selection selection = task.selection();
    List<Slice> slices =
        Slice.divide(selection, Math.max(1, SLICE / task.source().members().size()));
    List<Key> keys = new ArrayList<>();
    long first = (long) task.block().index() << Integer.SIZE;
    slices.forEach(slice -> keys.add(new Key(slice.site(), first + keys.size())));
    List<Tuple2<Key, Piece>> pieces = new ArrayList<>();
    task.source()
        .read(
            (values, m) -> {
              List<double[]> rows = Slice.values(slices, selection, values.values());
              for (int s = 0; s < rows.size(); s++) {
                pieces.add(new Tuple2<>(keys.get(s), new Values(m, rows.get(s))));
              }
            });
    if (task.source().first()) {
      List<Slice.Records> records = Slice.records(slices, selection);
      for (int s = 0; s < records.size(); s++) {
        Head head = new Head(task.block().set(), task.block().calendar(), records.get(s));
        pieces.add(new Tuple2<>(keys.get(s), head));
      }
    }
    return pieces.iterator();
  }

  private static final class BySite extends Partitioner {
    private static final long serialVersionUID = 1L;

    private final int partitions;

    BySite(int partitions) {
      this.partitions = partitions;
    }

    @Override
    public int numPartitions() {
      return partitions;
    }

    @Override
    public int getPartition(Object any) {
      Key key = (Key) any;
      int hash = key.site().isEmpty() ? Long.hashCode(key.slice()) : key.site().hashCode();
      return Math.floorMod(hash, partitions);
    }
  }

  /** The pieces come sorted by slice, and every slice has each member and its head once. */
  private record Matrices(Iterator<Tuple2<Key, Piece>> pieces, int runs, int members)
      implements Iterator<MemberMatrix> {
    @Override
    public boolean hasNext() {
      return pieces.hasNext();
    }

    @Override
    public MemberMatrix next() {
      double[][] rows = new double[members + 2][];
      double[][] references = new double[runs - members][];
      @Nullable MemberMatrix matrix = null;
      for (int p = 0; p <= runs; p++) {
        Tuple2<Key, Piece> piece = pieces.next();
        if (piece._2() instanceof Values row && row.member() >= members) {
          references[row.member() - members] = row.values();
        } else if (piece._2() instanceof Values row) {
          rows[row.member()] = row.values();
        } else if (piece._2() instanceof Head head) {
          rows[members] = head.records().observed();
          rows[members + 1] = head.records().weights();
          matrix =
              new MemberMatrix(
                  piece._1().site(), head.set(), head.calendar(), head.records(), rows, references);
        }
      }
      if (references.length > 0) {
        rows[members] = Vectors.mean(references);
      }
      return Objects.requireNonNull(matrix);
    }
  }
}
