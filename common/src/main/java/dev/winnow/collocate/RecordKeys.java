package dev.winnow.collocate;

import dev.winnow.cf.time.Climatology;
import dev.winnow.numeric.Seeds;
import dev.winnow.observation.Column;
import dev.winnow.observation.RecordFrame;
import dev.winnow.observation.Records;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.lang3.SerializationUtils;

/**
 * For each record of a block, 128 bits that stand for all that a member's value there depends on:
 * its site, place and time, and its file's grid, calendar and units. Its number and observed value
 * are no part of it, so a record is known again when its file is extended, renamed or corrected.
 */
public final class RecordKeys {
  private static final List<Column> PLACING =
      List.of(
          Column.LAT,
          Column.LON,
          Column.TIME,
          Column.START,
          Column.END,
          Column.PRESSURE,
          Column.HEIGHT,
          Column.DEPTH);

  private static final int MARKS = 16;

  /** Two for each record. */
  private final long[] words;

  private RecordKeys(long[] words) {
    this.words = words;
  }

  public static RecordKeys of(RecordFrame frame, Records records) {
    List<Column> present = PLACING.stream().filter(records::has).toList();
    double[][] columns = present.stream().map(records::column).toArray(double[][]::new);
    ByteBuffer kind = ByteBuffer.wrap(digest(frame, present));
    RecordFrame.Cells cells = frame.cells();
    long[] words = new long[2 * records.size()];
    Map<String, Long> sites = new HashMap<>();
    for (int r = 0; r < records.size(); r++) {
      long cell = cells == null ? 0 : cells.cell(records.numbers()[r]);
      long site = sites.computeIfAbsent(records.sites()[r], RecordKeys::hash);
      long high = Seeds.mix(Seeds.mix(kind.getLong(0) + cell) ^ site);
      long low = Seeds.mix(Seeds.mix(kind.getLong(Long.BYTES) - cell) + site);
      for (double[] column : columns) {
        long bits = Double.doubleToLongBits(column[r]);
        high = Seeds.mix(high ^ bits);
        low = Seeds.mix(low + bits);
      }
      words[2 * r] = high;
      words[2 * r + 1] = low;
    }
    return new RecordKeys(words);
  }

  private static byte[] digest(RecordFrame frame, List<Column> columns) {
    MessageDigest digest;
    try {
      digest = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
    String kind =
        frame.calendar().cfName()
            + columns
            + frame.units()
            + frame.method()
            + frame.oneStep()
            + frame.unplaced();
    Climatology years = frame.climatology();
    kind += years == null ? "" : List.of(years.end(), years.modelStart(), years.modelEnd());
    digest.update(kind.getBytes(StandardCharsets.UTF_8));
    RecordFrame.Cells cells = frame.cells();
    return digest.digest(cells == null ? new byte[0] : SerializationUtils.serialize(cells.grid()));
  }

  private static long hash(String name) {
    return name.chars().asLongStream().reduce(0, (hash, letter) -> Seeds.mix(hash + letter));
  }

  public static RecordKeys fromBytes(byte[] bytes) {
    long[] words = new long[bytes.length / Long.BYTES];
    ByteBuffer.wrap(bytes).asLongBuffer().get(words);
    return new RecordKeys(words);
  }

  public byte[] bytes() {
    ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES * words.length);
    bytes.asLongBuffer().put(words);
    return bytes.array();
  }

  public int size() {
    return words.length / 2;
  }

  /** Returns half the key of each of a few records, evenly spread from the first to the last. */
  public List<Long> marks() {
    return LongStream.rangeClosed(0, MARKS)
        .mapToObj(m -> words[2 * (int) ((size() - 1) * m / MARKS)])
        .distinct()
        .toList();
  }

  /** Returns those of other blocks' marks whose records are in this block too. */
  public Set<Long> among(Set<Long> marks) {
    return IntStream.range(0, size())
        .mapToObj(r -> words[2 * r])
        .filter(marks::contains)
        .collect(Collectors.toSet());
  }

  /** Returns for each record the place of its like in another block, or -1. */
  public int[] placesIn(RecordKeys other) {
    int[] slots = new int[4 * Integer.highestOneBit(other.size() + 1)];
    Arrays.fill(slots, -1);
    for (int r = 0; r < other.size(); r++) {
      slots[other.slot(slots, other, r)] = r;
    }
    return IntStream.range(0, size()).map(r -> slots[other.slot(slots, this, r)]).toArray();
  }

  /**
   * Returns the slot of a hash table of this block that holds a record's like, or is free for it.
   */
  private int slot(int[] slots, RecordKeys of, int record) {
    long high = of.words[2 * record];
    long low = of.words[2 * record + 1];
    int slot = (int) high & (slots.length - 1);
    while (slots[slot] >= 0
        && (words[2 * slots[slot]] != high || words[2 * slots[slot] + 1] != low)) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }
}
