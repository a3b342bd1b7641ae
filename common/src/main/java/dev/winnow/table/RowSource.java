package dev.winnow.table;

import java.util.List;
import java.util.function.BiPredicate;

/** The headings and cells of a table, in whichever way they are stored. */
interface RowSource {
  List<String> names();

  /** Returns the file, and the line of the header if it has lines. */
  String headerPlace();

  /** Returns the file and the line or row with this number. */
  String place(long number);

  /** Returns the units that a row under the header gives, or none. */
  default List<String> unitsRow() {
    return List.of();
  }

  /** Returns what stands above the header. */
  List<String> preamble();

  /** Returns the reader of the cells that are text. */
  Numbers numbers();

  /**
   * Gives each row's number and cells to the action until it returns false, and returns whether it
   * never did.
   */
  boolean forEachWhile(BiPredicate<Long, List<?>> action);
}
