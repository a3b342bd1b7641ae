package dev.winnow.base;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Lets a Zarr store, which is a folder of metadata and chunks, stand wherever a file may. */
public final class ZarrFolder {
  private static final Set<String> SIGNS = Set.of("zarr.json", ".zgroup", ".zarray");

  private ZarrFolder() {}

  /** Returns whether this is a store, or is named as one and so is a damaged one. */
  public static boolean isStore(Storage storage, StoredFile file) {
    return file.isFolder()
        && (isNamedAsStore(storage, file.location())
            || SIGNS.stream()
                .anyMatch(sign -> storage.find(file.location().child(sign)).isPresent()));
  }

  /** A folder that is not there is no store, so opening it tells that an executor cannot see it. */
  private static boolean isNamedAsStore(Storage storage, Location folder) {
    return folder.fileName().endsWith(".zarr") && storage.find(folder).isPresent();
  }

  /**
   * Returns a store with the size of all its files and the time of the last change to any, since a
   * folder's own tell nothing of the chunks deep in it. Returns nothing for anything else.
   */
  public static Optional<StoredFile> summed(Storage storage, StoredFile file) {
    return isStore(storage, file)
        ? Optional.of(summed(file, files(storage, file)))
        : Optional.empty();
  }

  /** Does likewise for a store whose files have been listed. */
  public static StoredFile summed(StoredFile store, List<StoredFile> files) {
    return new StoredFile(
        store.location(),
        files.stream().mapToLong(StoredFile::size).sum(),
        files.stream().mapToLong(StoredFile::modified).max().orElse(0),
        true);
  }

  /** Returns the files at any depth of a folder, in order of name. */
  public static List<StoredFile> files(Storage storage, StoredFile folder) {
    return storage.list(folder.location()).stream()
        .flatMap(entry -> entry.isFolder() ? files(storage, entry).stream() : Stream.of(entry))
        .toList();
  }
}
