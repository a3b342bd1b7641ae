package dev.winnow.study;

import dev.winnow.base.Keyed;
import dev.winnow.expression.Expression;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A condition on a record's columns. Beyond ordinary expressions it has {@code bit(qc, 3)} and
 * {@code level == 'lev20'}, each of which reaches the expression as one name worth 1 or 0.
 *
 * @param operands what each of the condition's names stands for, in their order
 */
public record RecordFilter(String text, Expression condition, List<Operand> operands)
    implements Serializable, Keyed {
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

  /**
   * A column or variable, and what is asked of it.
   *
   * @param bit the bit to test, from 0 for the lowest, or -1
   * @param word the text to compare it with
   */
  public record Operand(String name, int bit, @Nullable String word) implements Serializable {
    /** Returns what the condition sees of a number: itself, or one of its bits. */
    public double of(double number) {
      if (bit < 0) {
        return number;
      }
      return Math.abs(number) <= 0x1p53 ? ((long) number >> bit) & 1 : Double.NaN;
    }
  }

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

  @Override
  public String toString() {
    return text;
  }

  @Override
  public String fingerprintKey() {
    return text;
  }
}
