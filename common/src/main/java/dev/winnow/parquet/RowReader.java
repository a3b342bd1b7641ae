package dev.winnow.parquet;

import dev.winnow.base.Storage;
import dev.winnow.base.StoredFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import org.apache.parquet.schema.Type;

/** The current row of a file that {@link RowWriter} wrote. Its cells are found by name. */
public final class RowReader {
  private final Map<String, Integer> places = new HashMap<>();
  private final Cursor[] columns;
  private final Object[] cells;

  private RowReader(ParquetFile.RowGroup group) {
    group.columns().forEach(chunk -> places.put(chunk.column().getPath()[0], places.size()));
    columns = group.columns().stream().map(Cursor::of).toArray(Cursor[]::new);
    cells = new Object[columns.length];
  }

  private void advance() throws IOException {
    for (int c = 0; c < columns.length; c++) {
      cells[c] = columns[c].next();
    }
  }

  /**
   * Gives each row of a file to the action, reading only these columns, or all if none is named.
   */
  public static void forEach(
      Storage storage, StoredFile file, Consumer<RowReader> action, String... only) {
    try (ParquetFile parquet = new ParquetFile(storage, file)) {
      List<Type> fields =
          only.length == 0
              ? parquet.schema().getFields()
              : Arrays.stream(only).map(parquet.schema()::getType).toList();
      for (var group = parquet.next(fields); group != null; group = parquet.next(fields)) {
        RowReader row = new RowReader(group);
        for (long r = 0; r < group.rows(); r++) {
          row.advance();
          action.accept(row);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read " + file, e);
    }
  }

  /**
   * Gives the action some rows of a file, with their numbers from 0. Row groups that have none of
   * them are not read.
   */
  public static void forRows(
      Storage storage, StoredFile file, BitSet wanted, ObjIntConsumer<RowReader> action) {
    try (ParquetFile parquet = new ParquetFile(storage, file)) {
      int first = 0;
      for (long size : parquet.groupSizes()) {
        int last = wanted.previousSetBit(first + (int) size - 1);
        if (last < first) {
          parquet.skip();
        } else {
          RowReader row =
              new RowReader(Objects.requireNonNull(parquet.next(parquet.schema().getFields())));
          for (int r = first; r <= last; r++) {
            row.advance();
            if (wanted.get(r)) {
              action.accept(row, r);
            }
          }
        }
        first += (int) size;
      }
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read " + file, e);
    }
  }

  /** Returns a cell, of the type that its {@link Schema.Kind} names. */
  public Object cell(String name) {
    return cells[Objects.requireNonNull(places.get(name), name)];
  }

  public String text(String name) {
    return (String) cell(name);
  }

  public long whole(String name) {
    return (Long) cell(name);
  }

  /** Returns a number, which is NaN where the file has null. */
  public double number(String name) {
    return (Double) cell(name);
  }

  public byte[] bytes(String name) {
    return (byte[]) cell(name);
  }

  public String[] texts(String name) {
    return (String[]) cell(name);
  }

  public double[] numbers(String name) {
    return (double[]) cell(name);
  }
}
