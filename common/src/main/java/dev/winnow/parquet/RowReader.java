package dev.winnow.parquet;

import dev.winnow.base.Storage;
import dev.winnow.base.StoredFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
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
import org.jspecify.annotations.Nullable;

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
   *
   * @throws DamagedTableException if the file has changed since it was written
   */
  public static void forEach(
      Storage storage, StoredFile file, Consumer<RowReader> action, String... only) {
    read(storage, file, null, only, (row, number) -> action.accept(row));
  }

  /**
   * Gives the action some rows of a file, with their numbers from 0. Row groups that have none of
   * them are not read.
   */
  public static void forRows(
      Storage storage, StoredFile file, BitSet wanted, ObjIntConsumer<RowReader> action) {
    read(storage, file, wanted, new String[0], action);
  }

  private static void read(
      Storage storage,
      StoredFile file,
      @Nullable BitSet wanted,
      String[] only,
      ObjIntConsumer<RowReader> action) {
    boolean[] acting = {false};
    try {
      scan(
          storage,
          file,
          wanted,
          only,
          (row, number) -> {
            acting[0] = true;
            action.accept(row, number);
            acting[0] = false;
          });
    } catch (IOException | RuntimeException e) {
      if (!acting[0] && isDamaged(storage, file)) {
        throw new DamagedTableException(file.location(), e);
      }
      throw e instanceof IOException failure
          ? new UncheckedIOException("cannot read " + file, failure)
          : (RuntimeException) e;
    }
  }

  /**
   * Parquet reports an outage as it does damage, but only damage recurs in bytes that all arrive.
   */
  private static boolean isDamaged(Storage storage, StoredFile file) {
    try (InputStream in = storage.open(file.location())) {
      in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      return false;
    }
    try {
      scan(storage, file, null, new String[0], (row, number) -> {});
      return false;
    } catch (IOException | RuntimeException e) {
      return !Thread.currentThread().isInterrupted();
    }
  }

  private static void scan(
      Storage storage,
      StoredFile file,
      @Nullable BitSet wanted,
      String[] only,
      ObjIntConsumer<RowReader> action)
      throws IOException {
    try (ParquetFile parquet = new ParquetFile(storage, file, true)) {
      parquet.checkFooter(file.size());
      List<Type> fields =
          only.length == 0
              ? parquet.schema().getFields()
              : Arrays.stream(only).map(parquet.schema()::getType).toList();
      int first = 0;
      for (long size : parquet.groupSizes()) {
        int end = Math.toIntExact(first + size);
        int last = wanted == null ? end - 1 : wanted.previousSetBit(end - 1);
        if (last < first) {
          parquet.skip();
        } else {
          RowReader row = new RowReader(Objects.requireNonNull(parquet.next(fields)));
          for (int r = first; r <= last; r++) {
            row.advance();
            if (wanted == null || wanted.get(r)) {
              action.accept(row, r);
            }
          }
        }
        first = end;
      }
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
