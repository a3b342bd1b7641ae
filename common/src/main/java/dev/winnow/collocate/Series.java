package dev.winnow.collocate;

import dev.winnow.cf.grid.Grid;
import dev.winnow.cf.grid.SingleCell;
import dev.winnow.cf.time.TimeAxis;
import dev.winnow.cf.time.TimeSteps;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One variable of one member, joined across its files.
 *
 * @param time its steps, or null if one field stands for all times
 */
record Series(List<VariablePart> parts, @Nullable TimeAxis time) {
  /**
   * Joins the parts of a variable.
   *
   * @param mayRepeat whether a field with no time may be in every file, as a land mask is
   */
  static Series join(List<VariablePart> parts, boolean mayRepeat) throws MemberFailure {
    VariablePart first = parts.get(0);
    String name = first.field().variable().name();
    if (parts.stream().allMatch(part -> part.field().steps() == 0)) {
      throw new MemberFailure(first.file() + " has no time steps");
    }
    for (VariablePart part : parts) {
      if (!part.field().grid().equals(first.field().grid())
          || !part.field().sites().equals(first.field().sites())) {
        throw new MemberFailure(
            first.file()
                + " and "
                + part.file()
                + " have "
                + name
                + " on different grids or sites");
      }
      if (!part.extras().stream()
          .map(ExtraDimension::contents)
          .toList()
          .equals(first.extras().stream().map(ExtraDimension::contents).toList())) {
        throw new MemberFailure(
            first.file()
                + " and "
                + part.file()
                + " have "
                + name
                + " on different levels or types");
      }
    }
    List<TimeSteps> times = parts.stream().flatMap(p -> Stream.ofNullable(p.times())).toList();
    if (times.stream().map(steps -> steps.meaning().climatological()).distinct().count() > 1) {
      throw new MemberFailure(
          "some of its files hold a climatology of " + name + ", and others a time series");
    }
    if (times.size() == parts.size()) {
      try {
        List<String> names = parts.stream().map(part -> part.file().toString()).toList();
        return new Series(parts, TimeAxis.join(times, names));
      } catch (TimeAxis.Conflict e) {
        throw new MemberFailure(String.valueOf(e.getMessage()));
      }
    }
    if (parts.size() > 1 && !(mayRepeat && times.isEmpty())) {
      throw new MemberFailure(
          first.file() + " and " + parts.get(1).file() + " both hold " + name + " for one time");
    }
    return new Series(List.of(first), null);
  }

  VariablePart first() {
    return parts.get(0);
  }

  Grid grid() {
    return first().field().grid();
  }

  /** Returns whether it is the same at all places and times, as layers' thicknesses are. */
  boolean isUniform() {
    return time == null && grid() instanceof SingleCell;
  }

  /** Returns the part that holds a step. */
  int part(int step) {
    return time == null ? 0 : time.step(step).part();
  }

  /** Returns a step's index in its part. */
  int index(int step) {
    return time == null ? 0 : time.step(step).index();
  }
}
