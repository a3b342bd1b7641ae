package dev.winnow.collocate;

import dev.winnow.base.FileFinder;
import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.base.StoredFile;
import dev.winnow.base.ZarrFolder;
import dev.winnow.cf.file.formats.ArrayFormats;
import dev.winnow.cf.series.SeriesFile;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/**
 * Expands patterns of model output, in which a folder stands for its NetCDF files, Zarr stores and
 * series.
 */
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
    if (!match.isFolder()) {
      return List.of(match);
    }
    return ZarrFolder.summed(storage, match)
        .map(List::of)
        .orElseGet(() -> storage.list(match.location()).stream().flatMap(this::output).toList());
  }

  private Stream<StoredFile> output(StoredFile entry) {
    if (entry.location().fileName().startsWith(".")) {
      return Stream.empty();
    }
    return entry.isFolder()
        ? ZarrFolder.summed(storage, entry).stream()
        : Stream.of(entry).filter(this::isOutput);
  }

  /** Passes over logs, but keeps what is named as NetCDF or cannot be read, to fail its member. */
  private boolean isOutput(StoredFile file) {
    try {
      return ArrayFormats.holdsArrays(storage, file) || SeriesFile.isSeries(storage, file);
    } catch (IOException e) {
      return true;
    }
  }
}
