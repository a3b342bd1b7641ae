package dev.winnow.stage.tables;

import dev.winnow.base.Storage;
import dev.winnow.base.StoredFile;
import dev.winnow.parquet.RowReader;
import dev.winnow.parquet.Schema;
import dev.winnow.parquet.Schema.Kind;
import dev.winnow.table.CsvWriter;
import dev.winnow.workspace.Folder;
import java.io.Serializable;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The rows of an exported table, in parts that are read one after another for a CSV file, or in
 * tasks for a Dataset.
 */
public record TableContents(Schema columns, List<Part> parts) {
  /** Some of the rows. It is sent to a task, so it holds only where they are stored. */
  public interface Part extends Serializable {
    void read(Consumer<LazyRows> action);

    /** Returns the same rows in parts that each fit in memory. */
    default List<Part> divide() {
      return List.of(this);
    }
  }

  /** Returns some columns of a table that is stored in each of these folders. */
  static TableContents stored(String table, Schema columns, List<Folder> folders) {
    String[] names = columns.names().toArray(String[]::new);
    List<Part> parts = new ArrayList<>();
    for (Folder folder : folders) {
      Storage storage = folder.storage();
      for (StoredFile file : folder.parts(table)) {
        parts.add(
            action ->
                RowReader.forEach(storage, file, row -> action.accept(unpack(row, names)), names));
      }
    }
    Schema exported = Schema.EMPTY;
    for (Schema.Field field : columns.fields()) {
      exported =
          exported.with(field.kind() == Kind.NUMBERS ? Kind.TEXT : field.kind(), field.name());
    }
    return new TableContents(exported, parts);
  }

  /** Returns rows that are few enough to be worked out at once. */
  static TableContents of(Schema columns, List<Object[]> rows) {
    ArrayList<Object[]> held = new ArrayList<>(rows);
    return new TableContents(
        columns, List.of(action -> action.accept(new LazyRows(held.size(), held::get))));
  }

  /** Writes the heading and the rows, without Spark. */
  public void writeCsv(Writer out) {
    CsvWriter csv = new CsvWriter(out, columns.names());
    for (Part part : parts) {
      part.read(rows -> IntStream.range(0, rows.size()).mapToObj(rows.cells()).forEach(csv::row));
    }
  }

  /**
   * A stored row that starts with a list of members stands for a row for each member. Any other
   * list of numbers is written as in JSON.
   */
  private static LazyRows unpack(RowReader row, String[] columns) {
    Object[] stored = Arrays.stream(columns).map(row::cell).toArray();
    boolean byMember = stored[0] instanceof String[];
    return new LazyRows(
        byMember ? ((String[]) stored[0]).length : 1,
        member -> {
          Object[] cells = stored.clone();
          for (int c = 0; c < cells.length; c++) {
            if (stored[c] instanceof String[] texts) {
              cells[c] = texts[member];
            } else if (stored[c] instanceof double[] numbers) {
              cells[c] = byMember ? (Object) numbers[member] : Arrays.toString(numbers);
            }
          }
          return cells;
        });
  }
}
