package dev.winnow.cf.field;

import dev.winnow.cf.file.CellMethod;
import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.Variable;
import dev.winnow.cf.time.DigitDates;
import dev.winnow.cf.time.TimeUnits;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the time coordinate of one variable. */
record TimeSearch(DataFile file, Variable variable) {
  private static final Pattern USUAL_NAME =
      Pattern.compile(
          "(?i)(.*/)?(x?times?|dates?|date_?time|valid_time|time_(utc|str(ing)?)|xtime_start\\w*)");

  /** Returns the coordinate that is declared as a time or spells dates, which may be a scalar. */
  Optional<Variable> declared() {
    List<Variable> declared = new Coordinates(file, variable).candidates(Role.TIME).toList();
    List<Variable> named =
        alongVariable()
            .filter(TimeSearch::isNamedAsTime)
            .sorted(Comparator.comparing(time -> !time.name().startsWith("xtime_start")))
            .toList();
    // WRF's XTIME is in single precision, and in older files has no epoch.
    return Stream.of(
            named.stream().filter(time -> isText(time) && time.name().equals("Times")),
            own(declared.stream().filter(time -> time.rank() == 1 && hasEpoch(time)).toList()),
            named.stream().filter(time -> hasEpoch(time) && Role.of(time) == Role.TIME),
            named.stream().filter(TimeSearch::isText),
            declared.stream().filter(time -> time.rank() == 1),
            declared.stream().filter(time -> time.rank() == 0),
            variable.words("coordinates").stream()
                .flatMap(name -> Stream.ofNullable(file.variables().get(name)))
                .filter(TimeSearch::isNamedAsTime)
                .map(TimeSearch::asStrings)
                .filter(time -> isText(time) && time.rank() == 0))
        .flatMap(Function.identity())
        .findFirst();
  }

  /** Returns what may give the dates as digits: the I/O API's TFLAG, or a variable named so. */
  List<Variable> inDigits() {
    boolean clock = alongVariable().anyMatch(other -> other.name().matches("(?i)hours?|hhmm(ss)?"));
    return alongVariable()
        .filter(
            other ->
                other.name().equals("TFLAG")
                    || (other.name().matches("(?i)(mc)?dates?")
                        && !clock
                        && other.type().isNumber()
                        && DigitDates.mayHave(other.text("units"))))
        .toList();
  }

  /** Returns the variables with one value for each index of one of this variable's dimensions. */
  private Stream<Variable> alongVariable() {
    return file.variables().values().stream()
        .map(TimeSearch::asSeries)
        .filter(time -> time.rank() == 1 && variable.dimensions().containsAll(time.dimensions()));
  }

  /**
   * A file that mixes means and snapshots, as XIOS writes, has an axis for each. A variable names
   * its own in {@code coordinates}, and that comes before the one that its dimension has.
   */
  private Stream<Variable> own(List<Variable> declared) {
    if (declared.isEmpty()) {
      return Stream.empty();
    }
    Variable first = declared.get(0);
    boolean snapshot = TimeStatistic.of(file, variable, first).method() == CellMethod.POINT;
    Stream<Variable> instants =
        alongVariable().filter(time -> time.name().equals("time_instant") && snapshot);
    List<Variable> auxiliary =
        declared.stream()
            .filter(time -> !variable.dimensions().contains(time.name()))
            .filter(time -> time.dimensions().equals(first.dimensions()))
            .filter(TimeSearch::isNamedAsTime)
            .filter(time -> time.type() != Variable.Type.FLOAT || first.type() == time.type())
            .filter(time -> isAsWellBounded(time, first) || snapshot)
            .toList();
    return Stream.of(
            instants, auxiliary.stream().limit(auxiliary.size() == 1 ? 1 : 0), Stream.of(first))
        .flatMap(Function.identity())
        .filter(TimeSearch::hasEpoch);
  }

  private boolean isAsWellBounded(Variable time, Variable other) {
    return file.variables().containsKey(time.text("bounds"))
        || !file.variables().containsKey(other.text("bounds"));
  }

  private static boolean isNamedAsTime(Variable other) {
    return USUAL_NAME.matcher(other.name()).matches() || other.text("standard_name").equals("time");
  }

  static boolean hasEpoch(Variable time) {
    return TimeUnits.resembles(time.text("units"));
  }

  static boolean isText(Variable time) {
    return time.type() == Variable.Type.CHAR || time.type() == Variable.Type.STRING;
  }

  /**
   * The I/O API, in which CMAQ and CAMx write, gives a date and a time for each step and variable.
   */
  static boolean isFlags(Variable time) {
    return time.name().matches("E?TFLAG") && time.type() == Variable.Type.INT;
  }

  /** Describes a variable of characters or flags without the dimensions that spell each time. */
  static Variable asSeries(Variable time) {
    boolean flags = isFlags(time) && time.rank() == 3 && time.shape()[2] == 2;
    return flags ? leading(time, time.type(), 1) : asStrings(time);
  }

  private static Variable asStrings(Variable time) {
    return time.type() != Variable.Type.CHAR || time.rank() == 0
        ? time
        : leading(time, Variable.Type.STRING, time.rank() - 1);
  }

  private static Variable leading(Variable time, Variable.Type type, int rank) {
    return new Variable(
        time.name(),
        type,
        time.dimensions().subList(0, rank),
        Arrays.copyOf(time.shape(), rank),
        time.attributes());
  }
}
