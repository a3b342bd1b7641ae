package dev.winnow.table;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.base.StoredFile;
import dev.winnow.base.TablePath;
import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.parquet.ForeignTable;
import dev.winnow.study.TableFormat;
import dev.winnow.table.PartitionedRows.Part;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * A table in text, Parquet, a workbook or NetCDF, whose columns are found by name and whose rows
 * are streamed.
 */
public final class Table {
  private final Source source;
  private final Location file;
  private final RowSource rows;

  /**
   * Where tables are read from, and how.
   *
   * @param storage the file systems
   * @param format what the study says of its tables
   * @param warnings told of what was assumed
   */
  public record Source(Storage storage, TableFormat format, Warnings warnings) {
    /** Opens a table; the expected column names tell its header from a title above it. */
    public Table open(Location file, Collection<String> expected) {
      return new Table(this, file, rows(TablePath.of(file), expected));
    }

    /** Returns whether a location holds Parquet or a workbook, which have no lines of text. */
    public boolean isBinary(Location file) {
      Location files = TablePath.of(file).files();
      return !ForeignTable.parts(storage, files).isEmpty() || Workbook.isOne(storage, files);
    }

    private RowSource rows(TablePath path, Collection<String> expected) {
      Location file = path.files();
      if (ArrayRows.isOne(storage, file)) {
        return ArrayRows.read(this, path, expected);
      }
      List<StoredFile> parts = ForeignTable.parts(storage, file);
      if (parts.isEmpty()) {
        return Workbook.isOne(storage, file)
            ? new SheetRows(this, path, expected)
            : new TextRows(this, file, expected);
      }
      return parts.get(0).location().equals(file)
          ? new ParquetRows(this, parts.get(0))
          : new PartitionedRows(
              file,
              parts.stream()
                  .map(
                      part ->
                          new Part(new ParquetRows(this, part), path.partition(part.location())))
                  .toList());
    }
  }

  private Table(Source source, Location file, RowSource rows) {
    this.source = source;
    this.file = file;
    this.rows = rows;
  }

  /** Returns this file of a folder or pattern, with the columns of its partition folders. */
  public Table asPartOf(TablePath whole) {
    Map<String, String> partition = whole.partition(file);
    return partition.isEmpty()
        ? this
        : new Table(source, file, new PartitionedRows(file, List.of(new Part(rows, partition))));
  }

  public Location file() {
    return file;
  }

  /** Returns the headings, as written. */
  public List<String> names() {
    return rows.names();
  }

  /** Returns the lines above the header. */
  public List<String> preamble() {
    return rows.preamble();
  }

  /** Returns a column's heading in lower case, without any remark in brackets. */
  public String bareName(int column) {
    return Header.bareKey(names().get(column));
  }

  /** Returns what stands under a heading in a row of units, or else in brackets after it. */
  public String units(int column) {
    String below = column < rows.unitsRow().size() ? rows.unitsRow().get(column) : "";
    String remark = Header.remark(names().get(column));
    return below.isEmpty() || (below.equals("-") && !remark.isEmpty()) ? remark : below;
  }

  /** Returns the file and line of the header. */
  public String place() {
    return rows.headerPlace();
  }

  String place(long row) {
    return rows.place(row);
  }

  /**
   * Finds the column with this name: as written, else in any letter case, else before a remark in
   * brackets.
   */
  public OptionalInt find(String name) {
    String key = Header.key(name);
    List<Predicate<String>> tests =
        List.of(name::equals, h -> Header.key(h).equals(key), h -> Header.bareKey(h).equals(key));
    for (Predicate<String> test : tests) {
      int[] found =
          IntStream.range(0, names().size()).filter(c -> test.test(names().get(c))).toArray();
      if (found.length > 1) {
        throw new InputException(
            place(),
            Text.format("columns %d and %d are both named %s.", found[0] + 1, found[1] + 1, name),
            "Rename or remove one of them.");
      }
      if (found.length == 1) {
        return OptionalInt.of(found[0]);
      }
    }
    return OptionalInt.empty();
  }

  /** Finds the column with the first of these names that the table has. */
  public OptionalInt findAny(List<String> names) {
    return names.stream()
        .map(this::find)
        .filter(OptionalInt::isPresent)
        .findFirst()
        .orElse(OptionalInt.empty());
  }

  /** Finds a column that must be there; the remedy follows a list of those that are. */
  public int require(String name, String remedy) {
    return find(name).orElseThrow(() -> noColumn(name, remedy));
  }

  /** Returns the error for a column that is not there. */
  public InputException noColumn(String name, String remedy) {
    return new InputException(
        place(),
        "there is no column " + name + ". The columns are " + Text.list(names()) + ".",
        Text.suggestion(name, names()) + remedy);
  }

  /** Gives each data row to the action. */
  public void forEach(Consumer<Row> action) {
    forEachWhile(
        row -> {
          action.accept(row);
          return true;
        });
  }

  /** Gives data rows to the action until it returns false. */
  public void forEachWhile(Predicate<Row> action) {
    rows.forEachWhile((number, cells) -> action.test(new Row(this, number, cells)));
  }

  Numbers numbers() {
    return rows.numbers();
  }

  TableFormat format() {
    return source.format();
  }
}
