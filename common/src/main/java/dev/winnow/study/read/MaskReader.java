package dev.winnow.study.read;

import dev.winnow.base.Location;
import dev.winnow.base.Text;
import dev.winnow.expression.Expression;
import dev.winnow.study.Mask;
import dev.winnow.study.ObservationSet;
import dev.winnow.study.TableFormat;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads the {@link Mask} of a metric. */
final class MaskReader {
  private static final List<String> SAMPLING = List.of("path", "select", "max_distance", "model");

  private MaskReader() {}

  static Mask read(Setting mask, Location study) {
    mask.allow(
        "path",
        "variable",
        "above",
        "below",
        "equals",
        "condition",
        "select",
        "max_distance",
        "model");
    Location path = study.mentioned(mask.require("path", "omega.nc").text());
    List<String> tests = tests(mask);
    Setting stated = mask.get("condition");
    if (!stated.isGiven()) {
      String variable = mask.require("variable", "wap").text();
      String test = tests.isEmpty() ? "value != 0" : String.join(" and ", tests);
      return new Mask(
          mask.key(),
          path,
          Expression.parse(test, mask.place()),
          List.of(field(mask, variable, study)));
    }
    Expression condition = Expression.parse(stated.text(), stated.place());
    if (!tests.isEmpty() || !condition.isCondition() || condition.names().isEmpty()) {
      throw stated.error(
          tests.isEmpty() ? "is not a condition on a variable" : "is given beside a threshold",
          "Write the whole test in it, such as wap > 0 and sftlf < 50.");
    }
    String variable = mask.get("variable").given().map(Setting::text).orElse("value");
    List<ObservationSet> fields =
        condition.names().stream()
            .map(name -> field(mask, name.equals("value") ? variable : "`" + name + "`", study))
            .toList();
    return new Mask(mask.key(), path, condition, fields);
  }

  private static List<String> tests(Setting mask) {
    List<String> tests = new ArrayList<>();
    mask.get("above").given().ifPresent(limit -> tests.add(test(">", limit)));
    mask.get("below").given().ifPresent(limit -> tests.add(test("<", limit)));
    List<String> codes = mask.get("equals").list().stream().map(code -> test("==", code)).toList();
    if (!codes.isEmpty()) {
      tests.add("(" + String.join(" or ", codes) + ")");
    }
    return tests;
  }

  private static String test(String comparison, Setting number) {
    return "value " + comparison + " " + Text.exact(number.number());
  }

  /** The file is sampled as a member is for an observation set, so the same keys serve. */
  private static ObservationSet field(Setting mask, String variable, Location study) {
    Map<String, Setting> keys = new LinkedHashMap<>(mask.map());
    keys.keySet().retainAll(SAMPLING);
    Map.of("variable", variable, "method", "nearest")
        .forEach(
            (name, text) ->
                keys.put(
                    name,
                    new Setting(
                        Setting.childKey(mask.key(), name), mask.place(), text, null, null)));
    Setting set = new Setting(mask.key(), mask.place(), null, null, keys);
    return ObservationReader.read(mask.key(), set, study, TableFormat.DETECT);
  }
}
