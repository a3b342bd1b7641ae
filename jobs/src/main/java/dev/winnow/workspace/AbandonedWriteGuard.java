package dev.winnow.workspace;

import dev.winnow.base.Location;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;

/**
 * Stops tasks from writing to a stage that has been abandoned. Spark reports a failed job while its
 * other tasks still run. This stops those in this process from writing after their command has
 * ended. Those elsewhere can only add to a folder that nothing reads.
 */
final class AbandonedWriteGuard {
  private static final long PATIENCE = TimeUnit.SECONDS.toNanos(5);
  private static final Set<Location> ABANDONED = new HashSet<>();
  private static final List<Location> WRITING = new ArrayList<>();

  private AbandonedWriteGuard() {}

  /** Writes into a stage's folder, unless it has been abandoned. */
  static void write(Location folder, WholeFile.Action write) throws IOException {
    enter(folder);
    try {
      write.run();
    } finally {
      leave(folder);
    }
  }

  private static synchronized void enter(Location folder) {
    if (ABANDONED.contains(folder)) {
      throw new CancellationException("the stage has failed");
    }
    WRITING.add(folder);
  }

  private static synchronized void leave(Location folder) {
    WRITING.remove(folder);
    AbandonedWriteGuard.class.notifyAll();
  }

  /** Refuses further writes into a folder, and waits a little for those under way. */
  static synchronized void abandon(Location folder) {
    ABANDONED.add(folder);
    long deadline = System.nanoTime() + PATIENCE;
    try {
      while (WRITING.contains(folder) && deadline - System.nanoTime() > 0) {
        TimeUnit.NANOSECONDS.timedWait(AbandonedWriteGuard.class, deadline - System.nanoTime());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
