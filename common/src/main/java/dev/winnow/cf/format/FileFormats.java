package dev.winnow.cf.format;

import dev.winnow.base.Storage;
import dev.winnow.base.StoredFile;
import dev.winnow.cf.file.ClassicFile;
import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.FileBytes;
import dev.winnow.cf.file.FileFormat;
import dev.winnow.cf.file.SeriesFile;
import dev.winnow.cf.file.hdf5.Hdf5File;
import dev.winnow.study.TableFormat;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** Opens a file of model output or observations with the reader for its format. */
public final class FileFormats {
  /** The formats that hold arrays, in the order in which they are tried. */
  static final List<FileFormat> ALL = List.of(new ClassicFile.Format(), new Hdf5File.Format());

  private static final FileFormat TEXT = new SeriesFile.Format();

  private FileFormats() {}

  public static DataFile open(Storage storage, StoredFile file) throws IOException {
    return open(storage, file, TableFormat.DETECT);
  }

  /** Opens a file that may be a text table, written as the study says that its tables are. */
  public static DataFile open(Storage storage, StoredFile file, TableFormat tables)
      throws IOException {
    FileBytes bytes = new FileBytes(storage.open(file), file);
    try {
      Optional<FileFormat> format = recognise(bytes);
      if (format.isEmpty() && (isClaimed(file) || !TEXT.recognises(bytes))) {
        throw new IOException(file.size() == 0 ? "it is empty" : "it is not NetCDF");
      }
      return format.orElse(TEXT).open(bytes, storage, tables);
    } catch (IOException | RuntimeException e) {
      bytes.close();
      throw e;
    }
  }

  /** Returns whether a file's name or first bytes are those of a format that holds arrays. */
  public static boolean holdsArrays(Storage storage, StoredFile file) throws IOException {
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
