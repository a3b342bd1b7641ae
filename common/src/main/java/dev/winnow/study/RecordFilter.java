package dev.winnow.study;

import dev.winnow.base.Keyed;
import dev.winnow.expression.Expression;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A condition on a record's columns. Beyond ordinary expressions it has {@code bit(qc, 3)} and
 * {@code level == 'lev20'}, each of which reaches the expression as one name worth 1 or 0.
 *
 * @param operands what each of the condition's names stands for, in their order
 */
public record RecordFilter(String text, Expression condition, List<Operand> operands)
    implements Serializable, Keyed {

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

  @Override
  public String toString() {
    return text;
  }

  @Override
  public String fingerprintKey() {
    return text;
  }
}
