package dev.winnow.base;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.hadoop.security.AccessControlException;
import org.jspecify.annotations.Nullable;

/**
 * Finds and opens files on any Hadoop file system. A path with no scheme is a local one.
 *
 * <p>A copy that is sent to another process has its maker's Hadoop settings, and refuses to work on
 * files that are not the ones its maker saw: a plain path need not lead to the same disk there.
 */
public final class Storage implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final Pattern SCHEME = Pattern.compile("[A-Za-z][A-Za-z0-9+.-]+:/");

  private static final long THIS_PROCESS = new SplittableRandom().nextLong();

  private final Map<String, String> settings;
  private final long maker;
  private transient @Nullable Configuration configuration;
  private transient @Nullable Map<String, String> siteSettings;
  private transient boolean witnessed;
  private @Nullable Witness witness;

  /** Something that a process sees only if it shares the workspace's disk. */
  private record Witness(Location workspace, Location sign) implements Serializable {}

  /** Uses these Hadoop settings on top of those on the class path. */
  public Storage(Map<String, String> settings) {
    this(settings, THIS_PROCESS);
  }

  Storage(Map<String, String> settings, long maker) {
    this.settings = Map.copyOf(settings);
    this.maker = maker;
  }

  public Storage() {
    this(Map.of());
  }

  /** Returns the Hadoop settings, built once. */
  public synchronized Configuration configuration() {
    if (configuration == null) {
      configuration = HadoopSiteFiles.read();
      settings.forEach(configuration::set);
    }
    return configuration;
  }

  /** Adds what this machine's files of settings say, since an executor may have none. */
  private synchronized Object writeReplace() {
    if (siteSettings == null) {
      siteSettings = new HashMap<>();
      for (Map.Entry<String, String> entry : configuration()) {
        String[] sources = configuration().getPropertySources(entry.getKey());
        if (sources == null || !Arrays.stream(sources).allMatch(s -> s.endsWith("-default.xml"))) {
          siteSettings.put(entry.getKey(), entry.getValue());
        }
      }
    }
    Storage copy = new Storage(siteSettings, maker);
    copy.witness = witness;
    return copy;
  }

  /** Has copies in other processes refuse to work unless they see this sign of the workspace. */
  public synchronized void requireShared(Location workspace, Location sign) {
    witness = new Witness(workspace, sign);
  }

  /** Refuses, in another process than the maker's, local files that are not there. */
  public void requireShared(List<java.nio.file.Path> files) {
    for (java.nio.file.Path file : files) {
      if (isAway() && !Files.exists(file)) {
        throw new InputException(
            file.toString(),
            "an executor does not have this file of the model.",
            "Install the model at the same path on every node.");
      }
    }
  }

  private boolean isAway() {
    return maker != THIS_PROCESS;
  }

  private synchronized void checkWitness() {
    if (isAway() && witness != null && !witnessed) {
      if (!new File(path(witness.sign()).toUri().getPath()).exists()) {
        throw unshared(witness.workspace(), "an executor cannot see the workspace.");
      }
      witnessed = true;
    }
  }

  private static InputException unshared(Location location, String problem) {
    return new InputException(
        location.toString(),
        problem,
        isLocal(location)
            ? "Put it on a file system that every node mounts at the same path, or give a URI"
                + " such as hdfs://HOST/PATH."
            : "Check that the executors may read it, and that nothing is writing it.");
  }

  /** Returns whether a location is a path on this machine, be it a mounted one. */
  public static boolean isLocal(Location location) {
    return "file".equals(path(location).toUri().getScheme());
  }

  /** Returns Hadoop's name for a location. */
  public static Path path(Location location) {
    String path = location.path();
    return SCHEME.matcher(path).lookingAt() ? new Path(path) : new Path("file", null, path);
  }

  /** Returns the file system that holds a location. The local one keeps no checksum files. */
  public FileSystem fileSystem(Location location) throws IOException {
    checkWitness();
    try {
      FileSystem system = path(location).getFileSystem(configuration());
      return system instanceof LocalFileSystem local ? local.getRawFileSystem() : system;
    } catch (UnsupportedFileSystemException e) {
      throw noConnector(location);
    } catch (RuntimeException e) {
      if (e.getCause() instanceof ClassNotFoundException) {
        throw noConnector(location);
      }
      throw e;
    }
  }

  private static InputException noConnector(Location location) {
    return new InputException(
        location.toString(),
        "no Hadoop file system reads this kind of URI.",
        "Correct it, or put the file system's connector on Spark's class path: in"
            + " WINNOW_CLASSPATH, or on a cluster with --jars.");
  }

  /** Opens a file for reading, at any position. */
  public FSDataInputStream open(Location location) throws IOException {
    return fileSystem(location).open(path(location));
  }

  /**
   * Opens a file that has been listed. An {@link IOException} is the file's own fault, and not that
   * of the process or the network.
   */
  public FSDataInputStream open(StoredFile file) throws IOException {
    Location location = file.location();
    if (isAway() && isLocal(location)) {
      StoredFile seen =
          find(location).orElseThrow(() -> unshared(location, "an executor cannot see this file."));
      if (seen.size() != file.size() || seen.modified() != file.modified()) {
        throw unshared(location, "an executor sees another file at this path than the driver did.");
      }
    }
    try {
      return open(location);
    } catch (FileNotFoundException | AccessControlException | AccessDeniedException e) {
      if (isAway()) {
        throw unshared(location, "an executor cannot open this file.");
      }
      throw e;
    } catch (IOException e) {
      throw StorageOutage.unlessLocal(file, e);
    }
  }

  /** Returns the error that says why there is no file to read at this location. */
  public InputException cannotOpen(Location location) {
    Optional<StoredFile> found = find(location);
    if (found.isPresent()) {
      return found.get().isFolder()
          ? new InputException(location.toString(), "this is a folder.", "Name a file in it.")
          : new InputException(
              location.toString(), "this cannot be opened.", "Check that you may read it.");
    }
    List<String> neighbours =
        list(location.mentioned("")).stream().map(file -> file.location().fileName()).toList();
    return new InputException(
        location.toString(),
        "there is no such file.",
        Text.suggestion(location.fileName(), neighbours)
            + "Correct the path; it leads to "
            + location.path()
            + ".");
  }

  /** Returns the file or folder at exactly this location, if there is one. */
  public Optional<StoredFile> find(Location location) {
    try {
      return Optional.of(stored(location, fileSystem(location).getFileStatus(path(location))));
    } catch (FileNotFoundException e) {
      return Optional.empty();
    } catch (IOException e) {
      throw new UncheckedIOException("cannot look up " + location, e);
    }
  }

  /** Returns what a folder holds, in order of name; nothing if it is not a folder. */
  public List<StoredFile> list(Location folder) {
    if (!find(folder).map(StoredFile::isFolder).orElse(false)) {
      return List.of();
    }
    try {
      List<StoredFile> entries = new ArrayList<>();
      for (FileStatus status : fileSystem(folder).listStatus(path(folder))) {
        entries.add(stored(folder.child(status.getPath().getName()), status));
      }
      entries.sort(Comparator.comparing(entry -> entry.location().name()));
      return entries;
    } catch (IOException e) {
      throw new UncheckedIOException("cannot list " + folder, e);
    }
  }

  /**
   * Returns the file at a location, or the files in the folder there but for Hadoop's hidden ones.
   */
  public List<StoredFile> filesAt(Location location) {
    Optional<StoredFile> found = find(location);
    return found.filter(StoredFile::isFolder).isEmpty()
        ? found.stream().toList()
        : list(location).stream()
            .filter(file -> !file.isFolder() && !file.location().fileName().matches("[._].*"))
            .toList();
  }

  private static StoredFile stored(Location location, FileStatus status) {
    return new StoredFile(
        location, status.getLen(), status.getModificationTime(), status.isDirectory());
  }
}
