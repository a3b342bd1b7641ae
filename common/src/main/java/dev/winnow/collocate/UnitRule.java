package dev.winnow.collocate;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.cf.units.Conversion;
import dev.winnow.expression.Expression;
import dev.winnow.study.ObservationSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides how each file's values are converted. A variable, or a sum or difference of variables,
 * goes into the observations' units. Any other expression has units that only its author knows, so
 * its variables stay in their own, and its result is converted only if the study gives its units.
 */
final class UnitRule {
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
    return Conversion.between(stated, observed)
        .orElseThrow(
            () ->
                new InputException(
                    set.key("model.units"),
                    Text.quoted(stated) + " does not convert to " + Text.quoted(observed) + ".",
                    "Correct it or " + set.key("units") + "."));
  }

  /** Returns the units of a variable: the study's, or else its file's. */
  @Nullable String units(Part part) {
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
          && !Conversion.between(one, another).filter(Conversion.NONE::equals).isPresent()) {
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

  private Conversion conversion(Part part, @Nullable String target) {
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
        Conversion.between(units, target)
            .orElseThrow(
                () ->
                    new InputException(
                        part.place(),
                        mismatch + "do not convert to " + Text.quoted(target) + ".",
                        remedy));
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
