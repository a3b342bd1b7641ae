package dev.winnow.cf.time;

import dev.winnow.base.Text;
import dev.winnow.cf.file.CellMethod;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The time steps of one or more files, in order of time. */
public final class TimeAxis {
  /** Instants in two files that lie this many usual spacings apart have lost a file between. */
  static final double HOLE = 1.5;

  /** Bounds that miss each other by no more than these seconds were meant to meet. */
  static final double SLACK = 1;

  private final TimeSteps joined;
  private final boolean bounded;
  private final boolean implied;
  private final List<Step> steps;
  private final double[] starts;

  /** For each step, how many holes lie before it. */
  private final int[] holes;

  /**
   * One step, and where it is stored.
   *
   * @param part which of the files holds it
   * @param index its index in that file
   */
  public record Step(double start, double end, int part, int index) {
    double middle() {
      return (start + end) / 2;
    }
  }

  /** Two files, or two steps of one, that cannot lie on one axis. */
  public static final class Conflict extends Exception {
    private static final long serialVersionUID = 1L;

    Conflict(String message) {
      super(message);
    }
  }

  private TimeAxis(List<Step> steps, TimeSteps joined, boolean implied) {
    this.joined = joined;
    this.bounded = joined.isBounded();
    this.implied = implied;
    this.steps = steps;
    this.starts = joined.starts();
    this.holes = new int[starts.length];
    for (int i = 1; i < holes.length; i++) {
      holes[i] = holes[i - 1] + (runsOn(i - 1) ? 0 : 1);
    }
  }

  /** Joins the steps of one or more files, whose names are for the message of a conflict. */
  public static TimeAxis join(List<TimeSteps> parts, List<String> names) throws Conflict {
    List<Step> sorted = new StepJoiner(parts, names).steps();
    TimeSteps stated =
        parts.stream()
            .max(Comparator.comparing(TimeSteps::isBounded))
            .orElseThrow()
            .between(
                sorted.stream().mapToDouble(Step::start).toArray(),
                sorted.stream().mapToDouble(Step::end).toArray());
    TimeSteps whole = stated.completed();
    List<Step> steps = new ArrayList<>();
    for (int i = 0; i < whole.size(); i++) {
      Step stored = sorted.get(i);
      steps.add(new Step(whole.starts()[i], whole.ends()[i], stored.part(), stored.index()));
    }
    return new TimeAxis(steps, whole, whole.isBounded() && !stated.isBounded());
  }

  public Step step(int index) {
    return steps.get(index);
  }

  public int size() {
    return starts.length;
  }

  public Calendar calendar() {
    return joined.calendar();
  }

  public StepMeaning meaning() {
    return joined.meaning();
  }

  /** Returns whether the steps are intervals, and not instants. */
  public boolean isBounded() {
    return bounded;
  }

  /** Returns the usual seconds from one step to the next; zero for a lone step. */
  public double usualSpacing() {
    return joined.spacing();
  }

  /** Returns how many calendar months lie between the steps, or zero if no whole number does. */
  public int monthsApart() {
    return joined.monthsApart();
  }

  /**
   * Returns the steps that make up the value at a time, or null if none covers it.
   *
   * @param linear whether to interpolate between the mid-points of bounded steps
   */
  public @Nullable Window at(double time, boolean linear) {
    int at = floor(time);
    if (at < 0 || (!runsOn(at) && (bounded ? time >= step(at).end() : time > starts[at]))) {
      return null;
    }
    int low = time < step(at).middle() ? at - 1 : at;
    boolean between = (linear || !bounded) && runsOn(low) && time > step(low).middle();
    return between ? new Window(low, 2, time, time) : new Window(at, 1, time, time);
  }

  /** Returns the steps that make up the mean over an interval, or null unless they cover it. */
  public @Nullable Window over(double from, double to) {
    Window window = bounded ? overSteps(from, to) : overInstants(from, to);
    return window != null && holes[window.first()] == holes[window.last()] ? window : null;
  }

  /** Returns the one step that stands for a window, or the window if it outlasts that step. */
  public Window nearest(Window window) {
    double middle = (window.from() + window.to()) / 2;
    int at = Math.max(0, floor(middle));
    double length = bounded ? step(at).end() - starts[at] : Math.max(spacing(at), spacing(at - 1));
    return window.to() - window.from() > length ? window : nearestStep(window);
  }

  private Window nearestStep(Window window) {
    double middle = (window.from() + window.to()) / 2;
    int at = Math.max(0, floor(middle));
    boolean next = !bounded && runsOn(at) && middle - starts[at] >= spacing(at) / 2;
    return new Window(next ? at + 1 : at, 1, middle, middle);
  }

  /** Returns the weight of one of a window's steps. The weights add up to one. */
  public double weight(Window window, int index) {
    double from = window.from();
    double to = window.to();
    if (window.count() == 1) {
      return 1;
    }
    if (from == to) {
      double low = step(window.first()).middle();
      double fraction = (from - low) / (step(window.last()).middle() - low);
      return index == window.first() ? 1 - fraction : fraction;
    }
    boolean first = index == window.first();
    boolean last = index == window.last();
    if (bounded) {
      return ((last ? to : starts[index + 1]) - (first ? from : starts[index])) / (to - from);
    }
    // Where the instants fall short of an end, the outer one's value holds.
    double before = first ? Math.max(0, starts[index] - from) : ramp(window, index, index - 1);
    double after = last ? Math.max(0, to - starts[index]) : ramp(window, index, index + 1);
    return (before + after) / (to - from);
  }

  /** Returns the share of one of its steps that a window covers, by which a sum is divided up. */
  public double share(Window window, int index) {
    Step step = step(index);
    if (window.from() == window.to() || isWhole(window, index)) {
      return window.from() == window.to() ? weight(window, index) : 1;
    }
    double overlap = Math.min(window.to(), step.end()) - Math.max(window.from(), step.start());
    return overlap / (step.end() - step.start());
  }

  /** Returns whether a window is exactly one step, so that nothing is combined or divided up. */
  public boolean isOneStep(Window window) {
    Step step = step(window.first());
    return window.count() == 1
        && Math.abs(window.from() - step.start()) <= SLACK
        && Math.abs(window.to() - step.end()) <= SLACK;
  }

  private boolean isWhole(Window window, int index) {
    return window.from() <= step(index).start() + SLACK && window.to() >= step(index).end() - SLACK;
  }

  /**
   * Returns the steps that lie mostly within an interval, among which its extreme is sought; or, if
   * it is too short to hold any, the step that is nearest.
   */
  public Window within(Window window) {
    int first = window.first();
    int last = window.last();
    first += step(first).middle() < window.from() ? 1 : 0;
    last -= step(last).middle() >= window.to() ? 1 : 0;
    return first <= last && window.to() > window.from()
        ? new Window(first, last - first + 1, window.from(), window.to())
        : nearestStep(window);
  }

  /** Returns whether the other axis has the same steps, however they are split among files. */
  public boolean hasSameSteps(TimeAxis other) {
    if (calendar() != other.calendar() || !Arrays.equals(starts, other.starts)) {
      return false;
    }
    for (int i = 0; i < starts.length; i++) {
      if (step(i).end() != other.step(i).end() || runsOn(i) != other.runsOn(i)) {
        return false;
      }
    }
    return true;
  }

  /** Returns whether the other axis has the same steps, moved by some whole years. */
  public boolean hasSameStepsInOtherYears(TimeAxis other) {
    Calendar calendar = calendar();
    int months = 12 * (calendar.date(other.starts[0]).year() - calendar.date(starts[0]).year());
    // A stamp in the middle of February moves by half a day in a leap year.
    double slack = usualSpacing() > 27 * Calendar.DAY ? Calendar.DAY : SLACK;
    return calendar == other.calendar()
        && size() == other.size()
        && IntStream.range(0, size())
            .allMatch(
                i ->
                    Math.abs(calendar.plusMonths(starts[i], months) - other.starts[i]) <= slack
                        && Math.abs(
                                calendar.plusMonths(step(i).end(), months) - other.step(i).end())
                            <= slack);
  }

  @Override
  public String toString() {
    CellMethod method = meaning().method();
    CellMethod taken = bounded && !method.isOverInterval() ? CellMethod.MEAN : method;
    String kind = size() == 1 ? taken.noun() : taken.plural();
    return Text.format(
        "%s%s from %s to %s in the %s calendar, by %s%s",
        meaning().climatological() ? "a climatology, shown as one year: " : "",
        bounded ? Text.format("%,d %s", size(), kind) : Text.count(size(), "instant"),
        calendar().date(starts[0]),
        calendar().date(step(size() - 1).end()),
        calendar().cfName(),
        meaning().source(),
        implied ? " and its spacing" : "");
  }

  private @Nullable Window overSteps(double from, double to) {
    double slack = Math.min(SLACK, (to - from) / 4);
    int first = floor(from + slack);
    int last = floor(Math.nextDown(to - slack));
    if (first < 0 || last < first || (to - slack > step(last).end() && !runsOn(last))) {
      return null;
    }
    return new Window(first, last - first + 1, from, to);
  }

  private @Nullable Window overInstants(double from, double to) {
    int end = size() - 1;
    boolean overlaps = to > starts[0] && from < starts[end];
    if (!overlaps
        || from < starts[0] - spacing(0) - SLACK
        || to > starts[end] + spacing(end - 1) + SLACK) {
      return null;
    }
    int first = Math.max(0, floor(from));
    int last = Math.min(end, floor(Math.nextDown(to)) + 1);
    return new Window(first, last - first + 1, from, to);
  }

  /** Integrates, within a window, the line that falls from 1 at an instant to 0 at the next. */
  private double ramp(Window window, int index, int neighbour) {
    double from = Math.max(window.from(), starts[Math.min(index, neighbour)]);
    double to = Math.min(window.to(), starts[Math.max(index, neighbour)]);
    double middle = (from + to) / 2;
    return (to - from) * (middle - starts[neighbour]) / (starts[index] - starts[neighbour]);
  }

  /** Returns the last step that starts at or before a time, or -1. */
  private int floor(double time) {
    int found = Arrays.binarySearch(starts, time + 0.0);
    return found >= 0 ? found : -found - 2;
  }

  /** Returns whether another step follows this one with no hole between. */
  private boolean runsOn(int index) {
    if (index < 0 || index + 1 >= starts.length) {
      return false;
    }
    if (bounded) {
      return starts[index + 1] <= step(index).end() + SLACK;
    }
    double usual = Math.max(spacing(index - 1), spacing(index + 1));
    return step(index).part() == step(index + 1).part()
        || usual == 0
        || spacing(index) <= HOLE * usual;
  }

  private double spacing(int index) {
    return index < 0 || index + 1 >= starts.length ? 0 : starts[index + 1] - starts[index];
  }
}
