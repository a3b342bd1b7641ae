package dev.winnow.collocate;

import dev.winnow.observation.Column;
import dev.winnow.observation.Records;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Records keyed by the model cell and time step in which they are averaged, or those averages, in
 * the order in which they were read.
 *
 * @param keys the same for records that are averaged together
 * @param places each one's block, in the high half, and its row there; an average has its first
 *     record's
 */
public record KeyedRecords(Records records, long[] keys, long[] places) implements Serializable {
  /** Wraps the whole of the block with this index. */
  public static KeyedRecords of(int block, Records records, long[] keys) {
    long first = (long) block << Integer.SIZE;
    return new KeyedRecords(records, keys, LongStream.range(first, first + keys.length).toArray());
  }

  /** Returns the records of some pieces, of which there is at least one, in order. */
  public static KeyedRecords join(Iterator<KeyedRecords> pieces) {
    List<KeyedRecords> all = new ArrayList<>();
    pieces.forEachRemaining(all::add);
    long[] places = all.stream().flatMapToLong(one -> Arrays.stream(one.places)).sorted().toArray();
    KeyedRecords joined = all.get(0).blank(places.length);
    for (KeyedRecords piece : all) {
      int[] to =
          Arrays.stream(piece.places).mapToInt(at -> Arrays.binarySearch(places, at)).toArray();
      piece.copy(IntStream.range(0, to.length).toArray(), joined, to);
    }
    return joined;
  }

  /** Divides the records by shard, so that each shard gets all the records of its keys. */
  public Map<Integer, KeyedRecords> byKey(int shards) {
    // Keys may differ by multiples of a row or a field, which the product scatters.
    return divide(r -> (int) (((keys[r] * 0x9E3779B97F4A7C15L) >>> Integer.SIZE) % shards));
  }

  /** Divides the records by the block in which they were read. */
  public Map<Integer, KeyedRecords> byOrigin() {
    return divide(r -> (int) (places[r] >>> Integer.SIZE));
  }

  /** Divides the records among blocks of one size, given how many records come before them. */
  public Map<Integer, KeyedRecords> byRank(long before, int blockSize) {
    return divide(r -> (int) ((before + r) / blockSize));
  }

  private Map<Integer, KeyedRecords> divide(IntUnaryOperator pieceOf) {
    Map<Integer, IntStream.Builder> rows = new HashMap<>();
    for (int r = 0; r < keys.length; r++) {
      rows.computeIfAbsent(pieceOf.applyAsInt(r), piece -> IntStream.builder()).add(r);
    }
    Map<Integer, KeyedRecords> pieces = new HashMap<>();
    rows.forEach(
        (piece, own) -> {
          int[] from = own.build().toArray();
          KeyedRecords picked = blank(from.length);
          copy(from, picked, IntStream.range(0, from.length).toArray());
          pieces.put(piece, picked);
        });
    return pieces;
  }

  private KeyedRecords blank(int size) {
    Map<Column, double[]> columns = new EnumMap<>(Column.class);
    records.columns().forEach(column -> columns.put(column, new double[size]));
    return new KeyedRecords(
        new Records(new long[size], new String[size], columns), new long[size], new long[size]);
  }

  private void copy(int[] from, KeyedRecords target, int[] to) {
    for (int i = 0; i < from.length; i++) {
      target.keys[to[i]] = keys[from[i]];
      target.places[to[i]] = places[from[i]];
      target.records.numbers()[to[i]] = records.numbers()[from[i]];
      target.records.sites()[to[i]] = records.sites()[from[i]];
    }
    for (Column column : records.columns()) {
      double[] values = records.column(column);
      double[] copies = target.records.column(column);
      for (int i = 0; i < from.length; i++) {
        copies[to[i]] = values[from[i]];
      }
    }
  }
}
