package dev.winnow.workspace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.fixture.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LockTest {
  private static final Storage STORAGE = new Storage();
  private static final LockHolder SELF = LockHolder.self();

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  private Lock take(Duration lease) {
    return Lock.take(STORAGE, Fixtures.location(folder), lease, warnings::add);
  }

  private Path claim(String machine, long pid, long started) throws IOException {
    return Files.createFile(
        folder.resolve(
            new LockHolder(SELF.user(), "node7", machine, pid, started, "1").fileName()));
  }

  private static void age(Path file, Duration by) throws IOException {
    Files.setLastModifiedTime(file, FileTime.from(Instant.now().minus(by)));
  }

  @Test
  void aWriterElsewhereKeepsItWhileItShowsSignsOfLife() throws IOException {
    Path claim = claim("other", 4242, 1);
    Files.setLastModifiedTime(claim, FileTime.from(Instant.parse("2020-01-02T03:04:05Z")));
    Path beat = Files.createFile(Path.of(claim + ".alive"));
    age(beat, Lock.LEASE.minusSeconds(30));
    assertThatThrownBy(() -> take(Lock.LEASE))
        .hasMessageContainingAll(
            "on node7, process 4242, since 2020-01-02T03:04:05Z", "lapses in", claim.toString());
    assertThat(folder.toFile().list()).hasSize(2);

    age(beat, Lock.LEASE.plusSeconds(1));
    take(Lock.LEASE).release();
    assertThat(warnings).singleElement().asString().contains("dead writer", "4242");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aWriterHereLosesItAtOnceWhenItEndsOrItsPidIsAnothers() throws Exception {
    Process process = new ProcessBuilder("sleep", "60").start();
    try {
      claim(SELF.machine(), process.pid(), 0);
      assertThatThrownBy(() -> take(Lock.LEASE)).hasMessageContaining("process " + process.pid());
    } finally {
      process.destroyForcibly().waitFor();
    }
    claim(SELF.machine(), SELF.pid(), SELF.started() - 1);
    take(Lock.LEASE).release();
    assertThat(warnings).hasSize(2);
  }

  @Test
  void aLiveWriterOutlastsItsLease() throws InterruptedException {
    Duration lease = Duration.ofMillis(1500);
    Lock lock = take(lease);
    Thread.sleep(lease.toMillis() + 100);
    assertThatThrownBy(() -> take(lease)).hasMessageContaining("another writer");
    lock.check();
    lock.release();
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void ofWritersThatStartTogetherNoTwoGetIt() throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(4);
    CyclicBarrier together = new CyclicBarrier(4);
    Callable<List<Lock>> writer =
        () -> {
          together.await();
          try {
            return List.of(Lock.take(STORAGE, Fixtures.location(folder), Lock.LEASE, seen -> {}));
          } catch (WorkspaceException e) {
            return List.of();
          }
        };
    int won = 0;
    for (int round = 0; round < 4; round++) {
      claim(SELF.machine(), SELF.pid(), SELF.started() - 1 - round);
      List<Lock> locks = new ArrayList<>();
      for (Future<List<Lock>> one : threads.invokeAll(List.of(writer, writer, writer, writer))) {
        locks.addAll(one.get());
      }
      assertThat(locks).hasSizeLessThan(2);
      won += locks.size();
      locks.forEach(Lock::release);
    }
    threads.shutdown();
    assertThat(won).isPositive();
  }

  @Test
  void aLostLockStopsEveryWriteAndLeavesTheNewWriterAlone() throws IOException {
    Location root = Fixtures.location(folder);
    try (Workspace second = new Workspace(STORAGE, root)) {
      try (Workspace first = new Workspace(STORAGE, root)) {
        first.lock(warnings::add);
        try (Stream<Path> claims = Files.list(folder)) {
          age(claims.findFirst().orElseThrow(), Lock.LEASE.plusSeconds(1));
        }
        second.lock(warnings::add);
        assertThatThrownBy(() -> first.put(Workspace.REPORT, out -> out.write(1)))
            .hasMessageContaining("lost its lock");
        assertThatThrownBy(() -> first.begin("wave-1/train", "0"))
            .hasMessageContaining("lost its lock");
      }
      second.checkLock();
    }
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void itLeavesNoFolderAndRefusesAPlaceThatCannotBeOne() throws IOException {
    Lock.take(STORAGE, Fixtures.location(folder.resolve("a/b")), Lock.LEASE, warnings::add)
        .release();
    assertThat(folder).isEmptyDirectory();
    Location underFile = Fixtures.location(Files.createFile(folder.resolve("a")).resolve("b"));
    assertThatThrownBy(() -> Lock.take(STORAGE, underFile, Lock.LEASE, warnings::add))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("cannot be written");
  }
}
