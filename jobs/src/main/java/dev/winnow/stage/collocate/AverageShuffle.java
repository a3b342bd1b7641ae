package dev.winnow.stage.collocate;

import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.collocate.CellAverages;
import dev.winnow.collocate.KeyedRecords;
import dev.winnow.engine.Engine;
import dev.winnow.observation.Column;
import dev.winnow.observation.RecordBuffer;
import dev.winnow.observation.Records;
import dev.winnow.parquet.Schema;
import dev.winnow.parquet.Schema.Kind;
import dev.winnow.stage.core.Shuffles;
import dev.winnow.workspace.Folder;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * Averages the records that share a model cell and time step, through a Spark shuffle. They wait in
 * a scratch table, and are shuffled into shards of whole cells; the averages are shuffled back into
 * the order of their first records, and then into blocks. Records that make only one shard are
 * averaged on the driver, with the same result.
 */
final class AverageShuffle {
  private final Engine engine;
  private final Scratch scratch;
  private final int blockSize;
  private final List<KeyedRecords> held = new ArrayList<>();
  private int blocks;
  private long records;

  /** Stores the block of averages with this index, perhaps in a task. */
  interface Store<R> extends Serializable {
    R put(int index, Records averages);
  }

  private record Scratch(Folder folder, String table, List<Column> columns)
      implements Serializable {
    void write(int part, KeyedRecords block) {
      Schema schema =
          Schema.EMPTY
              .with(Kind.NUMBER, columns.stream().map(Column::key).toArray(String[]::new))
              .with(Kind.WHOLE, "record", "key")
              .with(Kind.TEXT, "site");
      double[][] values = columns.stream().map(block.records()::column).toArray(double[][]::new);
      folder.write(
          table,
          part,
          schema,
          rows -> {
            Object[] cells = new Object[schema.fields().size()];
            for (int r = 0; r < block.keys().length; r++) {
              for (int c = 0; c < values.length; c++) {
                cells[c] = values[c][r];
              }
              cells[values.length] = block.records().numbers()[r];
              cells[values.length + 1] = block.keys()[r];
              cells[values.length + 2] = block.records().sites()[r];
              rows.row(cells);
            }
          });
    }

    KeyedRecords read(int part) {
      List<Records> whole = new ArrayList<>();
      RecordBuffer buffer = new RecordBuffer(columns, Records.BLOCK, whole::add);
      LongStream.Builder keys = LongStream.builder();
      List<String> names = columns.stream().map(Column::key).toList();
      double[] values = new double[names.size()];
      folder.read(
          table,
          part,
          row -> {
            Arrays.setAll(values, c -> row.number(names.get(c)));
            buffer.add(row.whole("record"), row.text("site"), values);
            keys.add(row.whole("key"));
          });
      buffer.flush();
      return KeyedRecords.of(part, whole.get(0), keys.build().toArray());
    }

    void remove() {
      Location location = folder.location().child(table);
      try {
        folder.storage().fileSystem(location).delete(Storage.path(location), true);
      } catch (IOException e) {
        throw new UncheckedIOException("cannot remove " + location, e);
      }
    }
  }

  /** Will make blocks of this size, by way of a table that it removes from the folder again. */
  AverageShuffle(Engine engine, Folder folder, String table, List<Column> columns, int blockSize) {
    this.engine = engine;
    this.scratch = new Scratch(folder, table, columns);
    this.blockSize = blockSize;
  }

  /** Adds the next block. */
  void add(Records block, long[] keys) {
    held.add(KeyedRecords.of(blocks++, block, keys));
    records += block.size();
    if (Shuffles.shards(records) > 1) {
      while (!held.isEmpty()) {
        scratch.write(blocks - held.size(), held.remove(0));
      }
    }
  }

  /** Stores the averages, and returns in order what the store says of each block. */
  <R> List<R> finish(String label, Store<R> store) {
    if (Shuffles.shards(records) > 1) {
      List<R> stored = store(new Engine.Meter<>(label, "part", part -> 1), byOrigin(), store);
      scratch.remove();
      return stored;
    }
    List<R> stored = new ArrayList<>();
    for (KeyedRecords block : average(scratch.columns(), held.iterator(), blockSize)) {
      stored.add(store.put(stored.size(), block.records()));
    }
    return stored;
  }

  private static List<KeyedRecords> average(
      List<Column> columns, Iterator<KeyedRecords> inOrder, int blockSize) {
    CellAverages sums = new CellAverages(columns);
    inOrder.forEachRemaining(sums::add);
    return sums.finish(blockSize);
  }

  /** Returns a partition for each block that was added, with the averages that start in it. */
  private JavaRDD<KeyedRecords> byOrigin() {
    Scratch table = scratch;
    int shards = Shuffles.shards(records);
    JavaPairRDD<Shuffles.Key, KeyedRecords> pieces =
        Shuffles.each(engine, Shuffles.indices(blocks))
            .flatMapToPair(block -> Shuffles.keyed(block, table.read(block).byKey(shards)));
    JavaPairRDD<Integer, KeyedRecords> averages =
        Shuffles.sort(pieces, shards)
            .mapPartitions(shard -> average(table.columns(), shard, Records.BLOCK).iterator())
            .flatMapToPair(some -> Shuffles.pairs(some.byOrigin()));
    return Shuffles.send(averages, blocks);
  }

  private <R> List<R> store(
      Engine.Meter<Integer> meter, JavaRDD<KeyedRecords> byOrigin, Store<R> store) {
    long[] before = new long[blocks + 1];
    engine.collect(
        meter,
        Shuffles.indices(blocks),
        byOrigin.glom().map(some -> some.stream().mapToLong(one -> one.keys().length).sum()),
        (block, count) -> before[block + 1] = count);
    Arrays.parallelPrefix(before, Long::sum);
    int size = blockSize;
    int count = (int) ((before[blocks] + size - 1) / size);
    JavaRDD<Tuple2<Integer, KeyedRecords>> ranked =
        byOrigin.mapPartitionsWithIndex(
            (block, some) ->
                some.hasNext()
                    ? Shuffles.pairs(KeyedRecords.join(some).byRank(before[block], size))
                    : Collections.emptyIterator(),
            false);
    JavaRDD<R> written =
        Shuffles.send(JavaPairRDD.fromJavaRDD(ranked), count)
            .mapPartitionsWithIndex(
                (block, some) ->
                    List.of(store.put(block, KeyedRecords.join(some).records())).iterator(),
                false);
    List<R> stored = new ArrayList<>(Collections.nCopies(count, null));
    engine.collect(meter, Shuffles.indices(count), written, stored::set);
    return stored;
  }
}
