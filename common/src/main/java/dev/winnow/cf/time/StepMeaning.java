package dev.winnow.cf.time;

import dev.winnow.cf.file.CellMethod;
import dev.winnow.study.MeanPeriod;
import org.jspecify.annotations.Nullable;

/**
 * What a file or a study says of a variable's time steps, beyond their times.
 *
 * @param stamp where in its interval each step's time lies, if that is known
 * @param unit the month, year or day in which the times are counted, if they name whole ones
 * @param source where the times come from, as a phrase for the user
 * @param local whether the file says that they are local times
 * @param climatological whether each stands for the same part of every year
 */
public record StepMeaning(
    CellMethod method,
    @Nullable Stamp stamp,
    @Nullable MeanPeriod unit,
    String source,
    boolean local,
    boolean climatological) {
  public StepMeaning(
      CellMethod method,
      @Nullable Stamp stamp,
      @Nullable MeanPeriod unit,
      String source,
      boolean local) {
    this(method, stamp, unit, source, local, false);
  }

  StepMeaning asClimatology() {
    return new StepMeaning(method, stamp, unit, source, local, true);
  }

  public static final StepMeaning UNKNOWN =
      new StepMeaning(CellMethod.UNSTATED, null, null, "time", false);

  /** Returns the same, with the times taken from elsewhere. */
  public StepMeaning from(String other) {
    return new StepMeaning(method, stamp, unit, other, local, climatological);
  }
}
