package dev.winnow.table;

import dev.winnow.study.TableFormat.DateOrder;
import java.util.OptionalInt;

/** Times spelled out in one column, or as a date in one and a time of day in another. */
final class TextTimes {
  private final Table table;
  private final int date;
  private final OptionalInt clock;
  private DateOrder order;

  TextTimes(Table table, int date, OptionalInt clock) {
    this.table = table;
    this.date = date;
    this.clock = clock;
    DateOrder stated = table.format().dates();
    this.order =
        stated == DateOrder.DETECT
            ? declared(table.names().get(date) + " " + table.units(date))
            : stated;
  }

  /** Returns the order that a heading such as {@code date (dd.mm.yyyy)} gives. */
  private static DateOrder declared(String heading) {
    if (heading.matches("(?is).*(dd|tt|jj)[-/.:]mm[-/.:](yy|jj|aa).*")) {
      return DateOrder.DAY_FIRST;
    }
    return heading.matches("(?is).*mm[-/.:]dd[-/.:]yy.*")
        ? DateOrder.MONTH_FIRST
        : DateOrder.DETECT;
  }

  Timestamp read(Row row) {
    int column = date;
    try {
      if (isMissing(row, date)) {
        return TimeColumn.MISSING;
      }
      if (clock.isEmpty()) {
        return whole(row, date);
      }
      int time = clock.getAsInt();
      if (isMissing(row, time)) {
        return TimeColumn.MISSING;
      }
      Timestamp day =
          row.typedTime(time) == null && Timestamp.isClock(row.text(time))
              ? whole(row, date)
              : null;
      column = time;
      return day == null ? whole(row, time) : day.plus(row.text(time));
    } catch (CellException e) {
      throw row.error(column, e);
    }
  }

  private static boolean isMissing(Row row, int column) {
    return row.typedTime(column) == null
        && (row.isMissing(column)
            || row.text(column).equals("-9999")
            || row.text(column).equals("NaT"));
  }

  private Timestamp whole(Row row, int column) throws CellException {
    Timestamp typed = row.typedTime(column);
    return typed != null ? typed : Timestamp.parse(row.text(column), this::order);
  }

  /** Returns the order that is stated, or that the first telling row of the table shows. */
  private DateOrder order() {
    if (order == DateOrder.DETECT) {
      table.forEachWhile(
          row -> {
            order = Timestamp.evidence(row.text(date));
            return order == DateOrder.DETECT;
          });
    }
    return order;
  }
}
