package dev.winnow.collocate;

import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.numeric.Outliers;
import dev.winnow.observation.Column;
import dev.winnow.observation.Records;
import dev.winnow.study.ObservationSet;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Sums up each member's values at the observed records of one set, to find those members that lack
 * records which the others have, and those with fill values or gross outliers.
 */
public final class MemberAudit implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A member that takes this share of the others' records is not worth keeping. */
  private static final double COSTLY = 0.1;

  private final Map<String, Tally> tallies = new HashMap<>();

  /** A value, and the number of its record. */
  private record Extreme(double value, long record) implements Serializable {}

  private record Tally(long present, Extreme min, Extreme max, double sum) implements Serializable {
    Tally plus(Tally later) {
      return new Tally(
          present + later.present,
          later.min.value < min.value ? later.min : min,
          later.max.value > max.value ? later.max : max,
          sum + later.sum);
    }
  }

  /** Adds a member's values at one block. */
  public void add(String member, Records block, double[] values) {
    double[] observed = block.column(Column.OBSERVED);
    Extreme min = new Extreme(Double.POSITIVE_INFINITY, 0);
    Extreme max = new Extreme(Double.NEGATIVE_INFINITY, 0);
    long present = 0;
    double sum = 0;
    for (int r = 0; r < values.length; r++) {
      double value = values[r];
      if (!Double.isNaN(value) && !Double.isNaN(observed[r])) {
        present++;
        sum += value;
        min = value < min.value ? new Extreme(value, block.numbers()[r]) : min;
        max = value > max.value ? new Extreme(value, block.numbers()[r]) : max;
      }
    }
    tallies.merge(member, new Tally(present, min, max, sum), Tally::plus);
  }

  /** Adds other members, or later blocks. */
  public void merge(MemberAudit other) {
    other.tallies.forEach((member, tally) -> tallies.merge(member, tally, Tally::plus));
  }

  private Tally of(String member) {
    return Objects.requireNonNull(tallies.get(member));
  }

  /**
   * Returns the reason for each of these members that must go, since a record that one lacks is
   * left out for all. Masks may honestly vary with the parameters, as ice margins do, so a member
   * goes only if it is one of a few, and lacks far more records than the others differ by. One that
   * is as distinct but costs little, or is one of many, is named and stays.
   */
  public Map<String, String> failures(String set, List<String> members, Warnings warnings) {
    List<String> ranked = new ArrayList<>(members);
    ranked.sort(Comparator.comparingLong(member -> -of(member).present));
    Map<String, String> failures = new HashMap<>();
    int few = Math.max(1, members.size() / 4);
    int first = firstAfterGap(ranked, ranked.size() - few, 3, COSTLY);
    for (String member : ranked.subList(first, ranked.size())) {
      failures.put(
          member,
          Text.format(
              "it has values at only %,d records of %s, where every other usable member has at"
                  + " least %,d, and would take the rest from them all",
              of(member).present, set, of(ranked.get(first - 1)).present));
    }
    List<String> kept = ranked.subList(0, first);
    int named =
        Math.min(
            firstAfterGap(kept, kept.size() - few, 10, 0),
            firstAfterGap(kept, kept.size() / 4, 10, COSTLY));
    if (named < kept.size()) {
      warnings.warn(
          Text.format(
              "some members lack records of %s that the others have, and those are left out for"
                  + " all: %s. The others have values at %,d or more. Mend those members' output,"
                  + " or remove them from the design, unless their masks are meant.",
              set,
              Text.list(
                  kept.subList(named, kept.size()).stream()
                      .map(id -> Text.format("member %s has %,d", id, of(id).present))
                      .toList()),
              of(kept.get(named - 1)).present));
    }
    return failures;
  }

  /**
   * Returns the first rank at which the count of values falls by more than a multiple of the spread
   * above it, and by this share of itself; or else the number of members.
   */
  private int firstAfterGap(List<String> ranked, int from, int multiple, double share) {
    for (int rank = Math.max(2, from); rank < ranked.size(); rank++) {
      long above = of(ranked.get(rank - 1)).present;
      long gap = above - of(ranked.get(rank)).present;
      if (gap > multiple * (of(ranked.get(0)).present - above) && gap >= share * above) {
        return rank;
      }
    }
    return ranked.size();
  }

  /** Names those of these members whose least or greatest value is a fill or a gross outlier. */
  public void warnOfOutliers(ObservationSet set, List<String> members, Warnings warnings) {
    Outliers.Found found =
        Outliers.in(
            members.stream()
                .flatMapToDouble(id -> DoubleStream.of(of(id).min.value, of(id).max.value))
                .toArray());
    List<String> odd = new ArrayList<>();
    for (String member : members) {
      Stream.of(of(member).min, of(member).max)
          .filter(one -> found.has(one.value))
          .findFirst()
          .map(one -> Text.rounded(one.value, 6) + " at record " + one.record)
          .ifPresent(text -> odd.add("member " + member + " has " + text));
    }
    if (!odd.isEmpty()) {
      warnings.warn(
          Text.format(
              "the model's %s for %s has %s: %s%s. Mend the output, or set %s to drop such"
                  + " members.",
              set.variable(),
              set.name(),
              found.fills().isEmpty() ? "gross outliers" : "what look like fill values",
              Text.list(odd),
              found.range("the other members' values"),
              set.key("valid")));
    }
  }

  /** Returns a few columns over these members, in which those with the same values agree. */
  public List<double[]> signatures(List<String> members) {
    return Stream.<ToDoubleFunction<Tally>>of(t -> t.min.value, t -> t.max.value, Tally::sum)
        .map(column -> members.stream().map(this::of).mapToDouble(column).toArray())
        .toList();
  }
}
