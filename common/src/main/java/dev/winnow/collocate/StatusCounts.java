package dev.winnow.collocate;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Counts each member's records of one observation set by status, to find those that failed. */
public final class StatusCounts implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Map<String, long[]> counts = new HashMap<>();

  /** Counts a member's statuses in one block. */
  public void add(String member, byte[] status) {
    long[] byCode = of(member);
    for (byte code : status) {
      byCode[code]++;
    }
  }

  /** Adds the counts of other blocks and members. */
  public void merge(StatusCounts other) {
    other.counts.forEach(
        (member, theirs) -> {
          long[] ours = of(member);
          for (int code = 0; code < ours.length; code++) {
            ours[code] += theirs[code];
          }
        });
  }

  /** Forgets all members but these, so that those known to have failed set no standard. */
  public void retain(Collection<String> members) {
    counts.keySet().retainAll(Set.copyOf(members));
  }

  private long[] of(String member) {
    return counts.computeIfAbsent(member, id -> new long[Status.values().length]);
  }

  /** Returns whether any member has any value. */
  public boolean anyValue() {
    return counts.values().stream().anyMatch(byCode -> byCode[Status.OK.code()] > 0);
  }

  /** Says why records have no value, from the counts of one member. */
  public String whyNone() {
    return counts.keySet().stream().min(Comparator.naturalOrder()).map(this::why).orElse("");
  }

  /**
   * Returns the reason for each member that has no values, or whose time steps cover fewer records
   * than another's. The fullest sets the standard, not the commonest, as most of an ensemble may
   * stop at one wall-clock limit, and keeping those would cut everyone's records short.
   */
  public Map<String, String> failures(String set) {
    Optional<String> fullest = fullestFirst().stream().findFirst();
    long least = fullest.map(this::uncovered).orElse(0L);
    Map<String, String> failures = new HashMap<>();
    counts.forEach(
        (member, byCode) -> {
          long lacking = uncovered(member) - least;
          if (byCode[Status.OK.code()] == 0) {
            failures.put(member, Text.format("no values for %s (%s)", set, why(member)));
          } else if (lacking > 0) {
            failures.put(
                member,
                Text.format(
                    "its time steps miss %s of %s that other members cover, such as %s",
                    Text.count(lacking, "record"), set, fullest.orElseThrow()));
          }
        });
    return failures;
  }

  /**
   * Refuses an ensemble in which a minority covers more records than the rest. The files cannot
   * tell whether those ran on or the rest were cut off, and the two have opposite remedies.
   *
   * @param place where the members are listed
   */
  public void requireEqualLengths(String place, String set) {
    List<String> ranked = fullestFirst();
    List<String> longer =
        ranked.stream().filter(one -> uncovered(one) == uncovered(ranked.get(0))).toList();
    if (2 * longer.size() >= ranked.size()) {
      return;
    }
    long least = uncovered(ranked.get(longer.size())) - uncovered(longer.get(0));
    long most = uncovered(ranked.get(ranked.size() - 1)) - uncovered(longer.get(0));
    String who = (longer.size() == 1 ? "member " : "members ") + Text.list(longer);
    throw new InputException(
        place,
        Text.format(
            "%s ran longer than the other %,d, and so reached %s of %s that they do not.",
            who,
            ranked.size() - longer.size(),
            (least == most ? "" : Text.format("%,d to ", least)) + Text.count(most, "record"),
            set),
        Text.format(
            "If the others are complete, cut the output of %s to their period, or remove %s, or"
                + " take those records out of the observations. If the others stopped early, as at"
                + " a wall-clock limit, run them to the end.",
            who, longer.size() == 1 ? "that member" : "those members"));
  }

  /** Returns the members that have values, by how many records their time steps cover. */
  private List<String> fullestFirst() {
    return counts.keySet().stream()
        .filter(member -> of(member)[Status.OK.code()] > 0)
        .sorted(Comparator.comparingLong(this::uncovered).thenComparing(member -> member))
        .toList();
  }

  private long uncovered(String member) {
    return of(member)[Status.OUTSIDE_TIME.code()];
  }

  private String why(String member) {
    long[] byCode = of(member);
    return Arrays.stream(Status.values())
        .filter(status -> byCode[status.code()] > 0)
        .map(status -> Text.format("%,d %s", byCode[status.code()], status.label()))
        .collect(Collectors.joining(", "));
  }
}
