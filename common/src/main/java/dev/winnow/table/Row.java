package dev.winnow.table;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import java.util.List;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One data row of a table. Columns are counted from 0, as {@link Table#find} gives them. */
public final class Row {
  private static final Pattern TOTAL = Pattern.compile("(?i)(grand |sub)?total");

  private final Table table;
  private final long line;

  /** Each is a String or, in a typed table, a Number, a Timestamp or a formula with no value. */
  private final List<?> cells;

  Row(Table table, long line, List<?> cells) {
    this.table = table;
    this.line = line;
    this.cells = cells;
  }

  /** Returns the row's line in the file, from 1. */
  public long line() {
    return line;
  }

  /** Returns the file and the row's place in it. */
  public String place() {
    return table.place(line);
  }

  /** Returns a cell's text, trimmed. */
  public String text(int column) {
    if (cells.get(column) instanceof SheetCells.Uncalculated formula) {
      throw error(
          Text.format(
              "%s is the formula %s, which was saved without its value.",
              table.names().get(column), Text.quoted(formula.toString())),
          "Open the workbook in a spreadsheet program, recalculate it and save it.");
    }
    return cells.get(column) instanceof Double number
        ? Text.exact(number)
        : Formulas.unguard(cells.get(column).toString());
  }

  /** Returns whether a cell is stored as a number or is plain digits. */
  boolean isNumber(int column) {
    return cells.get(column) instanceof Number || Numbers.isPlain(text(column));
  }

  /** Returns the cell's time if the table stores it as one. */
  @Nullable Timestamp typedTime(int column) {
    return cells.get(column) instanceof Timestamp time ? time : null;
  }

  /** Returns a cell's text, or nothing if the table lacks the column. */
  public String text(OptionalInt column) {
    return column.isPresent() ? text(column.getAsInt()) : "";
  }

  /** Returns whether a cell is empty or says {@code NA} or the like. */
  public boolean isMissing(int column) {
    return table.numbers().isMissing(text(column));
  }

  /** Refuses a row that a column of names, of a site or a member, calls a total. */
  public void refuseTotal(int column) {
    if (TOTAL.matcher(text(column)).matches()) {
      throw error(
          "this row looks like a spreadsheet's total, not a record.",
          "Remove it, or give it another name.");
    }
  }

  /** Returns a measured value: NaN if the cell is missing, -9999 included. */
  public double value(int column) {
    double value = parse(column);
    return table.numbers().isSentinel(value) ? Double.NaN : value;
  }

  /** Returns a number that must be there and finite. */
  public double number(int column) {
    double value = parse(column);
    if (!Double.isFinite(value)) {
      throw error(column, "where a number is needed", "Fill it in, or remove the row.");
    }
    return value;
  }

  private double parse(int column) {
    if (cells.get(column) instanceof Number number) {
      return number.doubleValue();
    }
    try {
      return table.numbers().parse(text(column));
    } catch (CellException e) {
      throw error(column, e);
    }
  }

  InputException error(int column, CellException cause) {
    return error(column, String.valueOf(cause.getMessage()), cause.remedy());
  }

  /** Returns an error that names the cell and its text, followed by a clause about it. */
  public InputException error(int column, String clause, String remedy) {
    String shown = text(column).isEmpty() ? "empty" : Text.quoted(text(column));
    return error(table.names().get(column) + " is " + shown + ", " + clause + ".", remedy);
  }

  /** Returns an error at this row. */
  public InputException error(String problem, String remedy) {
    return new InputException(place(), problem, remedy);
  }
}
