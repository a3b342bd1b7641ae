package dev.winnow.cf.format;

import dev.winnow.base.Storage;
import dev.winnow.base.StoredFile;
import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.FileFormat;
import dev.winnow.cf.file.formats.ArrayFormats;
import dev.winnow.cf.series.SeriesFile;
import dev.winnow.study.TableFormat;
import java.io.IOException;
import java.util.Optional;

/** Opens a file of model output or observations with the reader for its format. */
public final class FileFormats {

  private static final FileFormat TEXT = new SeriesFile.Format();

  private FileFormats() {}

  public static DataFile open(Storage storage, StoredFile file) throws IOException {
    return open(storage, file, TableFormat.DETECT);
  }

  /** Opens a file that may be a text table, written as the study says that its tables are. */
  public static DataFile open(Storage storage, StoredFile file, TableFormat tables)
      throws IOException {
    return ArrayFormats.open(storage, file, tables, Optional.of(TEXT));
  }
}
