package dev.winnow.workspace;

import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import java.io.IOException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.PathIsNotEmptyDirectoryException;
import org.apache.hadoop.fs.RawLocalFileSystem;

/**
 * Creates and removes single files and folders of a workspace. On a local disk Hadoop follows
 * links, starts a process to set permissions, and empties a folder that gained a file while it
 * looked.
 */
final class Entries {
  private Entries() {}

  private static Optional<Path> local(Storage storage, Location location) throws IOException {
    return storage.fileSystem(location) instanceof RawLocalFileSystem local
        ? Optional.of(local.pathToFile(Storage.path(location)).toPath())
        : Optional.empty();
  }

  static boolean isLink(Storage storage, Location location) throws IOException {
    return local(storage, location).filter(Files::isSymbolicLink).isPresent();
  }

  /** Makes an empty file, and the folders above it. A full disk seldom refuses one. */
  static void mark(Storage storage, Location file) throws WriteException {
    try {
      Optional<Path> local = local(storage, file);
      if (local.isEmpty()) {
        storage.fileSystem(file).create(Storage.path(file), true).close();
        return;
      }
      makeAbove(local.get());
      Files.deleteIfExists(local.get());
      Files.createFile(local.get());
    } catch (IOException e) {
      throw new WriteException(file, e);
    }
  }

  /** Java 17's own method may refuse a link to a folder. */
  static void makeAbove(Path file) throws IOException {
    Path folder = file.getParent();
    if (folder != null && !Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
  }

  /** Gives a file a new time of change by the file system's own clock. It is never absent. */
  static void touch(Storage storage, Location file) throws IOException {
    Optional<Path> local = local(storage, file);
    if (local.isPresent()) {
      Files.write(local.get(), new byte[] {'\n'});
    } else {
      storage.fileSystem(file).create(Storage.path(file), true).close();
    }
  }

  /** Removes a file or an empty folder, if it is there. A folder that holds anything stays. */
  static void remove(Storage storage, Location location) throws WriteException {
    try {
      Optional<Path> local = local(storage, location);
      if (local.isPresent()) {
        Files.deleteIfExists(local.get());
      } else if (storage.list(location).isEmpty()) {
        FileSystem system = storage.fileSystem(location);
        if (!system.delete(Storage.path(location), false) && storage.find(location).isPresent()) {
          throw new IOException("The file system refused to remove it");
        }
      }
    } catch (IOException e) {
      if (!(e instanceof DirectoryNotEmptyException
          || e instanceof PathIsNotEmptyDirectoryException)) {
        throw new WriteException(location, e);
      }
    }
  }

  /** Returns the folders that writing this file would make, the deepest first. */
  static List<Location> missingAbove(Storage storage, Location file) {
    List<Location> missing = new ArrayList<>();
    for (Location folder = parent(file);
        !Storage.path(folder).isRoot() && storage.find(folder).isEmpty();
        folder = parent(folder)) {
      missing.add(folder);
    }
    return missing;
  }

  private static Location parent(Location location) {
    return location.withName(location.path().replaceFirst("[^/]*/*$", ""));
  }
}
