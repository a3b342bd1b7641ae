package dev.winnow.workspace;

import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.base.StoredFile;
import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.util.ShutdownHookManager;
import org.slf4j.LoggerFactory;

/**
 * One writer's hold on a workspace.
 *
 * <p>A writer leaves a claim under a name of its own, and then lists the folder. Of two writers, at
 * least the later sees the other's claim and steps back. That needs no file lock and no exclusive
 * create, only a listing that shows finished writes. A claim is never written again, so one that
 * another writer has removed stays lost; signs of life go to a second file. Ages are differences of
 * the file system's own times, so the hosts' clocks need not agree.
 */
final class Lock {
  static final Duration LEASE = Duration.ofMinutes(5);

  private static final String BEAT = ".alive";
  private static final int BEATS_IN_A_LEASE = 15;
  private static final int ATTEMPTS = 4;

  private final Storage storage;
  private final Location root;
  private final Duration lease;
  private final Location claim;
  private final List<Location> foldersMade;
  private final CountDownLatch released = new CountDownLatch(1);
  private final Runnable hook = this::withdraw;

  private Lock(Storage storage, Location root, Duration lease) {
    this.storage = storage;
    this.root = root;
    this.lease = lease;
    claim = root.child(LockHolder.self().fileName());
    foldersMade = Entries.missingAbove(storage, claim);
  }

  /** Takes the lock, from a dead writer if need be, or says who has it. */
  static Lock take(Storage storage, Location root, Duration lease, Warnings warnings) {
    for (int attempt = 1; ; attempt++) {
      Lock lock = new Lock(storage, root, lease);
      try {
        lock.claim(warnings);
        lock.keepAlive();
        return lock;
      } catch (RuntimeException e) {
        lock.withdraw();
        if (attempt == ATTEMPTS || e instanceof UncheckedIOException) {
          throw e;
        }
      }
      // Two that start together may both step back, and one remove the other's new folder.
      LockSupport.parkNanos(ThreadLocalRandom.current().nextLong(200_000_000));
    }
  }

  private void claim(Warnings warnings) {
    try {
      Entries.mark(storage, claim);
    } catch (WriteException e) {
      throw WriteException.in(root, e);
    }
    long now = storage.find(claim).orElseThrow(this::lost).modified();
    List<StoredFile> entries = storage.list(root);
    List<String> deaths = new ArrayList<>();
    List<Location> dead = new ArrayList<>();
    for (StoredFile entry : entries) {
      String name = entry.location().fileName();
      Optional<LockHolder> other = LockHolder.of(name);
      if (other.isPresent() && !name.equals(claim.fileName())) {
        long alive = storage.find(beat(entry.location())).orElse(entry).modified();
        long silence = Math.max(0, now - Math.max(alive, entry.modified()));
        if (silence < lease.toMillis() && !other.get().isGone()) {
          throw busy(who(other.get(), entry), silence, entry.location());
        }
        deaths.add(who(other.get(), entry));
        dead.add(entry.location());
      } else if (name.endsWith(BEAT)
          && LockHolder.of(name.substring(0, name.length() - BEAT.length())).isPresent()) {
        dead.add(entry.location());
      }
    }
    try {
      for (Location file : dead) {
        Entries.remove(storage, file);
      }
    } catch (WriteException e) {
      throw new UncheckedIOException(e);
    }
    deaths.forEach(who -> warnings.warn("took over the lock of a dead writer: " + who + "."));
  }

  private static String who(LockHolder holder, StoredFile claim) {
    return Text.format(
        "%s on %s, process %d, since %s",
        holder.user(),
        holder.host(),
        holder.pid(),
        Instant.ofEpochMilli(claim.modified()).truncatedTo(ChronoUnit.SECONDS));
  }

  private WorkspaceException busy(String who, long silence, Location file) {
    return WorkspaceException.busy(
        root.toString(),
        "another writer has the workspace: " + who + ".",
        Text.format(
            "Let it finish or stop it, then try again. If it has died, its lock lapses in %d s, or"
                + " you may remove %s.",
            (lease.toMillis() - silence + 999) / 1000, file));
  }

  private WorkspaceException lost() {
    return WorkspaceException.busy(
        root.toString(),
        "this command has lost its lock on the workspace, so it publishes nothing more.",
        "The lock was removed, or lapsed while the command was suspended or cut off. Run it again"
            + " when no other writer is at work.");
  }

  private static Location beat(Location claim) {
    return claim.withName(claim.name() + BEAT);
  }

  private void keepAlive() {
    // Before Hadoop closes the file systems, so that an interrupted command frees the workspace.
    ShutdownHookManager.get()
        .addShutdownHook(hook, FileSystem.SHUTDOWN_HOOK_PRIORITY + 1, 30, TimeUnit.SECONDS);
    Thread heart = new Thread(this::beatUntilReleased, "winnow-lock");
    heart.setDaemon(true);
    heart.start();
  }

  private void beatUntilReleased() {
    try {
      while (!released.await(lease.toMillis() / BEATS_IN_A_LEASE, TimeUnit.MILLISECONDS)) {
        renew();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized void renew() {
    try {
      if (isHeld()) {
        Entries.touch(storage, beat(claim));
      }
    } catch (IOException | RuntimeException e) {
      LoggerFactory.getLogger(Lock.class).warn("The lock could not be renewed this time.", e);
    }
  }

  boolean isHeld() {
    return released.getCount() > 0 && storage.find(claim).isPresent();
  }

  /** Fails unless the lock is still this writer's. */
  void check() {
    if (!isHeld()) {
      throw lost();
    }
  }

  /** Frees the workspace, and removes the folders that were made only to hold the claim. */
  void release() {
    withdraw();
    try {
      ShutdownHookManager.get().removeShutdownHook(hook);
    } catch (IllegalStateException e) {
      LoggerFactory.getLogger(Lock.class).debug("Java is already shutting down.", e);
    }
  }

  /** A claim that cannot be removed lapses, so that failure must not hide the command's outcome. */
  private synchronized void withdraw() {
    released.countDown();
    try {
      Entries.remove(storage, claim);
      Entries.remove(storage, beat(claim));
      for (Location folder : foldersMade) {
        Entries.remove(storage, folder);
      }
    } catch (IOException | UncheckedIOException e) {
      LoggerFactory.getLogger(Lock.class).warn("The lock could not be removed.", e);
    }
  }
}
