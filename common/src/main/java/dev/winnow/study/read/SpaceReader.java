package dev.winnow.study.read;

import dev.winnow.base.Text;
import dev.winnow.expression.Expression;
import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads {@code parameters} and {@code constraints}. */
final class SpaceReader {
  private SpaceReader() {}

  static Space read(Setting parameters, Setting constraints) {
    List<Parameter> read = new ArrayList<>();
    parameters.map().forEach((name, setting) -> read.add(parameter(name, setting)));
    List<String> names = List.copyOf(parameters.map().keySet());
    return new Space(read, constraints.list().stream().map(c -> constraint(c, names)).toList());
  }

  private static Parameter parameter(String name, Setting setting) {
    setting.allow("min", "max", "scale", "default", "prior", "units");
    if (name.equalsIgnoreCase("implausibility")) {
      throw setting.error("has the name of a column that Winnow writes", "Rename the parameter.");
    }
    double min = setting.require("min", "0").number();
    double max = setting.require("max", "1").number();
    String range = Text.exact(min) + " to " + Text.exact(max);
    if (min >= max) {
      throw setting.error(
          "has the range " + range,
          "Give a min below the max, or remove a parameter that does not vary.");
    }
    Setting scale = setting.get("scale");
    boolean log = scale.isGiven() && scale.oneOf(List.of("linear", "log")).equals("log");
    if (log && min <= 0) {
      throw setting.error(
          "has a log scale and the range " + range, "Give a min above zero, or a linear scale.");
    }
    Double usual = setting.get("default").numberOrNull();
    if (usual != null && (usual < min || usual > max)) {
      throw setting
          .get("default")
          .error(
              "is " + Text.exact(usual) + ", outside the range " + range,
              "Correct it, or widen the range.");
    }
    return new Parameter(name, min, max, log, usual, prior(setting.get("prior")));
  }

  private static Parameter.@Nullable NormalPrior prior(Setting prior) {
    if (!prior.isGiven() || "uniform".equals(prior.scalar())) {
      return null;
    }
    Setting normal =
        prior.allow("normal").require("normal", "{mean: 0.7, sd: 0.1}").allow("mean", "sd");
    Setting sd = normal.require("sd", "0.1");
    if (sd.number() <= 0) {
      throw sd.error("is " + sd.text(), "Give a number above zero.");
    }
    return new Parameter.NormalPrior(normal.require("mean", "0.7").number(), sd.number());
  }

  private static Expression constraint(Setting setting, List<String> names) {
    Expression expression = setting.expression(names);
    if (!expression.isCondition()) {
      throw setting.error(
          "is " + Text.quoted(setting.text()) + ", which compares nothing",
          "Write a condition, such as a < 4 * b.");
    }
    return expression;
  }
}
