package dev.winnow.report;

import dev.winnow.numeric.Seeds;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Sums values by place, in bounded memory. Whenever there are too many places it lets go of half,
 * chosen by their coordinates alone, so a place that stays has had all of its values.
 */
final class PlaceSums {
  /** Enough for every cell of a 1° grid. */
  static final int MAX_PLACES = 1 << 16;

  private final Map<List<Double>, double[]> sums = new LinkedHashMap<>();
  private int halvings;
  private boolean oneEach = true;

  /** Adds the first so many values, unless the place is unknown. */
  void add(List<Double> place, double[] values, int count) {
    if (!place.stream().allMatch(Double::isFinite)) {
      oneEach = false;
    } else if (stays(place)) {
      double[] own = sums.computeIfAbsent(place, key -> new double[count + 1]);
      Arrays.setAll(own, m -> own[m] + (m < count ? values[m] : 1));
      oneEach &= own[count] == 1;
      while (sums.size() > MAX_PLACES) {
        halvings++;
        sums.keySet().removeIf(key -> !stays(key));
      }
    }
  }

  private boolean stays(List<Double> place) {
    long hash = 0;
    for (double at : place) {
      hash = Seeds.derive(hash ^ Double.doubleToLongBits(at));
    }
    return Long.numberOfLeadingZeros(hash) >= halvings;
  }

  /** Returns each place's sums and then their count, in order of first appearance. */
  Map<List<Double>, double[]> sums() {
    return sums;
  }

  /** Returns whether every record has a place of its own, as far as those that stay show. */
  boolean oneEach() {
    return oneEach;
  }
}
