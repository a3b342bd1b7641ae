package dev.winnow.observation;

import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.study.ObservationSet;
import dev.winnow.table.Degrees;
import dev.winnow.table.Table;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds the column in each role: the study's, else the network's, else one with a usual name.
 *
 * @param observed the column of the observed values
 */
record TableRoles(Table table, ObservingNetwork network, ObservationSet set, int observed) {
  private static final String NO_COLUMN = "none";
  private static final Pattern UNITS_AT_END =
      Pattern.compile(".+_(deg_?[cfk]|celsius|fahrenheit|kelvin|[hk]pa|mbar|pp[mb]v?|pct|percent)");

  boolean isNamed(String... roles) {
    return Stream.of(roles).anyMatch(set.columns()::containsKey);
  }

  OptionalInt find(String role) {
    String named = set.columns().get(role);
    if (named != null) {
      return OptionalInt.of(table.require(named, "Correct " + set.key("columns." + role) + "."));
    }
    // What is observed may itself be a pressure or a depth, and is then no coordinate.
    return Stream.concat(network.column(role).stream(), UsualNames.of(role).stream())
        .map(table::find)
        .filter(found -> found.isPresent() && isFree(found.getAsInt()))
        .filter(found -> !role.equals("error") || !ErrorColumn.holdsWords(table, found.getAsInt()))
        .findFirst()
        .orElse(OptionalInt.empty());
  }

  /** Finds {@code lat} or {@code lon}, whose heading may end with a hemisphere. */
  OptionalInt findDegrees(String role) {
    OptionalInt plain = find(role);
    return plain.isPresent()
        ? plain
        : Degrees.findWithHemisphere(table, UsualNames.of(role)).stream()
            .filter(this::isFree)
            .findFirst();
  }

  /** Warns if the values have no units, though their heading or another column may give them. */
  void reportUnreadUnits(Warnings warnings) {
    OptionalInt column = table.findAny(List.of("units", "unit"));
    if (column.isPresent() || UNITS_AT_END.matcher(table.bareName(observed)).matches()) {
      warnings.warn(
          Text.format(
              "%s: units are not read from %s, so the model's values are not converted. Give them"
                  + " in %s.",
              set.path(),
              column.isPresent()
                  ? "the column " + table.names().get(column.getAsInt())
                  : "the end of the heading " + table.names().get(observed),
              set.key("units")));
    }
  }

  /** Finds the column of errors. If there is none, warns of any that may be one. */
  OptionalInt findErrors(Warnings warnings) {
    if (NO_COLUMN.equals(set.columns().get("error")) && table.find(NO_COLUMN).isEmpty()) {
      return OptionalInt.empty();
    }
    OptionalInt found = find("error");
    // A network's many statistics are documented, and none is its values' error as a matter of
    // course.
    if (found.isEmpty() && network.equals(ObservingNetwork.NONE)) {
      ErrorColumn.lookalikes(table, observed).stream()
          .filter(this::isFree)
          .map(table.names()::get)
          .forEach(
              heading ->
                  warnings.warn(
                      Text.format(
                          "%s: the column %s is not used. Name it in %s if it holds the values'"
                              + " errors, or set that to none.",
                          set.path(), heading, set.key("columns.error"))));
    }
    return found;
  }

  /** Returns whether a column is neither the observed values nor named for a role. */
  boolean isFree(int column) {
    return column != observed
        && set.columns().values().stream().noneMatch(name -> table.find(name).orElse(-1) == column);
  }
}
