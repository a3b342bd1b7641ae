package dev.winnow.workspace;

import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.base.StoredFile;
import dev.winnow.base.Text;
import dev.winnow.parquet.RowReader;
import dev.winnow.parquet.RowWriter;
import dev.winnow.parquet.Schema;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;

/**
 * A stage's folder, which holds a folder of Parquet parts for each table. Tasks write to it
 * directly.
 *
 * @param storage the file systems
 * @param location where it is
 */
public record Folder(Storage storage, Location location) implements Serializable {

  /**
   * Writes one part of a table. The part appears whole or not at all, and a second attempt at a
   * task replaces it with the same rows.
   */
  public void write(String table, int part, Schema schema, Consumer<RowWriter> rows) {
    WholeFile.Content content =
        out -> {
          try (RowWriter writer = new RowWriter(out, schema)) {
            rows.accept(writer);
          }
        };
    try {
      AbandonedWriteGuard.write(
          location, () -> WholeFile.write(storage, part(table, part), content));
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write " + part(table, part), e);
    }
  }

  /** Gives each row of one part to the action; only these columns are read, if any is named. */
  public void read(String table, int part, Consumer<RowReader> action, String... only) {
    Location file = part(table, part);
    RowReader.forEach(
        storage, storage.find(file).orElseThrow(() -> storage.cannotOpen(file)), action, only);
  }

  /** Gives some rows of one part to the action, with their numbers from 0. */
  public void readRows(String table, int part, BitSet rows, ObjIntConsumer<RowReader> action) {
    Location file = part(table, part);
    RowReader.forRows(
        storage, storage.find(file).orElseThrow(() -> storage.cannotOpen(file)), rows, action);
  }

  /** Gives each row of a table to the action, part by part. */
  public void read(String table, Consumer<RowReader> action, String... only) {
    for (StoredFile part : parts(table)) {
      RowReader.forEach(storage, part, action, only);
    }
  }

  /** Returns how many parts a table has. */
  public int count(String table) {
    return parts(table).size();
  }

  /** Returns the files of a table, in order. */
  public List<StoredFile> parts(String table) {
    return storage.list(location.child(table)).stream()
        .filter(file -> file.location().fileName().matches("part-\\d+\\.parquet"))
        .toList();
  }

  private Location part(String table, int part) {
    return location.child(table).child(Text.format("part-%07d.parquet", part));
  }
}
