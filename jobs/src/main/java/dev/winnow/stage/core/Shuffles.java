package dev.winnow.stage.core;

import dev.winnow.engine.Engine;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** Moves pieces of blocks between tasks, to partitions that the data choose. */
public final class Shuffles {
  private static final int RECORDS_IN_SHARD = 1 << 17;
  private static final int MAX_SHARDS = 1024;

  private Shuffles() {}

  /** A piece's shard, and its place there: by row, then block, then piece. */
  public record Key(int shard, int row, int block, int piece)
      implements Comparable<Key>, Serializable {
    private static final Comparator<Key> ORDER =
        Comparator.comparingInt(Key::row).thenComparingInt(Key::block).thenComparingInt(Key::piece);

    @Override
    public int compareTo(Key other) {
      return ORDER.compare(this, other);
    }
  }

  /** Returns how many shards so many records are dealt to. */
  public static int shards(long records) {
    return (int) Math.min(MAX_SHARDS, 1 + records / RECORDS_IN_SHARD);
  }

  public static List<Integer> indices(int count) {
    return IntStream.range(0, count).boxed().toList();
  }

  /** Returns a partition for each piece of work. */
  public static <T> JavaRDD<T> each(Engine engine, List<T> work) {
    return engine.spark().parallelize(new ArrayList<>(work), work.size());
  }

  public static <T> Iterator<Tuple2<Integer, T>> pairs(Map<Integer, T> pieces) {
    return pieces.entrySet().stream()
        .map(one -> new Tuple2<>(one.getKey(), one.getValue()))
        .iterator();
  }

  /** Keys the pieces of one block, given one for each of some shards. */
  public static <T> Iterator<Tuple2<Key, T>> keyed(int block, Map<Integer, T> pieces) {
    return pieces.entrySet().stream()
        .map(one -> new Tuple2<>(new Key(one.getKey(), 0, block, 0), one.getValue()))
        .iterator();
  }

  /** Sends each piece to the partition that its key numbers, where it comes in no fixed order. */
  public static <T> JavaRDD<T> send(JavaPairRDD<Integer, T> pieces, int partitions) {
    return pieces.partitionBy(new HashPartitioner(partitions)).values();
  }

  /** Sends each piece to its shard, where it comes in the order of its key. */
  public static <T> JavaRDD<T> sort(JavaPairRDD<Key, T> pieces, int shards) {
    return pieces
        .repartitionAndSortWithinPartitions(new ByShard(shards), Comparator.naturalOrder())
        .values();
  }

  private static final class ByShard extends Partitioner {
    private static final long serialVersionUID = 1L;
    private final int shards;

    ByShard(int shards) {
      this.shards = shards;
    }

    @Override
    public int numPartitions() {
      return shards;
    }

    @Override
    public int getPartition(Object key) {
      return ((Key) key).shard();
    }
  }
}
