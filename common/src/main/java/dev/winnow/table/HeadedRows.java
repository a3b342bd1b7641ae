package dev.winnow.table;

import java.util.List;

/** Rows whose header has to be found among them: those of text or of a sheet. */
interface HeadedRows extends RowSource {
  TableBody body();

  @Override
  default List<String> names() {
    return body().names();
  }

  @Override
  default String headerPlace() {
    return place(body().headerLine());
  }

  @Override
  default List<String> preamble() {
    return body().preamble();
  }

  @Override
  default List<String> unitsRow() {
    return body().unitsRow();
  }
}
