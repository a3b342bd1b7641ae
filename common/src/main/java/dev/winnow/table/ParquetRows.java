package dev.winnow.table;

import dev.winnow.base.Location;
import dev.winnow.base.StoredFile;
import dev.winnow.parquet.ForeignTable;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Predicate;

/** A Parquet file, whose numbers and times need no parsing. */
final class ParquetRows implements RowSource {
  private final Location file;
  private final ForeignTable parquet;
  private final Numbers numbers;

  ParquetRows(Table.Source source, StoredFile file) {
    this.file = file.location();
    this.parquet = new ForeignTable(source.storage(), file);
    this.numbers = new Numbers(source.format(), List.of());
  }

  @Override
  public List<String> names() {
    return parquet.names();
  }

  @Override
  public String headerPlace() {
    return file.toString();
  }

  @Override
  public String place(long number) {
    return file + ", row " + number;
  }

  @Override
  public List<String> preamble() {
    return List.of();
  }

  @Override
  public Numbers numbers() {
    return numbers;
  }

  @Override
  public boolean forEachWhile(BiPredicate<Long, List<?>> action) {
    long[] rows = {0};
    Predicate<List<Object>> numbered =
        cells -> {
          cells.replaceAll(
              cell ->
                  cell instanceof ForeignTable.Time time
                      ? new Timestamp(time.seconds(), time.isUtc())
                      : cell);
          return action.test(++rows[0], cells);
        };
    return parquet.forEachWhile(numbered);
  }
}
