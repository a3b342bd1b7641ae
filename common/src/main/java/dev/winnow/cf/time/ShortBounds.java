package dev.winnow.cf.time;

import dev.winnow.study.MeanPeriod;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Extends time bounds that name a period's first and last day or sample, and not its edges: 1 to 31
 * January, say, or 00:00 to 23:00.
 */
final class ShortBounds {
  /** The largest gap that is closed, as a share of the step: a day of six-hourly samples has it. */
  private static final double MAX_GAP = 1 / 3.0;

  private ShortBounds() {}

  /** Returns the whole periods of steps that are in order, or the steps if they are whole. */
  static TimeSteps extend(TimeSteps steps) {
    return Stream.<UnaryOperator<TimeSteps>>of(
            ShortBounds::toMonths, ShortBounds::toDays, ShortBounds::acrossEqualGaps)
        .map(rule -> rule.apply(steps))
        .filter(longer -> differs(longer, steps) && !overlaps(longer))
        .findFirst()
        .orElse(steps);
  }

  private static TimeSteps toMonths(TimeSteps steps) {
    Calendar calendar = steps.calendar();
    double[] starts = steps.starts().clone();
    double[] ends = steps.ends().clone();
    for (int i = 0; i < starts.length; i++) {
      if (ends[i] - starts[i] >= 26 * Calendar.DAY) {
        double first = calendar.startOf(MeanPeriod.MONTH, starts[i]);
        double next = calendar.plusMonths(calendar.startOf(MeanPeriod.MONTH, ends[i] - 1), 1);
        if (starts[i] - first < Calendar.DAY && next - ends[i] <= Calendar.DAY) {
          starts[i] = first;
          ends[i] = next;
        }
      }
    }
    return steps.between(starts, ends);
  }

  private static TimeSteps toDays(TimeSteps steps) {
    double[] starts = new double[steps.size()];
    double[] ends = new double[steps.size()];
    for (int i = 0; i < starts.length; i++) {
      starts[i] = Math.floor(steps.starts()[i] / Calendar.DAY) * Calendar.DAY;
      ends[i] = Math.ceil(steps.ends()[i] / Calendar.DAY) * Calendar.DAY;
      double length = steps.ends()[i] - steps.starts()[i];
      if (ends[i] - starts[i] - length > Math.min(Calendar.DAY, MAX_GAP * length)) {
        return steps;
      }
    }
    return steps.between(starts, ends);
  }

  private static TimeSteps acrossEqualGaps(TimeSteps steps) {
    double[] starts = steps.starts();
    double[] ends = steps.ends();
    double gap = starts.length < 2 ? 0 : starts[1] - ends[0];
    boolean regular =
        gap > 0
            && gap <= Math.min(Calendar.DAY, MAX_GAP * (ends[0] - starts[0]))
            && IntStream.range(1, starts.length).allMatch(i -> starts[i] - ends[i - 1] == gap);
    return regular ? steps.between(starts, Arrays.stream(ends).map(t -> t + gap).toArray()) : steps;
  }

  private static boolean differs(TimeSteps one, TimeSteps other) {
    return !Arrays.equals(one.starts(), other.starts()) || !Arrays.equals(one.ends(), other.ends());
  }

  private static boolean overlaps(TimeSteps steps) {
    return IntStream.range(1, steps.size()).anyMatch(i -> steps.starts()[i] < steps.ends()[i - 1]);
  }
}
