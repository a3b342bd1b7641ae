package dev.winnow.metric;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Divides and picks records by index, with no boxing, since a group may hold millions of records.
 */
final class Indices {
  private Indices() {}

  /** Returns, for each shard that has any, the rising indices below {@code size} that it has. */
  static Map<Integer, int[]> divide(int size, IntUnaryOperator shardOf) {
    Map<Integer, IntStream.Builder> dealt = new HashMap<>();
    for (int i = 0; i < size; i++) {
      dealt.computeIfAbsent(shardOf.applyAsInt(i), shard -> IntStream.builder()).add(i);
    }
    Map<Integer, int[]> shards = new HashMap<>();
    dealt.forEach((shard, own) -> shards.put(shard, own.build().toArray()));
    return shards;
  }

  static int countBelow(double[] sorted, double value) {
    int low = 0;
    int high = sorted.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (sorted[middle] < value) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Returns the values at these indices. An empty column, which nobody uses, stays empty. */
  static double[] pick(double[] values, int[] indices) {
    double[] picked = new double[values.length == 0 ? 0 : indices.length];
    for (int i = 0; i < picked.length; i++) {
      picked[i] = values[indices[i]];
    }
    return picked;
  }
}
