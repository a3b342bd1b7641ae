package dev.winnow.cf.time;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Time steps, as seconds since 1970. A step without bounds is an instant: it ends where it starts.
 */
public record TimeSteps(Calendar calendar, double[] starts, double[] ends, StepMeaning meaning) {
  public int size() {
    return starts.length;
  }

  /** Returns whether the steps are intervals. */
  public boolean isBounded() {
    return !Arrays.equals(starts, ends);
  }

  /**
   * Returns the intervals that these steps, which are in order of time, stand for: those that their
   * stamps imply if they have no bounds, and whole periods where their bounds stop short.
   */
  public TimeSteps completed() {
    return isBounded() ? ShortBounds.extend(this) : ImpliedBounds.of(this);
  }

  /** Returns the median of the seconds from one step's start to the next; zero for a lone step. */
  public double spacing() {
    double[] waits =
        IntStream.range(1, size()).mapToDouble(i -> starts[i] - starts[i - 1]).sorted().toArray();
    return waits.length == 0 ? 0 : waits[(waits.length - 1) / 2];
  }

  /** Returns how many calendar months lie between the steps, or zero if no whole number does. */
  public int monthsApart() {
    int months = (int) Math.round(spacing() / Calendar.MEAN_MONTH);
    if (months == 0) {
      return 0;
    }
    boolean fixed = size() > 2 && calendar != Calendar.DAY_360;
    for (int i = 1; i < size(); i++) {
      double periods = (calendar.months(starts[i]) - calendar.months(starts[i - 1])) / months;
      if (Math.abs(periods - Math.rint(periods)) * months > 0.1) {
        return 0;
      }
      fixed &= starts[i] - starts[i - 1] == 30 * months * Calendar.DAY;
    }
    // Ocean models often write every 30 days, whatever their calendar.
    return fixed ? 0 : months;
  }

  /** Returns whether each time lies in its step or the next to it. */
  public boolean holds(double[] times) {
    return holds(times, 0.5, 1.5);
  }

  /** Returns whether each time lies at a share of its step, give or take another share. */
  public boolean holds(double[] times, double share, double slack) {
    for (int i = 0; i < times.length; i++) {
      double length = ends[i] - starts[i];
      if (length > 0 && Math.abs(times[i] - starts[i] - share * length) > slack * length) {
        return false;
      }
    }
    return true;
  }

  TimeSteps between(double[] otherStarts, double[] otherEnds) {
    return new TimeSteps(calendar, otherStarts, otherEnds, meaning);
  }
}
