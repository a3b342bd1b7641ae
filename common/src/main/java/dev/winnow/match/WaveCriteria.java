package dev.winnow.match;

import dev.winnow.emulator.Teams;
import java.util.List;
import java.util.stream.IntStream;

/** All that one wave asks of a candidate: a criterion per output, and the rule that joins them. */
public record WaveCriteria(List<Criterion> criteria, Rule rule) {
  /** Enough to spread the shared work, while candidates that are ruled out still leave early. */
  static final int LARGEST_TEAM = 64;

  public WaveCriteria {
    criteria = List.copyOf(criteria);
  }

  /** Returns the outputs in {@link Teams}, as near to this order as may be. */
  int[][] teams(IntStream outputs) {
    return Teams.of(criteria.stream().map(Criterion::emulator).toList(), outputs, LARGEST_TEAM);
  }

  /** Returns whether some of the emulators come in groups. */
  boolean isGrouped() {
    return criteria.stream().anyMatch(criterion -> criterion.emulator().group() != null);
  }
}
