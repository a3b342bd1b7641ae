package dev.winnow.diagnosis;

import dev.winnow.metric.OutputId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.commons.math3.util.Combinations;

/**
 * Finds a small set of outputs that together rule out the whole space. It grows a set until no
 * point is left, drops each member that is not needed, and then tries the smaller sets.
 */
final class ConflictSet {
  private static final int MAX_TRIALS = 1_000;

  /** The work allowed, as a number of searches at full effort. */
  private static final int MAX_WORK = 20;

  private final CombinedImplausibility combined;
  private final MisfitMinimiser search;
  private final List<OutputId> suspicion;
  private final double workLimit;

  /** No set of fewer outputs can rule out anything. */
  private final long fewest;

  private int trials;

  /** The outputs, the most suspect first, and whether every smaller set was tried. */
  record Result(List<OutputId> outputs, boolean smallest) {}

  /**
   * Prepares to explain waves that keep nothing.
   *
   * @param suspicion all its outputs, the most suspect first
   */
  ConflictSet(CombinedImplausibility combined, MisfitMinimiser search, List<OutputId> suspicion) {
    this.combined = combined;
    this.search = search;
    this.suspicion = suspicion;
    workLimit = search.spent() + MAX_WORK;
    fewest =
        combined.waves().stream()
                .mapToLong(CombinedImplausibility.Wave::allowed)
                .min()
                .orElseThrow()
            + 1;
  }

  Result find() {
    List<OutputId> set = shrink(grow());
    for (int size = (int) fewest; size < set.size(); size++) {
      for (int[] places : new Combinations(suspicion.size(), size)) {
        if (exhausted()) {
          return new Result(set, false);
        }
        List<OutputId> smaller = Arrays.stream(places).mapToObj(suspicion::get).toList();
        if (trial(smaller).value() > 1) {
          return new Result(smaller, true);
        }
      }
    }
    return new Result(set, true);
  }

  /** Adds the outputs that object most to a point that the set still keeps. */
  private List<OutputId> grow() {
    Set<OutputId> set = new LinkedHashSet<>(suspicion.stream().limit(fewest).toList());
    while (!exhausted() && set.size() < suspicion.size()) {
      MisfitMinimiser.Found found = trial(List.copyOf(set));
      if (found.value() > 1) {
        return suspicion.stream().filter(set::contains).toList();
      }
      set.addAll(
          combined.at(found.point()).get(0).worstFirst().stream()
              .filter(output -> !set.contains(output))
              .limit(1 + set.size() / 4)
              .toList());
    }
    return suspicion;
  }

  private List<OutputId> shrink(List<OutputId> conflicting) {
    List<OutputId> set = conflicting;
    for (int place = set.size() - 1; place >= 0 && set.size() > fewest && !exhausted(); place--) {
      List<OutputId> rest = new ArrayList<>(set);
      rest.remove(place);
      set = trial(rest).value() > 1 ? rest : set;
    }
    return set;
  }

  private MisfitMinimiser.Found trial(List<OutputId> outputs) {
    trials++;
    return search.plausible(combined.only(outputs));
  }

  private boolean exhausted() {
    return trials >= MAX_TRIALS || search.spent() > workLimit;
  }
}
