package dev.winnow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.fixture.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The launcher's archive of classes, mostly in an install with a stand-in for Java. */
class ClassSharingIT {
  private static final String USES = "-XX:SharedArchiveFile=";
  private static final String LISTS = "-XX:DumpLoadedClassList=";
  private static final String JAVA =
      """
      #!/usr/bin/env bash
      [[ $1 == -fullversion ]] && echo "openjdk full version \\"${BUILD:-17.0.1}\\"" && exit
      if [[ $* == *-Xshare:dump* ]]; then
        echo dump >>"$JAVA_HOME/dumps"
        echo noise && echo noise >&2 && cp classes classes.jsa && exit "${DUMP_STATUS:-0}"
      fi
      for word; do
        [[ $word == -XX:DumpLoadedClassList=* && ${*: -1} == run ]] &&
          echo org/apache/spark/scheduler/ResultTask >"${word#*=}"
      done
      echo "$*" && exit 2
      """;

  @TempDir Path folder;
  private Path home;
  private Path cache;
  private Shell shell;

  @BeforeEach
  void install() throws Exception {
    home = Files.createDirectory(folder.resolve("my tools"));
    cache = folder.resolve("my cache");
    shell = new Shell(folder, Map.of("JAVA_HOME", folder.toString())).with("WINNOW_CACHE", cache);
    shell.run(
        "/usr/bin/env",
        "cp",
        "-R",
        Fixtures.project("submit-scripts"),
        Fixtures.project("conf"),
        home);
    Fixtures.write(home.resolve("lib/winnow.jar"));
    Fixtures.write(home.resolve("lib/spark/spark-core_2.13-4.1.4.jar"));
    assertThat(Fixtures.write(folder.resolve("bin/java"), JAVA).toFile().setExecutable(true))
        .isTrue();
  }

  private Shell.Running start(Shell shell, String verb) throws IOException {
    return shell.start(home + "/submit-scripts/winnow", verb);
  }

  /** Returns the arguments that Java got. */
  private String finish(Shell.Running run) throws Exception {
    Outcome outcome = run.outcome();
    awaitArchiving();
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(run.err()).isEmptyFile();
    assertThat(run.out()).content().hasLineCount(1);
    return outcome.out();
  }

  private String launch(Shell shell, String verb) throws Exception {
    return finish(start(shell, verb));
  }

  private void awaitArchiving() throws Exception {
    for (int poll = 0; !cached("/list\\.").isEmpty(); poll++) {
      assertThat(poll).as("archiving ends").isLessThan(6_000);
      Thread.sleep(50);
    }
  }

  private List<Path> cached(String pattern) throws IOException {
    try (Stream<Path> files = Files.isDirectory(cache) ? Files.list(cache) : Stream.empty()) {
      return files.filter(file -> file.toString().matches(".*" + pattern + "[^/]*")).toList();
    }
  }

  @Test
  void commandsThatRunTasksTogetherMakeOneArchive() throws Exception {
    assertThat(launch(shell, "check")).contains(LISTS);
    assertThat(cache).isEmptyDirectory();

    List<Shell.Running> runs = new ArrayList<>();
    for (int run = 0; run < 3; run++) {
      runs.add(start(shell, "run"));
    }
    for (Shell.Running run : runs) {
      finish(run);
    }
    assertThat(folder.resolve("dumps")).hasContent("dump");
    assertThat(launch(shell.with("WINNOW_CLASSPATH", "more.jar"), "run"))
        .contains(USES, "more.jar")
        .doesNotContain(LISTS);
  }

  @Test
  void anArchiveIsOnlyForWhatItWasMadeFrom() throws Exception {
    launch(shell, "run");
    assertThat(launch(shell.with("BUILD", "17.0.2"), "check")).doesNotContain(USES);
    assertThat(launch(shell.with("JAVA_OPTS", "-Xmx40g"), "check")).doesNotContain(USES);
    assertThat(launch(shell.with("JAVA_OPTS", "-javaagent:a.jar"), "run"))
        .doesNotContain(USES, LISTS);
    assertThat(launch(shell, "--help")).doesNotContain(USES, LISTS);
    assertThat(launch(shell.with("WINNOW_CACHE", "off"), "run")).doesNotContain(USES, LISTS);

    for (int old = 1; old <= 4; old++) {
      Path archive = Fixtures.write(cache.resolve(old + "-0.jsa"));
      Files.setLastModifiedTime(archive, FileTime.fromMillis(old * 1000L));
    }
    Files.setLastModifiedTime(home.resolve("lib/winnow.jar"), FileTime.fromMillis(0));
    assertThat(launch(shell, "run")).doesNotContain(USES);
    assertThat(cached("\\.jsa")).hasSize(4).doesNotContain(cache.resolve("2-0.jsa"));
  }

  @Test
  void aFailureIsNeitherUsedNorRepeated() throws Exception {
    launch(shell.with("DUMP_STATUS", 1), "run");
    assertThat(launch(shell, "run")).doesNotContain(USES);
    assertThat(folder.resolve("dumps")).hasContent("dump");
  }

  @Test
  void aFolderThatCannotBeMadeOrTrustedIsPassedOver() throws Exception {
    assertThat(launch(shell.with("WINNOW_CACHE", folder.resolve("bin/java/cache")), "run"))
        .doesNotContain(USES, LISTS);
    Files.setPosixFilePermissions(
        Files.createDirectory(cache), PosixFilePermissions.fromString("rwxrwxrwx"));
    assertThat(launch(shell, "run")).doesNotContain(USES, LISTS);
  }

  @Test
  @Tag("slow")
  void javaMapsTheArchiveAndSaysNothingOfADamagedOne() throws Exception {
    Shell real = new Shell(folder, Map.of()).with("WINNOW_CACHE", cache);
    Path study = Fixtures.project("conf/examples/aerosol.yaml");
    assertThat(real.winnow("collocate", study).status()).isZero();
    awaitArchiving();

    Outcome shared =
        real.with("JAVA_OPTS", "-Xlog:class+load:file=classes.txt")
            .with("WINNOW_CLASSPATH", home)
            .winnow("check", study);
    assertThat(shared).isEqualTo(real.with("WINNOW_CACHE", "off").winnow("check", study));
    assertThat(folder.resolve("classes.txt"))
        .content()
        .contains(Main.class.getName() + " source: shared objects file");

    Path archive = cached("\\.jsa").get(0);
    byte[] bytes = Files.readAllBytes(archive);
    bytes[bytes.length / 2] ^= 1;
    Files.delete(archive);
    Files.write(archive, bytes);
    assertThat(real.winnow("check", study)).isEqualTo(shared);
  }
}
