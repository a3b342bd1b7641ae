package dev.winnow.collocate;

import dev.winnow.base.FileFinder;
import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.base.StoredFile;
import dev.winnow.cf.file.formats.ArrayFormats;
import dev.winnow.cf.series.SeriesFile;
import java.io.IOException;
import java.util.List;

/** Expands patterns of model output, in which a folder stands for its NetCDF files and series. */
public final class OutputFiles {
  private final Storage storage;
  private final FileFinder finder;

  OutputFiles(Storage storage) {
    this.storage = storage;
    this.finder = new FileFinder(storage);
  }

  /** Returns the files that a pattern stands for. */
  public static List<StoredFile> matching(Storage storage, Location pattern) {
    OutputFiles output = new OutputFiles(storage);
    return output.files(output.matches(pattern));
  }

  /** Returns the files and folders that match. */
  List<StoredFile> matches(Location pattern) {
    return finder.matches(pattern);
  }

  /** Returns the files that these matches stand for. */
  List<StoredFile> files(List<StoredFile> matches) {
    return matches.stream().flatMap(match -> files(match).stream()).toList();
  }

  private List<StoredFile> files(StoredFile match) {
    return match.isFolder()
        ? storage.list(match.location()).stream().filter(this::isOutput).toList()
        : List.of(match);
  }

  /** Passes over logs, but keeps what is named as NetCDF or cannot be read, to fail its member. */
  private boolean isOutput(StoredFile file) {
    String name = file.location().fileName();
    try {
      return !file.isFolder()
          && !name.startsWith(".")
          && (ArrayFormats.holdsArrays(storage, file) || SeriesFile.isSeries(storage, file));
    } catch (IOException e) {
      return true;
    }
  }
}
