package dev.winnow.cf.time;

import org.jspecify.annotations.Nullable;

/**
 * The consecutive steps of an axis that make up a value at an instant, or a mean over an interval.
 *
 * @param first the first of them
 * @param count how many there are
 * @param from the start of the interval, in the axis's calendar
 * @param to its end, which for an instant is its start
 * @param weights for an interval that recurs, the weight of each step, which is 0 between the
 *     recurrences; the interval is then the first of them
 */
public record Window(int first, int count, double from, double to, double @Nullable [] weights) {
  public Window(int first, int count, double from, double to) {
    this(first, count, from, to, null);
  }

  /** Returns whether it takes one of the steps from its first to its last. */
  public boolean takes(int step) {
    return weights == null || weights[step - first] > 0;
  }

  /** Returns the seconds in its interval; none for an instant. */
  public double length() {
    return to - from;
  }

  public int last() {
    return first + count - 1;
  }
}
