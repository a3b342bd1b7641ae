package dev.winnow.collocate;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.cf.vertical.LevelSearch;
import dev.winnow.cf.vertical.Measure;
import dev.winnow.cf.vertical.Vertical;
import dev.winnow.observation.Column;
import dev.winnow.observation.Records;
import dev.winnow.study.ObservationSet;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Says why records that have a pressure, height or depth cannot be placed on a model's levels. */
record LevelRefusals(ObservationSet set, VariablePart part, Records records) {
  private static final Pattern LEVELS =
      Pattern.compile("(?i).*lev.*|layers?|n?z|bottom_top.*|height(_\\d+)?|sigma|hybrid|s_(rho|w)");

  /** Returns the error for levels that a coordinate only labels. */
  InputException nominal(Vertical vertical, Optional<String> suggestion) {
    String label = vertical.coordinate().name();
    String key = vertical.formula().measure().key();
    return new InputException(
        part.place(),
        Text.format(
            "%s labels model levels, and is not their %s: %s.", label, key, vertical.doubt()),
        Text.format(
            "Add the levels' true %s to the output, or give it in %s%s. Name %s there to take its"
                + " values as they are, or choose one level in %s.",
            key,
            set.key("model." + key),
            suggestion.map(formula -> ", perhaps as " + formula).orElse(""),
            label,
            set.key("select." + vertical.name())));
  }

  /** Refuses a dimension that is levels of another kind than the records', or only numbered. */
  void explain(ExtraDimension extra, List<Vertical> declared) {
    boolean pressures = records.has(Column.PRESSURE);
    String own = pressures ? "pressure" : records.has(Column.DEPTH) ? "depth" : "height";
    for (Vertical vertical : declared) {
      Measure measure = vertical.formula().measure();
      if (vertical.name().equals(extra.name())) {
        throw refusal(
            extra,
            Text.format(
                "is levels of %s, but the records have %ss, and air pressure converts to neither"
                    + " height nor depth",
                measure.key(), own),
            (measure == Measure.DEPTH
                    ? "If the records' pressures are the sea's, give them in dbar. Otherwise name"
                    : "Name")
                + Text.format(" the %s of the levels in %s", own, set.key("model." + own)));
      }
    }
    if (LevelSearch.isSoil(extra.name()) && (!pressures || records.has(Column.DEPTH))) {
      throw refusal(
          extra,
          "numbers soil layers, and the output does not say how deep they lie",
          "Name a variable of their depths in " + set.key("model.depth"));
    }
    if (LEVELS.matcher(extra.name()).matches() && records.size() > 0) {
      throw refusal(
          extra,
          "numbers levels, and the output does not give their " + own,
          "Name a variable or an expression that does in " + set.key("model." + own));
    }
  }

  private InputException refusal(ExtraDimension extra, String problem, String remedy) {
    return new InputException(
        part.place(),
        Text.format(
            "its dimension %s %s. Its values are %s.",
            extra.name(), problem, Text.list(extra.choices())),
        Text.format(
            "%s, or set %s to one of its values, or to mean or sum.",
            remedy, set.key("select." + extra.name())));
  }
}
