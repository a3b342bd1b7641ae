package dev.winnow.report;

import dev.winnow.parquet.RowReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A table for the page, with its columns named once. */
record PageTable(List<String> columns, List<List<@Nullable Object>> rows) {
  static PageTable of(String... columns) {
    return new PageTable(List.of(columns), new ArrayList<>());
  }

  void add(@Nullable Object... cells) {
    rows.add(Arrays.asList(cells));
  }

  /** Adds a stored row that has the same columns. */
  void copy(RowReader row) {
    add(columns.stream().map(row::cell).toArray());
  }
}
