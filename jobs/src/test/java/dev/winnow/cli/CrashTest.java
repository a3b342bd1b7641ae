package dev.winnow.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Kills, failing writes and full disks, on a fresh workspace and over an earlier result that
 * differs in every stage. A few run by default, and all with {@code -Dwinnow.crashes=all}.
 */
class CrashTest {
  private static final boolean ALL = "all".equals(System.getProperty("winnow.crashes"));
  private static final int MOMENTS = 20;
  private static final int KILLED = 128 + 9;
  private static final String LOCAL = "file";
  private static final String EARLIER = "observations.stations.variable=1.1 * v";
  private static final List<String> TABLES =
      List.of("collocated", "metrics", "targets", "validation", "scores", "nroy", "diagnosis");

  @TempDir static Path folder;
  private static Project earlier;
  private static Answer before;
  private static Answer after;
  private static int filesWhenFresh;
  private static int filesOverEarlier;

  private record Answer(List<String> tables, String design) {
    static Answer of(Project project) throws IOException {
      return new Answer(
          exports(project), Files.readString(project.workspace().resolve("next-design.csv")));
    }
  }

  @BeforeAll
  static void runUndisturbed() throws Exception {
    earlier = Toy.gridded(folder, "m: {of: stations, by: site, error: 0.2}");
    earlier.run("run", "--set", EARLIER);
    before = Answer.of(earlier);
    Project fresh = project(false);
    filesWhenFresh = filesWrittenByRun(fresh);
    after = Answer.of(fresh);
    filesOverEarlier = filesWrittenByRun(project(true));
    assertThat(after.design()).isNotEqualTo(before.design());
  }

  @AfterEach
  void mend() {
    MockStore.mend();
  }

  private static Project project(boolean overEarlier) throws IOException {
    Path workspace = Files.createTempDirectory(folder, "case").resolve("results");
    return new Project(
        earlier.study(), overEarlier ? Tree.copy(earlier.workspace(), workspace) : workspace);
  }

  private static List<String> exports(Project project) {
    return TABLES.stream().map(table -> project.run("export", table).out()).toList();
  }

  private static int filesWrittenByRun(Project project) throws IOException {
    Set<String> old = versions(project.workspace().toFile());
    project.run("run");
    Set<String> written = versions(project.workspace().toFile());
    written.removeAll(old);
    return written.size();
  }

  /** Returns each whole file with its time of change. Files may come and go meanwhile. */
  private static Set<String> versions(File under) {
    Set<String> versions = new HashSet<>();
    File[] entries = under.listFiles((parent, name) -> !name.matches("_lock.*|.*\\.tmp"));
    for (File entry : entries == null ? new File[0] : entries) {
      long changed = entry.lastModified();
      if (entry.isDirectory()) {
        versions.addAll(versions(entry));
      } else if (changed > 0) {
        versions.add(entry + " " + changed);
      }
    }
    return versions;
  }

  /** A reader sees all of one result, with no other's report or design; then a rerun mends it. */
  private static void assertWholeThenMended(Project project, boolean overEarlier, String scheme)
      throws IOException {
    Path design = project.workspace().resolve("next-design.csv");
    if (overEarlier || Files.exists(project.workspace().resolve("summary.json"))) {
      List<String> seen = exports(project);
      Answer answer = overEarlier && seen.equals(before.tables()) ? before : after;
      assertThat(seen).isEqualTo(answer.tables());
      if (Files.exists(design)) {
        assertThat(design).hasContent(answer.design());
      }
      if (Files.exists(report(project))) {
        assertReportIsOfSummary(project);
      }
    } else {
      project.refuses(List.of("export", "nroy"), "no results");
      assertThat(design).doesNotExist();
      assertThat(report(project)).doesNotExist();
    }
    MockStore.mend();
    for (String verb : List.of("run", "clean")) {
      Outcome outcome = on(scheme, verb, project);
      assertThat(outcome.status()).as(outcome.err()).isZero();
    }
    assertThat(Answer.of(project)).isEqualTo(after);
    assertReportIsOfSummary(project);
    assertThat(Tree.files(project.workspace()))
        .noneMatch(file -> file.matches("_lock.*|(?!designs/|history/).*\\.tmp"));
  }

  private static Path report(Project project) {
    return project.workspace().resolve("report.html");
  }

  private static void assertReportIsOfSummary(Project project) throws IOException {
    String match = project.wave(1).at("/stages/match/folder").asText();
    String page = Files.readString(report(project));
    assertThat(page.contains(match.substring(match.indexOf('/') + 1))).isTrue();
    assertThat(page.strip().endsWith("</html>")).isTrue();
  }

  static Stream<Arguments> moments() {
    return ALL
        ? IntStream.range(0, 2 * MOMENTS).mapToObj(i -> Arguments.of(i / 2, i % 2 == 1))
        : Stream.of(Arguments.of(7, false), Arguments.of(MOMENTS - 1, true));
  }

  /** A moment lies in its own twentieth of the files that a run writes, however fast it runs. */
  @ParameterizedTest
  @Tag("slow")
  @MethodSource("moments")
  void theDriverIsKilled(int moment, boolean overEarlier) throws Exception {
    SplittableRandom random = new SplittableRandom(moment);
    int total = overEarlier ? filesOverEarlier : filesWhenFresh;
    int files = 1 + (int) (total * (moment + random.nextDouble()) / MOMENTS);
    Project project = project(overEarlier);
    Set<String> seen = versions(project.workspace().toFile());
    int goal = seen.size() + files;
    try (Driver driver =
        Driver.start(
            folder, List.of(), "run", project.study(), "--workspace", project.workspace())) {
      long deadline = System.nanoTime() + 300_000_000_000L;
      while (seen.size() < goal && driver.process().isAlive() && System.nanoTime() < deadline) {
        Thread.sleep(3);
        seen.addAll(versions(project.workspace().toFile()));
      }
      Thread.sleep(random.nextInt(15));
      driver.process().destroyForcibly();
      Outcome killed = driver.outcome();
      assertThat(killed.status()).as(killed.err()).isEqualTo(KILLED);
      assertThat(seen.size()).isGreaterThanOrEqualTo(goal);
      System.out.printf(
          "Killed at file %d of %d, after %s%n",
          files, total, killed.err().lines().reduce("the start", (one, next) -> next));
    }
    assertThat(Tree.files(project.workspace())).anyMatch(file -> file.startsWith("_lock"));
    assertWholeThenMended(project, overEarlier, LOCAL);
  }

  /** The writes are counted from the lock's, or if negative back from the report's. */
  static Stream<Arguments> writes() {
    if (!ALL) {
      return Stream.of(
          Arguments.of(MockStore.FILES, 5, false), Arguments.of(MockStore.OBJECTS, -3, true));
    }
    List<Arguments> all = new ArrayList<>();
    for (int n = 1; n <= filesOverEarlier + 1; n++) {
      all.add(Arguments.of(n % 2 == 0 ? MockStore.FILES : MockStore.OBJECTS, n, true));
      if (n <= filesWhenFresh + 1) {
        all.add(Arguments.of(n % 2 == 0 ? MockStore.OBJECTS : MockStore.FILES, n, false));
      }
    }
    return all.stream();
  }

  private static Outcome on(String scheme, String verb, Project project) {
    Path local = project.workspace();
    String workspace = scheme.equals(LOCAL) ? local.toString() : MockStore.uri(scheme, local);
    return Project.command(verb, project.study().toString(), "--workspace", workspace);
  }

  private static void assertExplained(Outcome outcome, String remedy) {
    assertThat(outcome.status()).as(outcome.err()).isOne();
    assertThat(outcome.err())
        .containsOnlyOnce("error: ")
        .contains("could not be written", remedy, "run the command again")
        .doesNotContain("Exception", "\tat ", "--workspace");
  }

  @ParameterizedTest
  @MethodSource("writes")
  void aWriteFails(String scheme, int n, boolean overEarlier) throws IOException {
    Project project = project(overEarlier);
    MockStore.WRITES_LEFT.set(n > 0 ? n : filesOverEarlier + 1 + n);
    assertExplained(on(scheme, "run", project), "Check that the file system");
    assertWholeThenMended(project, overEarlier, scheme);
  }

  static IntStream kilobytes() {
    return ALL ? IntStream.of(0, 1, 3, 6, 10, 15, 20, 30, 45, 70, 100, 200) : IntStream.of(15);
  }

  @ParameterizedTest
  @MethodSource("kilobytes")
  void theDiskFills(int kilobytes) throws IOException {
    Project project = project(true);
    MockStore.BYTES_LEFT.set(1000L * kilobytes);
    assertExplained(on(MockStore.FILES, "run", project), "Free some space");
    assertWholeThenMended(project, true, MockStore.FILES);
  }

  @Test
  void aDiskThatFillsWhileMembersRunFailsNoneOfThem(@TempDir Path own) throws IOException {
    Project project =
        Toy.study(
            own,
            Toy.PARAMETERS,
            "metrics: {x: {target: 0.5, error: 0.05}}",
            "simulator: {class: 'dev.winnow.cli.LoopTest$Identity'}");
    MockStore.BYTES_LEFT.set(3000);
    assertExplained(on(MockStore.FILES, "simulate", project), "Free some space");
    MockStore.mend();
    assertThat(on(MockStore.FILES, "simulate", project).out())
        .contains("20 of 20 members finished");
  }

  /** The disk is mounted in a namespace of the driver's own, and copied out when that ends. */
  @Test
  void aRealDiskFillsAndCleanStillWorksOnIt() throws Exception {
    assumeTrue(ALL, "runs with -Dwinnow.crashes=all");
    Path disk = Files.createTempDirectory(folder, "disk");
    String mount = "mount -t tmpfs -o size=2m none '" + disk + "'";
    assumeTrue(
        new ProcessBuilder("sh", "-c", "unshare -rm " + mount).start().waitFor() == 0,
        "needs Linux, and leave to make a mount namespace");
    Project project = project(false);
    String script =
        String.join(
            "\n",
            mount + " && cp -a '" + earlier.workspace() + "' '" + disk + "/results' || exit 9",
            "cat /dev/zero > '" + disk + "/filler' 2> /dev/null",
            "truncate -s -40K '" + disk + "/filler'",
            "\"$@\"; status=$?",
            "cp -a '" + disk + "/results' '" + project.workspace() + "'",
            "cat /dev/zero >> '" + disk + "/filler' 2> /dev/null",
            "for word; do shift; [ \"$word\" = run ] && word=clean; set -- \"$@\" \"$word\"; done",
            "\"$@\" && exit $status");
    try (Driver driver =
        Driver.start(
            folder,
            List.of("unshare", "-rm", "sh", "-c", script, "sh"),
            "run",
            project.study(),
            "--workspace",
            disk.resolve("results"))) {
      Outcome outcome = driver.outcome();
      assertExplained(outcome, "Free some space");
      assertThat(outcome.out()).contains("unfinished", "Freed");
    }
    assertWholeThenMended(project, true, LOCAL);
  }
}
