package dev.winnow.expression;

import dev.winnow.base.Keyed;
import java.io.Serializable;
import java.util.List;

/**
 * Arithmetic that a user wrote, such as {@code log10(max(value, 1))} or {@code a < 4 * b}. It is
 * parsed here and never run as code. A comparison gives 1 or 0, and NaN in gives NaN out.
 */
public final class Expression implements Serializable, Keyed {
  private static final long serialVersionUID = 1L;

  private final String text;
  private final List<String> names;
  private final ExpressionNode root;

  Expression(String text, List<String> names, ExpressionNode root) {
    this.text = text;
    this.names = List.copyOf(names);
    this.root = root;
  }

  /** Parses the text; {@code place} says where it was written, for the error. */
  public static Expression parse(String text, String place) {
    return new Parser(text, place).parse();
  }

  /** Returns the expression that is just this name, whatever characters it holds. */
  public static Expression ofName(String name) {
    return new Expression(name, List.of(name), new ExpressionNode.Name(0));
  }

  /** Returns the names that it uses, each once, in order of first use. */
  public List<String> names() {
    return names;
  }

  /** Returns whether it is one name and nothing else. */
  public boolean isName() {
    return root instanceof ExpressionNode.Name;
  }

  /** Returns whether it is true or false rather than a number. */
  public boolean isCondition() {
    return root.isCondition();
  }

  /** Returns whether it takes the sin, cos or tan of this name, with no factor to convert it. */
  public boolean takesAsRadians(String name) {
    return root.takesAsRadians(names.indexOf(name));
  }

  /** Evaluates it, given a value for each of {@link #names()}. */
  public double evaluate(double... values) {
    return root.evaluate(values);
  }

  /** Evaluates it on each of {@code size} rows, given a column for each of {@link #names()}. */
  public double[] evaluateColumns(double[][] columns, int size) {
    double[] row = new double[columns.length];
    double[] results = new double[size];
    for (int i = 0; i < size; i++) {
      for (int c = 0; c < row.length; c++) {
        row[c] = columns[c][i];
      }
      results[i] = root.evaluate(row);
    }
    return results;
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
