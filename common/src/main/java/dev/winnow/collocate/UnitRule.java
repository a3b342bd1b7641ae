package dev.winnow.collocate;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.cf.file.Variable;
import dev.winnow.cf.time.Calendar;
import dev.winnow.cf.time.TimeAxis;
import dev.winnow.cf.units.Conversion;
import dev.winnow.cf.units.Salinity;
import dev.winnow.expression.Expression;
import dev.winnow.observation.Column;
import dev.winnow.observation.Records;
import dev.winnow.study.MeanPeriod;
import dev.winnow.study.ObservationSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides how each file's values are converted. A variable, or a sum or difference of variables,
 * goes into the observations' units. Any other expression has units that only its author knows, so
 * its variables stay in their own, and its result is converted only if the study gives its units.
 */
final class UnitRule {
  /** The month of UDUNITS, in seconds: a twelfth of the tropical year. */
  private static final double MEAN_MONTH = 3.15569259747e7 / 12;

  private final ObservationSet set;
  private final @Nullable String observed;
  private final boolean keepsUnits;

  UnitRule(ObservationSet set, @Nullable String observed) {
    this.set = set;
    this.observed = observed;
    this.keepsUnits = isSum(set.variable());
  }

  /** Returns the conversion for each part of one of a member's series. */
  List<Conversion> conversions(Series one, List<Series> all) {
    String target = target(one, all);
    return one.parts().stream().map(part -> conversion(part, target)).toList();
  }

  /** Returns the conversion of the expression's result. */
  Conversion ofResult() {
    String stated = set.sampling().model().units();
    if (keepsUnits || stated == null || observed == null) {
      return Conversion.NONE;
    }
    return (isObservedSalinity() || set.variable().names().stream().anyMatch(Salinity::isNamed)
            ? Salinity.between(stated, observed)
            : Conversion.between(stated, observed))
        .orElseThrow(
            () ->
                new InputException(
                    set.key("model.units"),
                    Text.quoted(stated) + " does not convert to " + Text.quoted(observed) + ".",
                    "Correct it or " + set.key("units") + "."));
  }

  /**
   * Corrects values for the length of each record's own month, if only one side is a rate per
   * month: a conversion takes every month as 30.44 days.
   */
  void adjustForMonths(double[] values, Records records, Calendar calendar, MemberOutput output) {
    String own =
        keepsUnits ? units(output.variables().get(0).first()) : set.sampling().model().units();
    if (own == null
        || observed == null
        || Conversion.isPerMonth(own) == Conversion.isPerMonth(observed)) {
      return;
    }
    boolean toMonths = Conversion.isPerMonth(observed);
    TimeAxis time = output.leading().time();
    boolean thirtyDays = !toMonths && time != null && time.calendar() == Calendar.DAY_360;
    double[] times = records.column(Column.TIME);
    double[] starts = records.column(Column.START);
    double[] ends = records.column(Column.END);
    for (int r = 0; r < values.length; r++) {
      if (Double.isFinite(times[r]) && Double.isFinite(values[r])) {
        double month =
            thirtyDays ? 30 * Calendar.DAY : month(calendar, times[r], ends[r] - starts[r]);
        values[r] *= toMonths ? month / MEAN_MONTH : MEAN_MONTH / month;
      }
    }
  }

  /** Returns the seconds in the month of a time or, for a span of several, their mean. */
  private static double month(Calendar calendar, double time, double span) {
    if (span > 1.5 * MEAN_MONTH) {
      double first = time - span / 2;
      double months = Math.rint(span / MEAN_MONTH);
      return (calendar.plusMonths(first, months) - first) / months;
    }
    double first = calendar.startOf(MeanPeriod.MONTH, time);
    return calendar.plusMonths(first, 1) - first;
  }

  /** Returns the units of a variable: the study's, or else its file's. */
  @Nullable String units(VariablePart part) {
    String stated = set.sampling().model().units();
    return keepsUnits && stated != null ? stated : part.field().units();
  }

  /** Returns the units of a member's values, where they are known. */
  @Nullable String ofValues(List<Series> variables) {
    if (keepsUnits) {
      return target(variables.get(0), variables);
    }
    return observed == null ? set.sampling().model().units() : observed;
  }

  /** Refuses two members whose values would end up in different units. */
  void requireAlike(List<Series> member, List<Series> other) {
    for (int v = 0; v < member.size(); v++) {
      String one = target(member.get(v), member);
      String another = target(other.get(v), other);
      if (one != null
          && another != null
          && between(member.get(v).first(), one, another)
              .filter(Conversion.NONE::equals)
              .isEmpty()) {
        throw new InputException(
            other.get(v).first().place(),
            Text.format(
                "it is in %s, but in %s it is in %s.", another, member.get(v).first().file(), one),
            "Give " + set.key("units") + ", or write every member in the same units.");
      }
    }
  }

  private @Nullable String target(Series one, List<Series> all) {
    if (keepsUnits && observed != null) {
      return observed;
    }
    return (keepsUnits ? all.stream() : Stream.of(one))
        .flatMap(series -> series.parts().stream())
        .flatMap(part -> Stream.ofNullable(units(part)))
        .findFirst()
        .orElse(null);
  }

  private Conversion conversion(VariablePart part, @Nullable String target) {
    String units = units(part);
    if (units == null || target == null) {
      return Conversion.NONE;
    }
    String mismatch = "its units, " + Text.quoted(units) + ", ";
    String remedy =
        Text.format(
            "Correct %s, give the model's in %s, or convert by hand in %s, as in %s * 86400."
                + " Between mass and moles, that takes a molar mass.",
            set.key("units"),
            set.key("model.units"),
            set.key("variable"),
            part.field().variable().name());
    Conversion conversion =
        between(part, units, target)
            .orElseThrow(
                () ->
                    new InputException(
                        part.place(),
                        mismatch + "do not convert to " + Text.quoted(target) + ".",
                        remedy));
    if (conversion.offset() != 0 && isDifference(part.field().variable())) {
      return new Conversion(conversion.scale(), 0);
    }
    if (keepsUnits && !set.variable().isName() && conversion.offset() != 0) {
      throw new InputException(
          part.place(),
          mismatch
              + "have another zero than "
              + Text.quoted(target)
              + ", which is ambiguous in a sum.",
          "For a difference, set " + set.key("units") + " to the model's units.");
    }
    return conversion;
  }

  /** Returns whether a temperature is a difference, by section 3.1.2 of CF or by its long name. */
  private static boolean isDifference(Variable variable) {
    String metadata = variable.text("units_metadata");
    if (metadata.matches(".*temperature: *(difference|on_scale).*")) {
      return metadata.contains("difference");
    }
    return variable
            .text("standard_name")
            .matches("(.*_)?(anomaly|difference|change_over_time)(_.*)?")
        || variable.text("cell_methods").matches(".*: *(standard_deviation|range)\\b.*")
        || variable.text("long_name").matches("(?i).*\\banomal(y|ies)");
  }

  /** Returns the conversion of a variable, for which 1 may mean psu. */
  private Optional<Conversion> between(VariablePart part, String from, String to) {
    Variable variable = part.field().variable();
    String standard = variable.text("standard_name");
    String description = standard + variable.text("long_name");
    if (Salinity.isDescribed(description)
        || (!standard.contains("_")
            && (Salinity.isNamed(variable.name()) || isObservedSalinity()))) {
      return Salinity.between(from, to);
    }
    if (description.isEmpty() && Salinity.isInDoubt(from, to)) {
      throw new InputException(
          part.place(),
          Text.format(
              "it is in %s and is wanted in %s. For a salinity these are the same, and for anything"
                  + " else they differ a thousandfold.",
              from, to),
          Text.format(
              "For a salinity, set %s to psu. Otherwise convert by hand in %s.",
              set.key("units"), set.key("variable")));
    }
    return Conversion.between(from, to);
  }

  private boolean isObservedSalinity() {
    return Salinity.isNamed(set.value());
  }

  /** Returns whether an expression only adds and subtracts variables. */
  static boolean isSum(Expression expression) {
    String rest = expression.toString();
    Comparator<String> longestFirst = Comparator.comparingInt(name -> -name.length());
    for (String name : expression.names().stream().sorted(longestFirst).toList()) {
      rest = rest.replace(name, "");
    }
    return rest.matches("[-+()\\s`'\"]*");
  }
}
