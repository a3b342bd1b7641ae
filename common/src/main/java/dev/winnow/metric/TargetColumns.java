package dev.winnow.metric;

import dev.winnow.study.Interval;
import dev.winnow.table.Row;
import dev.winnow.table.Table;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** The columns of a targets table that say what is accepted. It has at least one of them. */
record TargetColumns(OptionalInt value, OptionalInt min, OptionalInt max) {
  static final String REMEDY =
      "A targets table has the columns metric,value,sd, and may have site and part, and min or max"
          + " in place of value.";

  static TargetColumns of(Table table) {
    OptionalInt min = table.find("min");
    OptionalInt max = table.find("max");
    return new TargetColumns(
        min.isEmpty() && max.isEmpty()
            ? OptionalInt.of(table.require("value", REMEDY))
            : table.find("value"),
        min,
        max);
  }

  /** Returns the first that the table has, whose units are the targets'. */
  int first() {
    return value.orElseGet(() -> min.orElseGet(max::getAsInt));
  }

  /** Returns a row's value, or else its bounds. */
  Interval accepted(Row row) {
    if (Double.isFinite(cell(row, value))) {
      return Interval.of(cell(row, value));
    }
    double low = cell(row, min);
    double high = cell(row, max);
    if (!Double.isFinite(low) && !Double.isFinite(high)) {
      throw row.error(first(), "so there is no target", "Fill it in, or remove the row.");
    }
    if (low > high) {
      throw row.error("the min is above the max.", "Swap them.");
    }
    return new Interval(
        Double.isNaN(low) ? Double.NEGATIVE_INFINITY : low,
        Double.isNaN(high) ? Double.POSITIVE_INFINITY : high);
  }

  /** Returns whether a row has a value and a bound too. */
  boolean hasBoth(Row row) {
    return Double.isFinite(cell(row, value))
        && IntStream.concat(min.stream(), max.stream()).anyMatch(column -> !row.isMissing(column));
  }

  private static double cell(Row row, OptionalInt column) {
    return column.isPresent() ? row.value(column.getAsInt()) : Double.NaN;
  }
}
