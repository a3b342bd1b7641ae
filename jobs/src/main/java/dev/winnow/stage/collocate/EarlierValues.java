package dev.winnow.stage.collocate;

import dev.winnow.collocate.Collocated;
import dev.winnow.collocate.RecordKeys;
import dev.winnow.stage.core.Session;
import dev.winnow.stage.core.Step;
import dev.winnow.stage.tables.CollocationIndex;
import dev.winnow.stage.tables.RecordTable;
import dev.winnow.stage.tables.RecordTable.Block;
import dev.winnow.stage.tables.ValueTable;
import dev.winnow.workspace.Folder;
import dev.winnow.workspace.Manifest;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The values of an earlier collocation, from which a new one copies each member's at each record
 * that the two have in common. Members are known by their keys, and records by {@link RecordKeys}.
 *
 * @param held for each part, the keys of the members in its rows
 * @param doubts the warnings from each set's check, by the fingerprint of its settings
 */
record EarlierValues(
    Folder folder,
    List<Block> blocks,
    List<ValueTable.Part> parts,
    List<List<String>> held,
    Map<String, List<String>> doubts)
    implements Serializable {
  /** Some places in a new block, and those of the same records in an earlier one. */
  private record Link(int block, int[] own, int[] theirs) {}

  /** Returns the recent collocation of a wave that has most of these members, if any has one. */
  static Optional<EarlierValues> find(Session session, int wave, Set<String> members) {
    EarlierValues best = null;
    long most = 0;
    for (Manifest<CollocationIndex> stage :
        session.workspace().recent(Step.COLLOCATE.in(wave), CollocationIndex.class)) {
      CollocationIndex facts = stage.facts();
      EarlierValues one =
          new EarlierValues(
              session.folder(stage), facts.blocks(), facts.parts(), facts.held(), facts.doubts());
      long count = one.members().stream().filter(members::contains).count();
      if (count > most) {
        best = one;
        most = count;
      }
    }
    return Optional.ofNullable(best);
  }

  /** Returns the keys of the members that have values anywhere. */
  Set<String> members() {
    return held.stream().flatMap(List::stream).collect(Collectors.toSet());
  }

  /**
   * Finds a new block's records, in the earlier blocks that have marks in it and in its namesake.
   */
  Overlap overlap(Block block, RecordKeys keys) {
    List<Block> own = blocks.stream().filter(one -> one.set().equals(block.set())).toList();
    Set<Long> marks =
        keys.among(own.stream().flatMap(one -> one.marks().stream()).collect(Collectors.toSet()));
    Overlap overlap = new Overlap(this, block.size());
    for (Block old : own) {
      boolean likely = old.index() == block.index() || !Collections.disjoint(marks, old.marks());
      if (likely && !overlap.open.isEmpty()) {
        overlap.link(old, keys.placesIn(RecordTable.keys(folder, old)));
      }
    }
    return overlap;
  }

  /** What a new block has in common with the earlier ones. */
  static final class Overlap {
    private final EarlierValues earlier;
    private final int size;
    private final BitSet open = new BitSet();
    private final List<Link> links = new ArrayList<>();

    private Overlap(EarlierValues earlier, int size) {
      this.earlier = earlier;
      this.size = size;
      open.set(0, size);
    }

    private void link(Block old, int[] places) {
      int[] own = open.stream().filter(r -> places[r] >= 0).toArray();
      if (own.length > 0) {
        links.add(new Link(old.index(), own, Arrays.stream(own).map(r -> places[r]).toArray()));
        Arrays.stream(own).forEach(open::clear);
      }
    }

    /** Returns the places of the records that are new. */
    int[] fresh() {
      return open.stream().toArray();
    }

    /**
     * Returns those of these members that have values at all the other records, with the values.
     */
    Map<String, Collocated> read(Collection<String> members) {
      Set<String> complete = new HashSet<>(links.isEmpty() ? List.of() : members);
      for (Link link : links) {
        complete.retainAll(
            partsOf(link).stream()
                .flatMap(part -> earlier.held.get(part.index()).stream())
                .collect(Collectors.toSet()));
      }
      Map<String, Collocated> found = new HashMap<>();
      complete.forEach(key -> found.put(key, new Collocated(new double[size], new byte[size])));
      for (Link link : links) {
        partsOf(link).forEach(part -> copy(link, part, found));
      }
      return found;
    }

    private List<ValueTable.Part> partsOf(Link link) {
      return earlier.parts.stream().filter(part -> part.block() == link.block()).toList();
    }

    private void copy(Link link, ValueTable.Part part, Map<String, Collocated> members) {
      List<String> keys = earlier.held.get(part.index());
      BitSet rows = new BitSet();
      IntStream.range(0, keys.size())
          .filter(r -> members.containsKey(keys.get(r)))
          .forEach(rows::set);
      if (!rows.isEmpty()) {
        ValueTable.readRows(
            earlier.folder,
            part,
            rows,
            (from, row) -> {
              Collocated to = Objects.requireNonNull(members.get(keys.get(row)));
              for (int i = 0; i < link.own().length; i++) {
                to.copy(link.own()[i], from, link.theirs()[i]);
              }
            });
      }
    }
  }
}
