package dev.winnow.match;

import dev.winnow.study.Interval;
import java.util.HashMap;
import java.util.Map;

/**
 * Counts the good runs that emulators would wrongly rule out. A run is good if the rule keeps its
 * own values, with no emulator between.
 */
public final class Misjudgements {
  private final double cutoff;

  /** For each run, how many outputs exceed the cutoff: by its values, and by their predictions. */
  private final Map<String, int[]> exceeded = new HashMap<>();

  public Misjudgements(double cutoff) {
    this.cutoff = cutoff;
  }

  /** Adds one output's runs, and returns how many it passes by value and fails by prediction. */
  public int add(
      String[] runs, double[] values, double[] mean, double[] sd, Interval target, double error) {
    int wrong = 0;
    for (int i = 0; i < runs.length; i++) {
      boolean bad = Math.abs(target.gap(values[i])) > cutoff * error;
      boolean ruledOut = Math.abs(target.gap(mean[i])) > cutoff * Math.hypot(sd[i], error);
      int[] counts = exceeded.computeIfAbsent(runs[i], run -> new int[2]);
      counts[0] += bad ? 1 : 0;
      counts[1] += ruledOut ? 1 : 0;
      wrong += ruledOut && !bad ? 1 : 0;
    }
    return wrong;
  }

  /** Returns how many runs are good, when so many outputs may exceed the cutoff. */
  public int good(int allowed) {
    return (int) exceeded.values().stream().filter(counts -> counts[0] <= allowed).count();
  }

  /** Returns how many of those the emulators rule out. */
  public int ruledOut(int allowed) {
    return (int)
        exceeded.values().stream()
            .filter(counts -> counts[0] <= allowed && counts[1] > allowed)
            .count();
  }
}
