package dev.winnow.numeric;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Sorts and selects among numbers, with no object for each. */
public final class Order {
  /** An order that defeats the choice of pivots is sorted instead. */
  private static final int MAX_ROUNDS = 64;

  private Order() {}

  /**
   * Moves the numbers from {@code from} up to {@code to}, none of them NaN, so that one place has
   * what sorting would put there, with none greater before it and none less after. Returns that.
   */
  public static double select(double[] values, int from, int to, int place) {
    int low = from;
    int high = to;
    for (int rounds = 0; high - low > 1; rounds++) {
      if (rounds == MAX_ROUNDS) {
        Arrays.sort(values, low, high);
        break;
      }
      double pivot = values[place];
      int less = partition(values, low, high, pivot);
      if (place < less) {
        high = less;
      } else if (less > low) {
        low = less;
      } else {
        // The pivot is the least, so its copies are set aside.
        low =
            pivot == Double.POSITIVE_INFINITY
                ? high
                : partition(values, low, high, Math.nextUp(pivot));
        high = place < low ? low : high;
      }
    }
    return values[place];
  }

  /** Puts the numbers below a limit first, with no branch to mispredict, and returns their end. */
  private static int partition(double[] values, int from, int to, double limit) {
    int end = from;
    for (int i = from; i < to; i++) {
      double value = values[i];
      values[i] = values[end];
      values[end] = value;
      end += value < limit ? 1 : 0;
    }
    return end;
  }

  /** Returns the places below {@code count} in the order of their keys, as {@link #rising} does. */
  public static int[] by(int count, IntToDoubleFunction key) {
    return rising(IntStream.range(0, count).mapToDouble(key).toArray());
  }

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
