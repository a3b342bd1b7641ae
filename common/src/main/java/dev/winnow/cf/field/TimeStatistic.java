package dev.winnow.cf.field;

import dev.winnow.base.InputException;
import dev.winnow.cf.file.CellMethod;
import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.Variable;
import dev.winnow.cf.time.Calendar;
import dev.winnow.cf.time.Stamp;
import dev.winnow.cf.time.TimeSteps;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a file says that a variable's values are of their time steps: by CF's {@code cell_methods},
 * or by the attributes that some models write instead.
 *
 * @param stamp for a statistic, where its time lies in its interval; for a snapshot, where in its
 *     bounds it was taken; null if the file does not say
 */
public record TimeStatistic(CellMethod method, @Nullable Stamp stamp) {
  private static final Pattern ENTRY =
      Pattern.compile("((?:[^\\s:]+\\s*:\\s*)+)([^\\s:]+)(\\s+over\\s+years)?");

  /** These tools leave the model's own attributes on values that they have changed. */
  private static final Pattern REDUCED =
      Pattern.compile("\\bcdo\\b[^\\n]*(mean|avg|sum|max|min)\\b|\\bnc(ra|ea|es)\\b");

  private static final Pattern MPAS_NAME = Pattern.compile("time[A-Za-z]+_(avg|min|max|sum)_.*");

  /** Reads it for a variable with this time coordinate. */
  public static TimeStatistic of(DataFile file, Variable variable, Variable time) {
    String word = cellMethod(variable, time);
    CellMethod declared = CellMethod.named(word);
    // VIC's last or first value of an interval, whose time is always the interval's start.
    if (word.equals("end") || word.equals("beg")) {
      return new TimeStatistic(declared, word.equals("end") ? Stamp.END : Stamp.START);
    }
    Variable globals = file.globals();
    if (REDUCED.matcher(globals.text("history")).find()) {
      return new TimeStatistic(declared, null);
    }
    // CICE calls all of a file's variables means, and XIOS may centre the time of a snapshot.
    if (variable.text("time_rep").equals("instantaneous")
        || (variable.text("online_operation").equals("instant") && !declared.isOverInterval())) {
      return new TimeStatistic(CellMethod.POINT, Stamp.END);
    }
    // ROMS calls every variable a point, even in its files of averages.
    if (globals.text("type").matches("ROMS.* averages file")) {
      return new TimeStatistic(CellMethod.MEAN, Stamp.MIDDLE);
    }
    if (isMeanFromItsStamp(globals, variable, time)) {
      return new TimeStatistic(declared.isOverInterval() ? declared : CellMethod.MEAN, Stamp.START);
    }
    return new TimeStatistic(
        declared == CellMethod.UNSTATED ? byHabit(file, variable) : declared, null);
  }

  /**
   * Returns whether a variable is a climatology.
   *
   * @throws InputException if it is one that no mean over years can be compared with
   */
  public static boolean isClimatology(DataFile file, Variable variable, Variable time) {
    String methods = variable.text("cell_methods").replaceAll("\\([^)]*\\)", " ");
    Matcher over = Pattern.compile("(\\w+)\\s+over\\s+years").matcher(methods);
    boolean overYears = over.find();
    if (overYears && !over.group(1).matches("mean|average")) {
      throw new InputException(
          file.name() + ", variable " + variable.name(),
          "it is a climatology of the "
              + over.group(1)
              + " over years, and only means over years can be compared.",
          "Work out the same statistic of each member yourself, and give it as a table of"
              + " results.");
    }
    return overYears || !time.text("climatology").isEmpty();
  }

  /** Refuses a climatology whose steps are hours of the day, such as a mean diurnal cycle. */
  public static void requireWholeDays(String place, TimeSteps steps, Variable variable) {
    boolean hours =
        variable.text("cell_methods").matches(".*within\\s+days.*")
            && IntStream.range(0, steps.size())
                .mapToDouble(
                    i ->
                        Math.abs(
                            Math.IEEEremainder(steps.ends()[i] - steps.starts()[i], Calendar.DAY)))
                .anyMatch(apart -> apart > 60);
    if (hours) {
      throw new InputException(
          place,
          "it is a climatology of the hours of the day, which Winnow cannot collocate.",
          "Give the records that it was made from, and group them by hour in the metric.");
    }
  }

  /** Returns the last method applied along time, as that is how each step's value was made. */
  private static String cellMethod(Variable variable, Variable time) {
    String text = variable.text("cell_methods") + " " + variable.text("cell_method");
    Matcher entry = ENTRY.matcher(text.replaceAll("\\([^)]*\\)", " "));
    String last = "";
    while (entry.find()) {
      if (Stream.of(entry.group(1).split("\\s*:\\s*")).anyMatch(name -> names(name, time))) {
        // A climatology's mean over years leaves each value what it was within its year.
        boolean overYears = entry.group(3) != null;
        String method = entry.group(2).replaceAll("\\W", "").toLowerCase(Locale.ROOT);
        last = overYears && method.equals("mean") && !last.isEmpty() ? last : method;
      }
    }
    return last;
  }

  private static boolean names(String name, Variable time) {
    return name.matches("(?i)t|time(_counter)?")
        || name.equals(time.name())
        || time.dimensions().contains(name);
  }

  /** So GEOS-Chem, CMAQ's averaged concentrations and NOAA PSL's products mark their means. */
  private static boolean isMeanFromItsStamp(Variable globals, Variable variable, Variable time) {
    return variable.text("averaging_method").equals("time-averaged")
        || globals.text("FILEDESC").contains("Timestamp represents beginning")
        || time.text("avg_period").matches("0000-(01-00|00-01) 00:00:00");
  }

  private static CellMethod byHabit(DataFile file, Variable variable) {
    Matcher mpas = MPAS_NAME.matcher(variable.name());
    Optional<CellMethod> named =
        Stream.of(
                variable.text("online_operation").replaceFirst("\\(.*", ""),
                variable.text("time_rep"),
                variable.text("averaging_method"),
                mpas.matches() ? mpas.group(1) : "")
            .map(CellMethod::named)
            .filter(method -> method != CellMethod.UNSTATED)
            .findFirst();
    if (named.isPresent()) {
      return named.get();
    }
    if (!variable.text("time_avg_info").isEmpty()
        || !file.globals().text("FESOM_model").isEmpty()) {
      return CellMethod.MEAN;
    }
    return CellMethod.UNSTATED;
  }

  /**
   * Returns whether a variable with no method may be a snapshot in spite of its bounds. CAM and EAM
   * give every file bounds, and mark a snapshot only by leaving out the method that means have.
   */
  static boolean mayBeSnapshot(DataFile file, Variable time) {
    return file.globals().text("source").matches("CAM|EAM|E3SM Atmosphere Model")
        && file.variables().values().stream().anyMatch(one -> !cellMethod(one, time).isEmpty());
  }
}
