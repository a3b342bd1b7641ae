package dev.winnow.cf.time;

import java.io.Serializable;

/**
 * The years over which climatological records are means (section 7.4 of the CF conventions). Each
 * record has the interval of its first year, which recurs in every later one.
 *
 * @param end when the last year ends, in the records' calendar; NaN if the file does not say
 * @param modelStart when the members' output starts, in their calendar; NaN to go by each member
 * @param modelEnd when it ends, likewise
 */
public record Climatology(double end, double modelStart, double modelEnd) implements Serializable {
  /** The year in which a model's climatology is shown. It is no leap year. */
  private static final int SHOWN_YEAR = 2001;

  public Climatology(double end) {
    this(end, Double.NaN, Double.NaN);
  }

  /** Returns the same, to be met by members that all cover the years of this axis. */
  public Climatology against(TimeAxis model) {
    // Snapshots may fall short of an interval by their spacing.
    double margin = model.isBounded() ? 0 : model.usualSpacing();
    return new Climatology(
        end, model.step(0).start() - margin, model.step(model.size() - 1).end() + margin);
  }

  /** Returns how many times an interval that starts at a time recurs, itself included. */
  public int years(Calendar calendar, double start) {
    int years = 1;
    while (calendar.plusMonths(start, 12.0 * years) < end - TimeAxis.SLACK) {
      years++;
    }
    return years;
  }

  /**
   * Cuts bounds that run from the first year's start to the last year's end down to the first year.
   */
  public static TimeSteps firstYear(TimeSteps steps) {
    Calendar calendar = steps.calendar();
    double[] ends = new double[steps.size()];
    for (int i = 0; i < ends.length; i++) {
      int later = new Climatology(steps.ends()[i]).years(calendar, steps.starts()[i]) - 1;
      ends[i] = calendar.plusMonths(steps.ends()[i], -12.0 * later);
    }
    return steps.between(steps.starts(), ends);
  }

  /**
   * Moves a model's climatological steps so that all start in one year, whatever years they are of.
   */
  public static TimeSteps inOneYear(TimeSteps steps) {
    Calendar calendar = steps.calendar();
    TimeSteps first = firstYear(steps);
    double[] starts = new double[steps.size()];
    double[] ends = new double[steps.size()];
    for (int i = 0; i < starts.length; i++) {
      double months = 12.0 * (SHOWN_YEAR - calendar.date(first.starts()[i]).year());
      starts[i] = calendar.plusMonths(first.starts()[i], months);
      ends[i] = calendar.plusMonths(first.ends()[i], months);
    }
    return new TimeSteps(calendar, starts, ends, steps.meaning().asClimatology());
  }
}
