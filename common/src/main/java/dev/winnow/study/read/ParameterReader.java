package dev.winnow.study.read;

import dev.winnow.base.Text;
import dev.winnow.space.Parameter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one entry of {@code parameters}. */
final class ParameterReader {
  private static final List<String> ORDERED = List.of("min", "max", "scale", "integer", "prior");

  /** Beyond this, a half is lost in rounding. */
  private static final double MAX_WHOLE = 1e12;

  private ParameterReader() {}

  static Parameter read(Setting parameters, String name) {
    Setting entry = parameters.get(name);
    entry.allow(
        "min", "max", "scale", "default", "prior", "units", "fixed", "integer", "choices",
        "same_as");
    if (name.equalsIgnoreCase("implausibility")) {
      throw entry.error("has the name of a column that Winnow writes", "Rename the parameter.");
    }
    if (entry.get("same_as").isGiven()) {
      return tied(parameters, name);
    }
    if (entry.get("fixed").isGiven()
        && Stream.of("min", "max", "choices").noneMatch(key -> entry.get(key).isGiven())) {
      return constant(name, entry);
    }
    Parameter range = entry.get("choices").isGiven() ? choices(name, entry) : ordered(name, entry);
    return new Parameter(
        name,
        range.min(),
        range.max(),
        range.log(),
        value(entry.get("default"), range),
        PriorReader.read(entry.get("prior"), range),
        value(entry.get("fixed"), range),
        range.integer(),
        range.choices(),
        null);
  }

  private static Parameter ordered(String name, Setting entry) {
    double min = entry.require("min", "0").number();
    double max = entry.require("max", "1").number();
    String range = Text.exact(min) + " to " + Text.exact(max);
    if (min >= max) {
      throw entry.error(
          "has the range " + range,
          "Give a min below the max, or only fixed for a parameter that does not vary.");
    }
    Setting scale = entry.get("scale");
    boolean log = scale.isGiven() && scale.oneOf(List.of("linear", "log")).equals("log");
    if (log && min <= 0) {
      throw entry.error(
          "has a log scale and the range " + range, "Give a min above zero, or a linear scale.");
    }
    boolean integer = entry.get("integer").flag();
    if (integer
        && (min != Math.rint(min) || max != Math.rint(max) || Math.max(-min, max) > MAX_WHOLE)) {
      throw entry.error(
          "is an integer with the range " + range, "Give whole numbers, of at most 1e12.");
    }
    return new Parameter(name, min, max, log, null, null, null, integer, List.of(), null);
  }

  private static Parameter choices(String name, Setting entry) {
    refuse(entry, ORDERED, "has choices, which have no range, order or prior");
    List<String> choices = entry.get("choices").list().stream().map(Setting::text).toList();
    if (choices.size() < 2) {
      throw entry.get("choices").error("has fewer than two", "List more, or write fixed instead.");
    }
    Parameter read =
        new Parameter(name, 0, choices.size() - 1, false, null, null, null, false, choices, null);
    for (int c = 0; c < choices.size(); c++) {
      if (read.valueOf(choices.get(c)) != c) {
        throw entry.get("choices").error("has " + choices.get(c) + " twice", "List it once.");
      }
    }
    return read;
  }

  /** A parameter with nothing but a value, which may be a word. */
  private static Parameter constant(String name, Setting entry) {
    refuse(entry, List.of("scale", "prior"), "is fixed and has no range");
    Setting fixed = entry.get("fixed");
    if (fixed.text().matches("[-+.]*\\d.*")) {
      double value = fixed.number();
      return new Parameter(name, value, value, false).withFixed(value);
    }
    return new Parameter(name, 0, 0, false, null, null, 0.0, false, List.of(fixed.text()), null);
  }

  private static Parameter tied(Setting parameters, String name) {
    List<String> chain = new ArrayList<>(List.of(name));
    for (Setting next = parameters.get(name).get("same_as"); next.isGiven(); ) {
      if (!parameters.map().containsKey(next.text())) {
        throw next.error(
            "is " + next.text() + ", which is not a parameter",
            Text.suggestion(next.text(), parameters.map().keySet())
                + "Name an entry of parameters.");
      }
      if (chain.contains(next.text())) {
        throw next.error("leads back to " + next.text(), "Give one of them a range of its own.");
      }
      chain.add(next.text());
      next = parameters.get(next.text()).get("same_as");
    }
    Parameter other = read(parameters, chain.get(chain.size() - 1));
    Setting entry = parameters.get(name);
    entry
        .map()
        .forEach(
            (key, own) -> {
              boolean repeats =
                  own.scalar() != null
                      && own.scalar().equals(parameters.get(other.name()).get(key).scalar());
              if (!repeats && !List.of("same_as", "units").contains(key)) {
                throw own.error(
                    "is not that of " + other.name() + ", which " + name + " always equals",
                    "Remove it.");
              }
            });
    return new Parameter(
        name,
        other.min(),
        other.max(),
        other.log(),
        other.defaultValue(),
        null,
        null,
        other.integer(),
        other.choices(),
        other.name());
  }

  private static void refuse(Setting entry, List<String> keys, String problem) {
    for (String key : keys) {
      if (entry.get(key).isGiven()) {
        throw entry.error(problem, "Remove " + key + ".");
      }
    }
  }

  private static @Nullable Double value(Setting setting, Parameter of) {
    if (!setting.isGiven()) {
      return null;
    }
    double value = of.unordered() ? of.valueOf(setting.text()) : setting.number();
    if (of.unordered() && Double.isNaN(value)) {
      throw setting.error("is " + setting.text(), "Give one of " + of.range() + ".");
    }
    if (value < of.min() || value > of.max()) {
      throw setting.error(
          "is " + Text.exact(value) + ", outside the range " + of.range(),
          "Correct it, or widen the range.");
    }
    if (!of.admits(value)) {
      throw setting.error("is " + setting.text(), "Give a whole number.");
    }
    return value;
  }
}
