package dev.winnow.collocate;

/**
 * One member's values and statuses at a block of records.
 *
 * @param values its value at each, in the observations' units; NaN where it has none
 * @param status the {@link Status#code()} of each
 */
public record Collocated(double[] values, byte[] status) {
  /** Gives a record the value and status that another block has at a place. */
  public void copy(int record, Collocated from, int place) {
    values[record] = from.values[place];
    status[record] = from.status[place];
  }
}
