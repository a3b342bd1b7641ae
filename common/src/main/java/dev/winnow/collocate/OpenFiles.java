package dev.winnow.collocate;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.base.StoredFile;
import dev.winnow.base.ZarrFolder;
import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.format.FileFormats;
import dev.winnow.study.TableFormat;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Keeps a few of a member's files open between reading their headers and reading their values. */
final class OpenFiles implements AutoCloseable {
  private static final int KEPT = 16;

  private final Storage storage;
  private final TableFormat format;
  private final Map<StoredFile, DataFile> open = new LinkedHashMap<>();
  private @Nullable DataFile grid;

  /** Something to read from a file. */
  interface Reading<T> {
    T from(DataFile file) throws IOException;
  }

  OpenFiles(Storage storage, TableFormat format) {
    this.storage = storage;
    this.format = format;
  }

  /** Opens the study's grid file, if it names one. Its damage is no member's fault. */
  @Nullable DataFile gridFile(@Nullable Location location) {
    if (location != null && grid == null) {
      StoredFile stored =
          storage
              .find(location)
              .filter(file -> !file.isFolder() || ZarrFolder.isStore(storage, file))
              .orElseThrow(() -> storage.cannotOpen(location));
      try {
        grid = FileFormats.open(storage, stored);
      } catch (IOException e) {
        throw new InputException(
            location.toString(), e.getMessage() + ".", "Name a sound NetCDF file as model.grid.");
      }
    }
    return grid;
  }

  /** Reads from a file, whose damage is its member's failure. */
  <T> T read(StoredFile stored, Reading<T> reading) throws MemberFailure {
    try {
      DataFile file = open.get(stored);
      if (file == null) {
        if (open.size() == KEPT) {
          closeOldest();
        }
        file = FileFormats.open(storage, stored, format);
        open.put(stored, file);
      }
      return reading.from(file);
    } catch (IOException e) {
      throw new MemberFailure(stored, e);
    }
  }

  @Override
  public void close() throws MemberFailure {
    while (!open.isEmpty()) {
      closeOldest();
    }
    try {
      if (grid != null) {
        grid.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException("cannot close the grid file", e);
    }
  }

  private void closeOldest() throws MemberFailure {
    Map.Entry<StoredFile, DataFile> oldest = open.entrySet().iterator().next();
    StoredFile stored = oldest.getKey();
    DataFile file = oldest.getValue();
    open.remove(stored);
    try {
      file.close();
    } catch (IOException e) {
      throw new MemberFailure(stored, e);
    }
  }
}
