package dev.winnow.study.read;

import dev.winnow.base.Text;
import dev.winnow.expression.Expression;
import dev.winnow.space.EmulatorInputs;
import dev.winnow.space.Space;
import java.util.ArrayList;
import java.util.List;

/** Reads {@code parameters} and {@code constraints}. */
final class SpaceReader {
  private SpaceReader() {}

  static Space read(Setting parameters, Setting constraints) {
    Space box =
        new Space(
            parameters.map().keySet().stream()
                .map(name -> ParameterReader.read(parameters, name))
                .toList(),
            List.of());
    if (!box.parameters().isEmpty() && box.dimensions() == 0) {
      throw parameters.error("has none left to tune", "Remove fixed from at least one.");
    }
    return new Space(
        box.parameters(), constraints.list().stream().map(c -> constraint(c, box)).toList());
  }

  /** Reads the parameters that a wave varies, in the study's order; none if it varies all. */
  static List<String> varied(Setting vary, Space space, boolean drawn) {
    List<String> known = new EmulatorInputs(space).names().stream().distinct().toList();
    for (Setting name : vary.list()) {
      if (!known.contains(name.text())) {
        throw name.error(
            "is " + name.text() + ", which is not a parameter with a range of its own",
            Text.suggestion(name.text(), known) + "Name some of " + Text.list(known) + ".");
      }
    }
    List<String> listed = vary.list().stream().map(Setting::text).toList();
    List<String> loose = new ArrayList<>(space.varying(listed).tunedNames());
    if (drawn && !listed.isEmpty() && loose.isEmpty()) {
      throw vary.error("names only fixed parameters", "Add one that is tuned.");
    }
    loose.removeAll(listed);
    if (drawn && !listed.isEmpty() && !loose.isEmpty()) {
      throw vary.error(
          "leaves out parameters that have no value to be held at: " + Text.list(loose),
          "Give each of them a default.");
    }
    return known.stream().filter(listed::contains).toList();
  }

  private static Expression constraint(Setting setting, Space space) {
    Expression expression = setting.expression(space.names());
    for (String name : expression.names()) {
      if (space.parameter(name).worded()) {
        throw setting.error(
            "uses " + name + ", whose choices are words",
            "Write its choices as numbers, which a constraint can compare.");
      }
    }
    if (!expression.isCondition()) {
      throw setting.error(
          "is " + Text.quoted(setting.text()) + ", which compares nothing",
          "Write a condition, such as a < 4 * b.");
    }
    return expression;
  }
}
