package dev.winnow.cf.file.formats;

import dev.winnow.base.Storage;
import dev.winnow.base.StoredFile;
import dev.winnow.base.ZarrFolder;
import dev.winnow.cf.file.ClassicFile;
import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.FileBytes;
import dev.winnow.cf.file.FileFormat;
import dev.winnow.cf.file.grib.GribFile;
import dev.winnow.cf.file.hdf5.Hdf5File;
import dev.winnow.cf.file.zarr.ZarrStore;
import dev.winnow.study.TableFormat;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** The file formats that hold named arrays, and the choice among them. */
public final class ArrayFormats {
  /** Those of single files, in the order in which they are tried. A Zarr store is a folder. */
  public static final List<FileFormat> ALL =
      List.of(new ClassicFile.Format(), new Hdf5File.Format(), new GribFile.Format());

  private ArrayFormats() {}

  /** Opens a file of arrays. */
  public static DataFile open(Storage storage, StoredFile file) throws IOException {
    return open(storage, file, TableFormat.DETECT, Optional.empty());
  }

  /** Opens a file of arrays, or else one of another format that no name or first bytes claim. */
  public static DataFile open(
      Storage storage, StoredFile file, TableFormat tables, Optional<FileFormat> other)
      throws IOException {
    if (ZarrFolder.isStore(storage, file)) {
      return new ZarrStore(storage, file);
    }
    FileBytes bytes = new FileBytes(storage.open(file), file);
    try {
      Optional<FileFormat> format = recognise(bytes);
      if (format.isEmpty()
          && other.isPresent()
          && !isClaimed(file)
          && other.get().recognises(bytes)) {
        format = other;
      }
      return format
          .orElseThrow(() -> new IOException(file.size() == 0 ? "it is empty" : "it is not NetCDF"))
          .open(bytes, storage, tables);
    } catch (IOException | RuntimeException e) {
      bytes.close();
      throw e;
    }
  }

  /** Returns whether a file's name or first bytes are those of a format that holds arrays. */
  public static boolean holdsArrays(Storage storage, StoredFile file) throws IOException {
    if (file.isFolder()) {
      return ZarrFolder.isStore(storage, file);
    }
    if (isClaimed(file)) {
      return true;
    }
    try (FileBytes bytes = new FileBytes(storage.open(file), file)) {
      return recognise(bytes).isPresent();
    }
  }

  private static boolean isClaimed(StoredFile file) {
    return ALL.stream().anyMatch(format -> format.claims(file.location().fileName()));
  }

  private static Optional<FileFormat> recognise(FileBytes bytes) throws IOException {
    for (FileFormat format : ALL) {
      if (format.recognises(bytes)) {
        return Optional.of(format);
      }
    }
    return Optional.empty();
  }
}
