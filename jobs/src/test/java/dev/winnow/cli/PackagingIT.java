package dev.winnow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.fixture.Fixtures;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The two ways in which a user gets Winnow, each in a folder whose path has a space. */
class PackagingIT {
  private static final String ENV = "/usr/bin/env";

  @TempDir Path folder;
  private Path installed;
  private Shell work;

  @BeforeEach
  void makeFolders() throws Exception {
    Cluster.requireProfile();
    installed = Files.createDirectory(folder.resolve("my tools"));
    work = new Shell(Files.createDirectory(folder.resolve("my work")), Map.of());
  }

  private static Outcome succeeded(Outcome outcome) {
    assertThat(outcome.status()).as(outcome.err()).isZero();
    return outcome;
  }

  private Outcome runsTheMainJob(Shell shell, Path launcher, Path home) throws Exception {
    Outcome outcome =
        succeeded(
            shell.run(launcher.toString(), "run", home.resolve("conf/examples/aerosol.yaml")));
    assertThat(outcome.out()).contains("1,625 of 1,000,000 candidates");
    assertThat(outcome.err()).doesNotContain("scalar kernels");
    assertThat(shell.folder().resolve("winnow-out/aerosol/report.html")).isNotEmptyFile();
    return outcome;
  }

  @Test
  void theArchiveNeedsOnlyJava() throws Exception {
    String name = System.getProperty("winnow.archive");
    Path archive = Path.of(System.getProperty("winnow.target"), name + ".tar.gz");
    succeeded(work.run(ENV, "tar", "-xzf", archive, "-C", installed));
    Path home = installed.resolve(name);
    assertThat(home.resolve("LICENSE")).isNotEmptyFile();
    assertThat(home.resolve("docs/guides/clusters.md")).isNotEmptyFile();

    Path link =
        Files.createSymbolicLink(folder.resolve("w"), home.resolve("submit-scripts/winnow"));
    Shell logged = work.with("JAVA_OPTS", "-Xlog:class+load:file=classes.txt");
    assertThat(runsTheMainJob(logged, link, home).err()).doesNotContain("Building");
    try (var lines = Files.lines(work.folder().resolve("classes.txt"))) {
      assertThat(lines.filter(line -> line.contains("source: file:")))
          .isNotEmpty()
          .allMatch(line -> line.contains("/" + name + "/lib/"));
    }
    assertThat(
            succeeded(
                    work.run(home + "/submit-scripts/yarn", "--print-command", "run", "study.yaml"))
                .out())
        .contains("'" + home + "/lib/winnow.jar' run study.yaml");

    Fixtures.write(folder.resolve("spark/jars/spark-core_2.12-3.5.1.jar"));
    Outcome mismatch =
        work.with("SPARK_HOME", folder.resolve("spark"))
            .run(home + "/submit-scripts/yarn", "--print-command", "run", "study.yaml");
    assertThat(mismatch.err()).contains("the cluster has Spark 3.5");
    assertThat(mismatch.status()).isEqualTo(2);
  }

  @Test
  void aCloneBuildsItselfButNoArchive() throws Exception {
    Path home = installed.resolve("winnow");
    String url = "file://" + Fixtures.project("").normalize();
    succeeded(work.run(ENV, "git", "clone", "--quiet", "--depth=1", url, home));
    assertThat(runsTheMainJob(work, home.resolve("submit-scripts/winnow"), home).err())
        .contains("Building Winnow");
    assertThat(home.resolve("jobs/target")).isDirectoryNotContaining("glob:**.tar.gz");
  }
}
