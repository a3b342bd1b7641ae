package dev.winnow.study.read;

import dev.winnow.expression.Expression;
import dev.winnow.study.RecordFilter;
import dev.winnow.study.RecordFilter.Operand;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a {@link RecordFilter}, such as {@code qc <= 1 and not bit(flags, 3)}. */
final class RecordFilterReader {
  private static final String NAME = "([\\p{L}_][\\p{L}\\p{N}_.]*|`[^`]+`)";
  private static final Pattern TEST =
      Pattern.compile(
          "\\bbit\\( *"
              + NAME
              + " *, *(\\d{1,9}) *\\)|"
              + NAME
              + " *([=!])= *('[^']*'|\"[^\"]*\")");

  /** A double holds whole numbers exactly up to this bit. */
  private static final int HIGHEST_BIT = 52;

  private RecordFilterReader() {}

  static RecordFilter read(Setting setting) {
    Map<String, Operand> tests = new HashMap<>();
    Matcher test = TEST.matcher(setting.text());
    StringBuilder plain = new StringBuilder();
    while (test.find()) {
      Operand operand = operand(test, setting);
      String name = test.group().replace("`", "");
      tests.put(name, operand);
      String truth = "!".equals(test.group(4)) ? "0" : "1";
      test.appendReplacement(plain, Matcher.quoteReplacement("(`" + name + "` == " + truth + ")"));
    }
    Expression condition = Expression.parse(test.appendTail(plain).toString(), setting.place());
    if (!condition.isCondition()) {
      throw setting.error("is not a condition", "Write a comparison, such as qc <= 1.");
    }
    return new RecordFilter(
        setting.text(),
        condition,
        condition.names().stream()
            .map(name -> tests.getOrDefault(name, new Operand(name, -1, null)))
            .toList());
  }

  private static Operand operand(Matcher test, Setting setting) {
    if (test.group(1) == null) {
      String quoted = test.group(5);
      return new Operand(
          test.group(3).replace("`", ""), -1, quoted.substring(1, quoted.length() - 1));
    }
    int bit = Integer.parseInt(test.group(2));
    if (bit > HIGHEST_BIT) {
      throw setting.error(
          "tests bit " + bit, "Give the bit's place, from 0 to " + HIGHEST_BIT + ", not its mask.");
    }
    return new Operand(test.group(1).replace("`", ""), bit, null);
  }
}
