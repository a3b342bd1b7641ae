package dev.winnow.stage.simulate;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileSystem;
import org.jspecify.annotations.Nullable;

/**
 * The empty local folder in which one attempt at a member runs: the member's own, or scratch space
 * if the workspace is on another file system. It is locked, since Spark may try a task twice at
 * once.
 */
final class MemberFolder implements AutoCloseable {
  private static final String LOCK = ".lock";
  private static final long POLL_MILLIS = 100;

  /** A file lock belongs to the whole process, so threads need one of their own. */
  private static final Set<String> HELD = ConcurrentHashMap.newKeySet();

  private final Storage storage;
  private final Location home;
  private final boolean scratch;
  private final Path path;
  private boolean held;
  private @Nullable FileChannel lock;

  MemberFolder(Storage storage, Location home) throws IOException {
    this.storage = storage;
    this.home = home;
    URI uri = Storage.path(home).toUri();
    scratch = !"file".equals(uri.getScheme());
    path =
        scratch
            ? Files.createTempDirectory("winnow-member-").toAbsolutePath()
            : Files.createDirectories(Path.of(uri.getPath()));
  }

  /** Waits a little for the cancelled runs under a folder, as far as they are in this process. */
  static void awaitRelease(Location parent) {
    for (int poll = 0;
        poll < 150 && HELD.stream().anyMatch(one -> one.startsWith(parent.path()));
        poll++) {
      pause();
    }
  }

  private static void pause() {
    try {
      Thread.sleep(POLL_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    }
  }

  Path path() {
    return path;
  }

  /** Takes the folder, after any other attempt that has it. */
  void acquire(Duration patience, BooleanSupplier cancelled) throws IOException {
    long deadline = System.nanoTime() + patience.toNanos();
    while (!tryLock()) {
      if (cancelled.getAsBoolean()) {
        throw new CancellationException();
      }
      if (System.nanoTime() - deadline > 0) {
        throw new InputException(
            home.toString(),
            "another process is still running this member.",
            "Let it finish or stop it, or choose another folder with --workspace.");
      }
      pause();
    }
  }

  private boolean tryLock() throws IOException {
    held = held || HELD.add(home.path());
    if (!held || scratch) {
      return held;
    }
    if (lock == null) {
      lock =
          FileChannel.open(path.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    }
    try {
      return lock.tryLock() != null;
    } catch (IOException e) {
      return true; // Lustre and NFS are often mounted without locks.
    }
  }

  /** Removes what an earlier attempt left, starting with its marker. */
  void clear() throws IOException {
    if (scratch) {
      FileSystem system = storage.fileSystem(home);
      system.delete(Storage.path(home.child(MemberMarker.NAME)), false);
      system.delete(Storage.path(home), true);
      return;
    }
    Files.deleteIfExists(path.resolve(MemberMarker.NAME));
    for (Path entry : entries(path)) {
      if (!entry.equals(path.resolve(LOCK))) {
        delete(entry);
      }
    }
  }

  private static List<Path> entries(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.toList();
    }
  }

  /** Models link to their forcing, so a link goes and what it leads to stays. */
  static void delete(Path entry) throws IOException {
    if (Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)) {
      entry.toFile().setWritable(true);
      for (Path child : entries(entry)) {
        delete(child);
      }
    }
    Files.deleteIfExists(entry);
  }

  /** Copies scratch space to the workspace, but for links to files outside it. */
  void keep() throws IOException {
    if (!scratch) {
      return;
    }
    FileSystem system = storage.fileSystem(home);
    try (Stream<Path> all = Files.walk(path)) {
      for (Path file : all.filter(Files::isRegularFile).toList()) {
        if (file.toRealPath().startsWith(path.toRealPath())) {
          Location copy = home.child(path.relativize(file).toString());
          try (OutputStream out = system.create(Storage.path(copy))) {
            Files.copy(file, out);
          }
        }
      }
    }
  }

  @Override
  public void close() throws IOException {
    try {
      if (lock != null) {
        lock.close();
      }
      if (scratch) {
        delete(path);
      }
    } finally {
      if (held) {
        HELD.remove(home.path());
      }
    }
  }
}
