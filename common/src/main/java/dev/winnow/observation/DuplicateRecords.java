package dev.winnow.observation;

import dev.winnow.base.StoredFile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the files of a set that are copies of others, and records that are given twice. */
final class DuplicateRecords {
  /** Single records are compared only among so many, which bounds the memory at 48 MB. */
  private static final int MAX_RECORDS = 1 << 20;

  private static final List<Column> PLACING =
      Stream.concat(
              Stream.of(Column.LAT, Column.LON, Column.TIME, Column.START),
              VerticalColumn.COLUMNS.stream())
          .toList();

  private final List<Source> sources = new ArrayList<>();

  /** A hash table of the first record at each place and time: its key, value and number. */
  private long[] slots = new long[3 * 64];

  private int held;

  /** Records at the place and time of an earlier one, but with another value. */
  private long replicates;

  private boolean timed;

  /** The first record that repeats another, and how many do. */
  record Repeats(long record, long original, long count) {}

  /** What is known of one file. Its digest is a sum, so that the order of its rows is no matter. */
  private static final class Source {
    private final StoredFile file;
    private final long first;
    private long digest;
    private Repeats repeats = new Repeats(0, 0, 0);

    Source(StoredFile file, long first) {
      this.file = file;
      this.first = first;
    }
  }

  /** Takes the next run. A grid may repeat its own cells, as in a halo, and that passes. */
  void add(StoredFile file, Records run, boolean gridded) {
    if (sources.isEmpty() || !sources.get(sources.size() - 1).file.equals(file)) {
      sources.add(new Source(file, run.numbers()[0]));
    }
    Source source = sources.get(sources.size() - 1);
    timed |= run.has(Column.TIME);
    double[] observed = run.column(Column.OBSERVED);
    double[] lats = run.column(Column.LAT);
    double[][] columns =
        PLACING.stream().filter(run::has).map(run::column).toArray(double[][]::new);
    for (int r = 0; r < observed.length; r++) {
      // Zeros agree by nature, as on dry days.
      if (Double.isNaN(observed[r]) || observed[r] == 0) {
        continue;
      }
      // A site may be named after its file, so a position says more.
      long key = Double.isNaN(lats[r]) ? run.sites()[r].hashCode() : 0;
      for (double[] column : columns) {
        key = mix(key + Double.doubleToLongBits(column[r]));
      }
      long value = Double.doubleToLongBits(observed[r]);
      source.digest += mix(key + mix(value));
      if (held < MAX_RECORDS) {
        compare(source, mix(key), value, run.numbers()[r], gridded);
      }
    }
  }

  private void compare(Source source, long key, long value, long number, boolean gridded) {
    int at = slot(key);
    long original = slots[at + 2];
    if (original == 0) {
      slots[at] = key;
      slots[at + 1] = value;
      slots[at + 2] = number;
      if (6 * ++held > slots.length) {
        grow();
      }
    } else if (slots[at + 1] != value) {
      replicates++;
    } else if (!gridded || original < source.first) {
      source.repeats = plus(source.repeats, new Repeats(number, original, 1));
    }
  }

  private static Repeats plus(Repeats earlier, Repeats later) {
    return earlier.count == 0
        ? later
        : new Repeats(earlier.record, earlier.original, earlier.count + later.count);
  }

  private int slot(long key) {
    int at = 3 * ((int) key & (slots.length / 3 - 1));
    while (slots[at + 2] != 0 && slots[at] != key) {
      at = (at + 3) % slots.length;
    }
    return at;
  }

  private void grow() {
    long[] old = slots;
    slots = new long[2 * old.length];
    for (int at = 0; at < old.length; at += 3) {
      if (old[at + 2] != 0) {
        System.arraycopy(old, at, slots, slot(old[at]), 3);
      }
    }
  }

  /** A multiplicative hash, folded so that the high bits of a double reach the low ones. */
  private static long mix(long word) {
    long product = (word ^ (word >>> 32)) * 0x9e3779b97f4a7c15L;
    return (product ^ (product >>> 29)) * 0x9e3779b97f4a7c15L ^ (product >>> 32);
  }

  /** Returns each file that has exactly the records of an earlier one, with that one. */
  Map<StoredFile, StoredFile> copies() {
    Map<Long, StoredFile> originals = new HashMap<>();
    Map<StoredFile, StoredFile> copies = new LinkedHashMap<>();
    for (Source source : sources) {
      StoredFile original = originals.putIfAbsent(source.digest, source.file);
      if (original != null && source.digest != 0) {
        copies.put(source.file, original);
      }
    }
    return copies;
  }

  /**
   * Returns the repeated records outside those copies. Where a place is measured several times at
   * once, some values agree by chance, so repeats count only if they outnumber such replicates.
   */
  Optional<Repeats> repeats() {
    Map<StoredFile, StoredFile> copies = copies();
    return sources.stream()
        .filter(source -> !copies.containsKey(source.file))
        .map(source -> source.repeats)
        .reduce(DuplicateRecords::plus)
        .filter(all -> all.count > replicates && (timed || replicates == 0));
  }
}
