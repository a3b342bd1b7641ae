package dev.winnow.numeric;

import java.util.Arrays;

/** Sorts the places of numbers, with no object for each. */
public final class Order {
  private Order() {}

  /** Returns the places in the order of {@link Double#compare}; equal values keep their own. */
  public static int[] rising(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    int[] order = new int[values.length];
    int[] taken = new int[values.length];
    for (int place = 0; place < values.length; place++) {
      // The search ends at the same one of several equal values each time.
      int found = Arrays.binarySearch(sorted, values[place]);
      if (taken[found] == 0) {
        int first = found;
        while (first > 0 && Double.compare(sorted[first - 1], values[place]) == 0) {
          first--;
        }
        taken[found] = first;
      }
      order[taken[found]++] = place;
    }
    return order;
  }
}
