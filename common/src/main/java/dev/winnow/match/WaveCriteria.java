package dev.winnow.match;

import dev.winnow.emulator.SharedKernelBatches;
import java.util.List;
import java.util.stream.IntStream;

/** All that one wave asks of a candidate: a criterion per output, and the rule that joins them. */
public record WaveCriteria(List<Criterion> criteria, Rule rule) {
  /** Enough to spread the shared work, while candidates that are ruled out still leave early. */
  private static final int FIRST_TEAM = 64;

  /** Later kernel batches grow to this. A variance costs as much as the means of n/2 outputs. */
  static final int LARGEST_TEAM = 2048;

  public WaveCriteria {
    criteria = List.copyOf(criteria);
  }

  /** Returns the outputs in {@link SharedKernelBatches}, as near to this order as may be. */
  int[][] kernelBatches(IntStream outputs) {
    return SharedKernelBatches.of(
        criteria.stream().map(Criterion::emulator).toList(),
        outputs,
        before -> Math.min(LARGEST_TEAM, Math.max(FIRST_TEAM, before)));
  }

  /** Returns whether some of the emulators come in groups. */
  boolean isGrouped() {
    return criteria.stream().anyMatch(criterion -> criterion.emulator().group() != null);
  }
}
