package dev.winnow.collocate;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.cf.file.CellMethod;
import dev.winnow.cf.time.Calendar;
import dev.winnow.cf.time.TimeAxis;
import dev.winnow.cf.time.Window;
import dev.winnow.observation.Column;
import dev.winnow.observation.RecordFrame;
import dev.winnow.observation.Records;
import dev.winnow.study.ObservationSet;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides which of the model's time steps make up each record, and how they are combined. It
 * refuses where the answer depends on something that neither the files nor the study say.
 */
final class TimeRule {
  /** What every record takes from a variable with no time. */
  private static final Window ALWAYS = new Window(0, 1, 0, 0);

  /** A record that spans this many steps hardly depends on where in each its stamp lies. */
  private static final int MANY_STEPS = 10;

  /** Units that are an amount in a unit of time, such as mm/day, kg m-2 s-1 or W m-2. */
  private static final Pattern RATE =
      Pattern.compile(
          "(?i)((/|per |_per_)\\s*\\d*\\s*(m\\^?2\\s*)?TIME\\b|\\bTIME(\\^|\\*\\*)?[-⁻][1¹]|^[mk]?W\\b)"
              .replace("TIME", "(s|sec|second|min|h|hr|hour|d|day|mon|month|a|y|yr|year)s?"));

  private final ObservationSet set;
  private final RecordFrame frame;
  private final Records records;
  private final MemberOutput output;
  private final @Nullable TimeAxis axis;
  private final @Nullable ClimatologyRule climatology;

  TimeRule(ObservationSet set, RecordFrame frame, Records records, MemberOutput output) {
    this.set = set;
    this.frame = frame;
    this.records = records;
    this.output = output;
    this.axis = output.leading().time();
    this.climatology =
        axis != null && ClimatologyRule.applies(frame, axis)
            ? new ClimatologyRule(set, frame, axis, place())
            : null;
  }

  /**
   * Returns how the steps within a record's interval combine: as a mean, a sum or an extreme; or
   * {@link CellMethod#OTHER} if that is in doubt.
   */
  CellMethod combination() {
    String stated = set.sampling().model().steps().cellMethod();
    if (stated != null) {
      return CellMethod.named(stated);
    }
    CellMethod model = ofModel();
    CellMethod observed = frame.method();
    if (observed.isExtreme() || observed == CellMethod.OTHER) {
      return observed;
    }
    boolean summed = model == CellMethod.SUM || observed == CellMethod.SUM;
    // A total in mm/day is a mean rate, whatever its cell method.
    if (observed == CellMethod.MEAN || (summed && isRate())) {
      return CellMethod.MEAN;
    }
    return summed && model != CellMethod.SUM ? CellMethod.OTHER : model;
  }

  /** Returns how a plan adds up its windows, which in a climatology have their own weights. */
  CellMethod planned() {
    return climatology != null && combination().isExtreme() ? CellMethod.MEAN : combination();
  }

  /** Returns each record's steps, or null for one that has none. */
  @SuppressWarnings(
      "IdentityHashMapUsage") // Records of one step share one list, which is long to hash.
  Window[] windows() {
    Window[] windows = new Window[records.size()];
    if (axis == null) {
      Arrays.fill(windows, ALWAYS);
      return windows;
    }
    requireZone(axis);
    double[] time = records.column(Column.TIME);
    double[] start = records.column(Column.START);
    double[] end = records.column(Column.END);
    for (int r = 0; r < windows.length; r++) {
      windows[r] = Double.isNaN(time[r]) ? null : window(axis, time[r], start[r], end[r]);
    }
    CellMethod combination = combination();
    if (climatology != null && climatology.isOneToOne()) {
      return windows;
    }
    requireStamp(axis, windows, combination);
    if (combination == CellMethod.OTHER && combines(axis, windows)) {
      throw new InputException(
          place(),
          Text.format(
              "the records of %s are not the same intervals as its steps, and it is not clear how"
                  + " to combine its %s into their %s.",
              set.path(), ofModel().plural(), frame.method().plural()),
          "Set " + set.key("model.cell_method") + " to mean, sum, maximum or minimum.");
    }
    if (climatology != null) {
      Map<List<Window>, Window> joined = new IdentityHashMap<>();
      for (int r = 0; r < windows.length; r++) {
        windows[r] =
            windows[r] == null
                ? null
                : joined.computeIfAbsent(
                    climatology.windows(time[r], start[r], end[r]),
                    all -> climatology.joined(all, combination));
      }
      return windows;
    }
    for (int r = 0; combination.isExtreme() && r < windows.length; r++) {
      windows[r] = windows[r] == null ? null : axis.within(windows[r]);
    }
    return windows;
  }

  /** Warns of what is likely but not certain to be read as the user means. */
  void reportDoubts(Warnings warnings) {
    if (axis == null) {
      return;
    }
    Window[] windows = windows();
    if (climatology != null) {
      climatology.reportDoubts(records, warnings);
    }
    CellMethod method = axis.meaning().method();
    double spacing = axis.usualSpacing();
    boolean alike = any(windows, one -> one.length() == spacing);
    String doubt = alike ? "may be means over the records' intervals" : "look like monthly means";
    if (isUnplaced(axis) && (method.isOverInterval() || axis.monthsApart() == 1 || alike)) {
      warnings.warn(
          Text.format(
              "%s has no time bounds, so its steps are taken as snapshots, though they %s. %s",
              place(), method.isOverInterval() ? "are " + method.plural() : doubt, stampRemedy()));
    }
    // Means made with xarray keep the attributes of the snapshots that they came from.
    if (method == CellMethod.POINT
        && set.sampling().model().steps().stamp() == null
        && !axis.isBounded()
        && looksLikeMeans(axis)
        && any(windows, one -> one.length() > 0.85 * spacing)) {
      warnings.warn(
          Text.format(
              "%s is described as snapshots and read as such, though it has only about one for each"
                  + " record's interval. They may be means that kept an old cell_methods. %s",
              place(), stampRemedy()));
    }
    reportGuessedCombination(axis, windows, warnings);
  }

  private void reportGuessedCombination(TimeAxis steps, Window[] windows, Warnings warnings) {
    CellMethod combination = combination();
    boolean guessed =
        set.sampling().model().steps().cellMethod() == null
            && !frame.method().isOverInterval()
            && (combination.isExtreme() || (combination == CellMethod.SUM && units() == null));
    if (guessed && combines(steps, windows)) {
      warnings.warn(
          Text.format(
              "%s holds %s, so each record of %s takes their %s over its interval. Set %s to %s to"
                  + " confirm that, or to mean if the records are means of such %s.",
              place(),
              combination.plural(),
              set.name(),
              combination.noun(),
              set.key("model.cell_method"),
              combination.noun(),
              combination.plural()));
    }
  }

  /** Returns what the set's expression is of each step. */
  private CellMethod ofModel() {
    List<CellMethod> methods =
        output.variables().stream()
            .flatMap(series -> Stream.ofNullable(series.time()))
            .map(time -> time.meaning().method())
            .map(method -> method.isOverInterval() ? method : CellMethod.MEAN)
            .toList();
    if (methods.size() == 1) {
      return methods.get(0);
    }
    if (methods.contains(CellMethod.SUM)) {
      boolean alike = methods.stream().allMatch(CellMethod.SUM::equals);
      return alike && UnitRule.isSum(set.variable()) ? CellMethod.SUM : CellMethod.OTHER;
    }
    // The range of each day, a maximum less a minimum, is averaged like any other value.
    return methods.contains(CellMethod.OTHER) ? CellMethod.OTHER : CellMethod.MEAN;
  }

  private boolean isRate() {
    String units = units();
    return units != null && RATE.matcher(units).find();
  }

  /** Returns the units in which the model meets the records, where they are known. */
  private @Nullable String units() {
    String observed = set.units() == null ? frame.units() : set.units();
    return new UnitRule(set, observed).ofValues(output.variables());
  }

  private @Nullable Window window(TimeAxis steps, double time, double start, double end) {
    if (climatology != null) {
      // The first of a record's windows stands for all in the checks.
      return climatology.windows(time, start, end).stream().findFirst().orElse(null);
    }
    Calendar own = frame.calendar();
    double stated = set.sampling().model().steps().utcOffset();
    double ahead = Double.isNaN(stated) || set.modelOnly() ? 0 : stated;
    return end > start
        ? steps.over(
            own.translate(start + ahead, steps.calendar()),
            own.translateEnd(start + ahead, end + ahead, steps.calendar()))
        : steps.at(own.translate(time + ahead, steps.calendar()), set.linearInTime());
  }

  private void requireZone(TimeAxis steps) {
    if (steps.meaning().local()
        && steps.usualSpacing() < Calendar.DAY
        && !set.modelOnly()
        && Double.isNaN(set.sampling().model().steps().utcOffset())) {
      throw new InputException(
          place(),
          "its times are local, and the records' are UTC.",
          "Set "
              + set.key("model.utc_offset")
              + " to the hours by which its clock is ahead of UTC.");
    }
  }

  /** Refuses steps with no bounds if a record's value depends much on what they stand for. */
  private void requireStamp(TimeAxis steps, Window[] windows, CellMethod combination) {
    if (steps.isBounded()) {
      return;
    }
    CellMethod method = steps.meaning().method();
    double spacing = steps.usualSpacing();
    String problem = null;
    if (combination == CellMethod.SUM && any(windows, one -> one.length() > 0)) {
      problem = "its sums have no time bounds, so they cannot be added up over the records'";
    } else if (isUnplaced(steps) && method.isOverInterval()) {
      boolean matters = any(windows, one -> one.count() > 1 && one.length() < MANY_STEPS * spacing);
      boolean months = spacing > 27 * Calendar.DAY && any(windows, one -> one.length() > 0);
      problem =
          matters || months
              ? Text.format(
                  "it holds %s, but its times, in %s, may mark the start or the end of their",
                  method.plural(), steps.meaning().source())
              : null;
    } else if (isUnplaced(steps)
        && looksLikeMeans(steps)
        && any(windows, one -> one.length() > 0.85 * spacing)) {
      problem =
          Text.format(
              "its steps, in %s, are %s apart and have no bounds. They may be snapshots, or means"
                  + " over the records'",
              steps.meaning().source(),
              Text.count(Math.round(spacing / (30.4 * Calendar.DAY)), "month"));
    }
    if (problem != null) {
      throw new InputException(place(), problem + " intervals.", stampRemedy());
    }
  }

  private static boolean looksLikeMeans(TimeAxis steps) {
    double days = steps.usualSpacing() / Calendar.DAY;
    return (days > 27 && days < 32) || steps.monthsApart() == 3 || steps.monthsApart() == 12;
  }

  /** Returns whether the steps are taken as instants only for want of bounds. */
  private static boolean isUnplaced(TimeAxis steps) {
    return !steps.isBounded() && steps.size() > 1 && steps.meaning().method() != CellMethod.POINT;
  }

  /** Returns whether any record is an interval other than one of the steps. */
  private static boolean combines(TimeAxis steps, Window[] windows) {
    return any(windows, one -> one.length() > 0 && !steps.isOneStep(one));
  }

  private static boolean any(Window[] windows, Predicate<Window> test) {
    return Arrays.stream(windows).filter(Objects::nonNull).anyMatch(test);
  }

  private String stampRemedy() {
    return "Set "
        + set.key("model.stamp")
        + " to start, middle or end, for where each time lies in its interval, or to instant for"
        + " snapshots.";
  }

  private String place() {
    return output.leading().first().place();
  }
}
