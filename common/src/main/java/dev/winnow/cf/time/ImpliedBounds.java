package dev.winnow.cf.time;

import dev.winnow.cf.file.CellMethod;
import dev.winnow.study.MeanPeriod;
import java.util.Arrays;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;

/**
 * Works out the intervals of steps that have no bounds, where the file or the study shows them: by
 * counting in whole months, by saying where the stamps lie, or by calling the values means and
 * stamping them where only one reading is natural, such as in the middle of each month.
 */
final class ImpliedBounds {
  private static final double HOUR = 3600;

  /** A stamp within this share of a month of the month's start is taken to mark it. */
  private static final double NEAR = 0.125;

  private final TimeSteps steps;
  private final Calendar calendar;
  private final double[] stamps;
  private final double spacing;
  private final int months;

  private ImpliedBounds(TimeSteps steps) {
    this.steps = steps;
    this.calendar = steps.calendar();
    this.stamps = steps.starts();
    this.spacing = steps.spacing();
    this.months = steps.monthsApart();
  }

  /** Returns the intervals of instants that are in order, or the instants if none are implied. */
  static TimeSteps of(TimeSteps instants) {
    StepMeaning meaning = instants.meaning();
    if (instants.size() == 0 || meaning.method() == CellMethod.POINT) {
      return instants;
    }
    ImpliedBounds implied = new ImpliedBounds(instants);
    MeanPeriod unit = meaning.unit();
    Stamp stamp = meaning.stamp();
    if (unit != null && stamp != Stamp.END && implied.countsOneByOne(unit)) {
      return implied.holding(unit);
    }
    if (instants.size() == 1) {
      return instants;
    }
    if (stamp == null && meaning.method().isOverInterval()) {
      if (implied.months == 0 && implied.areDaysStampedNearNoon()) {
        return implied.holding(MeanPeriod.DAY);
      }
      stamp = implied.months > 0 ? implied.naturalInMonths() : implied.natural();
    }
    if (stamp == null) {
      return instants;
    }
    return implied.months > 0 ? implied.inMonths(stamp) : implied.inSeconds(stamp);
  }

  /** Returns whether the stamps are a whole number of units apart, and some just one. */
  private boolean countsOneByOne(MeanPeriod unit) {
    boolean consecutive = stamps.length == 1;
    for (int i = 1; i < stamps.length; i++) {
      double count =
          unit.months() == 0
              ? (stamps[i] - stamps[i - 1]) / unit.seconds()
              : (calendar.months(stamps[i]) - calendar.months(stamps[i - 1])) / unit.months();
      if (count < 0.5 || !isNearWhole(count)) {
        return false;
      }
      consecutive |= Math.rint(count) == 1;
    }
    return consecutive;
  }

  /** Returns the calendar period that holds each stamp. */
  private TimeSteps holding(MeanPeriod period) {
    double[] starts = new double[stamps.length];
    double[] ends = new double[stamps.length];
    for (int i = 0; i < stamps.length; i++) {
      starts[i] = calendar.startOf(period, stamps[i]);
      ends[i] = calendar.plusMonths(starts[i], period.months()) + period.seconds();
    }
    return steps.between(starts, ends);
  }

  /** The mean of a day's samples is often stamped with the mean of their times, such as 11:30. */
  private boolean areDaysStampedNearNoon() {
    return spacing == Calendar.DAY
        && all(stamp -> Math.abs(calendar.date(stamp).secondOfDay() - 12 * HOUR) <= 1.5 * HOUR);
  }

  /** The first of a month could start it or end the one before, so it shows nothing. */
  private @Nullable Stamp naturalInMonths() {
    double[] inMonth = Arrays.stream(stamps).map(t -> calendar.months(t) % 1).toArray();
    if (months == 1 && Arrays.stream(inMonth).allMatch(x -> Math.abs(Math.abs(x) - 0.5) < 0.2)) {
      return Stamp.MIDDLE;
    }
    if (months == 3 && all(stamp -> isNearWhole(calendar.months(stamp) - 1.5))) {
      return Stamp.MIDDLE;
    }
    if (months == 12 && all(stamp -> Math.abs(monthOfYear(stamp) - 6) <= 0.6)) {
      return Stamp.MIDDLE;
    }
    boolean lastDays =
        all(stamp -> calendar.date(stamp).day() > 20 && isNearWhole(calendar.months(stamp)));
    return lastDays && (months == 1 || all(stamp -> monthOfYear(stamp) > 11)) ? Stamp.END : null;
  }

  /**
   * Hourly means at half past the hour are stamped in their middle; those on the hour may not be.
   */
  private @Nullable Stamp natural() {
    if (all(stamp -> stamp % grain() != 0 && (stamp - spacing / 2) % grain() == 0)) {
      return Stamp.MIDDLE;
    }
    return spacing >= Calendar.DAY && all(stamp -> periodEnd(stamp) > stamp) ? Stamp.END : null;
  }

  private TimeSteps inMonths(Stamp stamp) {
    double before = stamp.share() * months;
    // Products stamp a month anywhere from its 10th to its 20th, and a year in June or July.
    double slack = stamp == Stamp.MIDDLE ? 0.2 : NEAR;
    boolean years = months == 12 && stamp == Stamp.MIDDLE;
    if (years && all(time -> Math.abs(monthOfYear(time) - 6) <= 0.6)) {
      return holding(new MeanPeriod(12, 0));
    }
    double[] firsts = Arrays.stream(stamps).map(time -> calendar.months(time) - before).toArray();
    if (!Arrays.stream(firsts).allMatch(first -> Math.abs(first - Math.rint(first)) <= slack)) {
      return inSeconds(stamp);
    }
    return steps.between(
        Arrays.stream(firsts).map(first -> calendar.plusMonths(0, Math.rint(first))).toArray(),
        Arrays.stream(firsts)
            .map(first -> calendar.plusMonths(0, Math.rint(first) + months))
            .toArray());
  }

  /** Each interval reaches its neighbour's, unless steps are missing between them. */
  private TimeSteps inSeconds(Stamp stamp) {
    double[] times =
        stamp == Stamp.END ? Arrays.stream(stamps).map(this::periodEnd).toArray() : stamps;
    double[] starts = new double[times.length];
    double[] ends = new double[times.length];
    for (int i = 0; i < times.length; i++) {
      starts[i] = times[i] - stamp.share() * wait(times, i - 1);
      ends[i] = times[i] + (1 - stamp.share()) * wait(times, i);
    }
    return steps.between(starts, ends);
  }

  private double wait(double[] times, int after) {
    double wait =
        after < 0 || after + 1 == times.length ? spacing : times[after + 1] - times[after];
    return wait > TimeAxis.HOLE * spacing ? spacing : wait;
  }

  /** Some models stamp a day's mean with the start of its last time step, just before midnight. */
  private double periodEnd(double stamp) {
    double end = Math.ceil(stamp / grain()) * grain();
    return end - stamp < grain() / 24 ? end : stamp;
  }

  /** Returns the seconds in the period of the clock on which intervals are expected to start. */
  private double grain() {
    return Math.min(spacing, Calendar.DAY);
  }

  private double monthOfYear(double stamp) {
    double count = calendar.months(stamp);
    return count - 12 * Math.floor(count / 12);
  }

  private static boolean isNearWhole(double count) {
    return Math.abs(count - Math.rint(count)) <= NEAR;
  }

  private boolean all(DoublePredicate test) {
    return Arrays.stream(stamps).allMatch(test);
  }
}
