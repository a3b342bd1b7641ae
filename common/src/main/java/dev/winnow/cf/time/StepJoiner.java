package dev.winnow.cf.time;

import dev.winnow.cf.file.CellMethod;
import dev.winnow.cf.time.TimeAxis.Conflict;
import dev.winnow.cf.time.TimeAxis.Step;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Puts the time steps of one or more files in order, and refuses those that overlap. */
record StepJoiner(List<TimeSteps> parts, List<String> names) {
  /** Within one file, restarts repeat at most this share of the instants. */
  private static final double MAX_REPEATED = 0.25;

  /** Returns every step once. */
  List<Step> steps() throws Conflict {
    boolean bounded = parts.stream().anyMatch(TimeSteps::isBounded);
    List<Step> steps = new ArrayList<>();
    for (int p = 0; p < parts.size(); p++) {
      TimeSteps part = parts.get(p);
      requireAlike(p, bounded);
      for (int i = 0; i < part.size(); i++) {
        // Some models write their initial state as an empty interval, which holds no record.
        if (!bounded || part.ends()[i] > part.starts()[i]) {
          steps.add(new Step(part.starts()[i], part.ends()[i], p, i));
        }
      }
    }
    steps.sort(
        Comparator.comparingDouble(Step::start)
            .thenComparingDouble(step -> parts.get(step.part()).starts()[0]));
    List<Step> distinct = bounded ? steps : withoutRestarts(steps);
    for (int i = 1; i < distinct.size(); i++) {
      Step before = distinct.get(i - 1);
      Step step = distinct.get(i);
      if (step.start() == before.start() || step.start() < before.end() - TimeAxis.SLACK) {
        String other = before.part() == step.part() ? "" : names.get(before.part()) + " and ";
        CalendarDate date = parts.get(0).calendar().date(step.start());
        throw new Conflict(
            "time steps overlap at " + date + " in " + other + names.get(step.part()));
      }
    }
    return distinct;
  }

  private void requireAlike(int index, boolean bounded) throws Conflict {
    TimeSteps part = parts.get(index);
    String both = names.get(0) + " and " + names.get(index);
    if (part.calendar() != parts.get(0).calendar()) {
      throw new Conflict(both + " have different calendars");
    }
    CellMethod first = parts.get(0).meaning().method();
    CellMethod own = part.meaning().method();
    if (own != first && own.isOverInterval() && first.isOverInterval()) {
      throw new Conflict(both + " hold " + first.plural() + " and " + own.plural());
    }
    if (bounded && !part.isBounded() && part.size() > 1) {
      throw new Conflict(names.get(index) + " has no time bounds, but other files have");
    }
  }

  /**
   * A restarted run writes its first instant again. The earlier copy is kept, as diagnostics may be
   * blank until the restarted run has taken a step.
   */
  private List<Step> withoutRestarts(List<Step> sorted) {
    long repeats =
        IntStream.range(1, sorted.size())
            .filter(i -> sorted.get(i).start() == sorted.get(i - 1).start())
            .count();
    boolean rare = repeats <= MAX_REPEATED * (sorted.size() - repeats);
    return IntStream.range(0, sorted.size())
        .filter(i -> i == 0 || !isRestart(sorted.get(i - 1), sorted.get(i), rare))
        .mapToObj(sorted::get)
        .toList();
  }

  private boolean isRestart(Step before, Step step, boolean rare) {
    if (step.start() != before.start()) {
      return false;
    }
    if (step.part() == before.part()) {
      return rare && step.index() == before.index() + 1;
    }
    int earlier = parts.get(before.part()).size();
    return before.index() == earlier - 1
        && step.index() == 0
        && earlier + parts.get(step.part()).size() > 2;
  }
}
