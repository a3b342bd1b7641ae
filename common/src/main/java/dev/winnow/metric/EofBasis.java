package dev.winnow.metric;

import dev.winnow.collocate.Collocated;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One metric's EOFs as a wave found them, on which any other run can be projected. A record is
 * known by its set, its site and its coordinates.
 */
public final class EofBasis implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Map<Key, List<Entry>> entries = new HashMap<>();
  private final Map<String, Integer> sizes = new HashMap<>();

  /** For each site that has its own modes, or else for an empty name, its scores in the wave. */
  private final Map<String, List<Output>> scores = new TreeMap<>();

  private record Key(String set, String site, List<Double> coordinates) implements Serializable {}

  /**
   * What the modes say of one record.
   *
   * @param basis the site whose modes it belongs to, or an empty string
   * @param factors the change in each score for a unit of the record
   */
  public record Entry(String basis, double mean, double[] factors) implements Serializable {}

  /** Takes the metric's outputs in the wave. */
  public EofBasis(List<Output> outputs) {
    outputs.stream()
        .sorted(
            Comparator.comparingInt(
                one -> Integer.parseInt(one.id().part().substring("eof".length()))))
        .forEach(
            one -> scores.computeIfAbsent(one.id().site(), site -> new ArrayList<>()).add(one));
  }

  /** Adds a record, with a value for each of {@link Slice#COORDINATES}. */
  public void add(String set, String site, List<Double> coordinates, Entry entry) {
    entries.computeIfAbsent(new Key(set, site, coordinates), key -> new ArrayList<>()).add(entry);
    sizes.merge(set, 1, Integer::sum);
  }

  /** Returns the entry of each selected record, by block; null for one that the modes lack. */
  private List<@Nullable Entry[]> find(List<Selection> blocks) {
    Map<Key, Integer> taken = new HashMap<>();
    List<@Nullable Entry[]> found = new ArrayList<>();
    for (Selection block : blocks) {
      List<double[]> columns = Slice.COORDINATES.stream().map(block::column).toList();
      @Nullable Entry[] own = new Entry[block.size()];
      for (int i = 0; i < own.length; i++) {
        int record = i;
        Key key =
            new Key(
                block.recipe().set(),
                block.site(i),
                columns.stream().map(one -> one[record]).toList());
        List<Entry> alike = entries.getOrDefault(key, List.of());
        int turn = taken.merge(key, 1, Integer::sum) - 1;
        own[i] = turn < alike.size() ? alike.get(turn) : null;
      }
      found.add(own);
    }
    return found;
  }

  /**
   * Returns, by block, the records of a set that the modes have; nothing if any is not selected.
   */
  public Optional<List<BitSet>> within(List<Selection> blocks) {
    List<@Nullable Entry[]> found = find(blocks);
    List<BitSet> used = new ArrayList<>();
    for (Selection block : blocks) {
      @Nullable Entry[] own = found.get(used.size());
      BitSet records = new BitSet();
      IntStream.range(0, own.length)
          .filter(i -> own[i] != null)
          .forEach(i -> records.set(block.position(i)));
      used.add(records);
    }
    int wanted = sizes.getOrDefault(blocks.get(0).recipe().set(), 0);
    return Optional.of(used)
        .filter(all -> all.stream().mapToInt(BitSet::cardinality).sum() == wanted);
  }

  /** Starts the scores of so many runs at zero. They keep the wave's observed scores. */
  public List<Output> blank(int runs) {
    return scores.values().stream()
        .flatMap(List::stream)
        .map(
            one ->
                new Output(
                    one.id(), new double[runs], one.observed(), one.error(), one.lat(), one.lon()))
        .toList();
  }

  /** Adds what one set's records, selected {@link #within} the modes, give to some runs' scores. */
  public void project(List<Selection> blocks, List<List<Collocated>> runs, List<Output> sums) {
    Map<String, List<Output>> bySite =
        sums.stream().collect(Collectors.groupingBy(one -> one.id().site()));
    List<@Nullable Entry[]> found = find(blocks);
    for (int run = 0; run < runs.size(); run++) {
      for (int b = 0; b < blocks.size(); b++) {
        double[] values = blocks.get(b).values(runs.get(run).get(b).values());
        for (int i = 0; i < values.length; i++) {
          Entry entry = Objects.requireNonNull(found.get(b)[i]);
          List<Output> modes = bySite.getOrDefault(entry.basis(), List.of());
          for (int k = 0; k < modes.size(); k++) {
            modes.get(k).values()[run] += entry.factors()[k] * (values[i] - entry.mean());
          }
        }
      }
    }
  }
}
