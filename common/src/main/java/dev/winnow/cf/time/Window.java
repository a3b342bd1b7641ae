package dev.winnow.cf.time;

/**
 * The consecutive steps of an axis that make up a value at an instant, or a mean over an interval.
 *
 * @param first the first of them
 * @param count how many there are
 * @param from the start of the interval, in the axis's calendar
 * @param to its end, which for an instant is its start
 */
public record Window(int first, int count, double from, double to) {
  /** Returns the seconds in its interval; none for an instant. */
  public double length() {
    return to - from;
  }

  public int last() {
    return first + count - 1;
  }
}
