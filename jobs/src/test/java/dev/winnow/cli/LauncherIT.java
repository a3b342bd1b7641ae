package dev.winnow.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.winnow.fixture.Fixtures;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LauncherIT {
  private static final Path EXAMPLE = Fixtures.project("conf/examples/aerosol.yaml");

  @TempDir Path folder;

  @Test
  void theExampleGivesTheReadmesFiguresAndKeepsTheTruth() throws Exception {
    Shell usual = new Shell(Files.createDirectory(folder.resolve("my work")), Map.of());
    Outcome two = usual.winnow("run", EXAMPLE, "--master", "local[2]");
    assertThat(two.status()).as(two.err()).isZero();
    assertThat(two.err().lines())
        .filteredOn(line -> !line.matches("(wave 1 \\w+|match|report): .*|Picked up .*"))
        .singleElement()
        .asString()
        .startsWith("warning: wave 1 has an estimated risk");
    assertThat(Files.readString(Fixtures.project("README.md")))
        .contains(
            two.out()
                .lines()
                .filter(line -> line.matches(" +(Risk|NROY|emissions|removal) .*"))
                .toList());
    assertThat(usual.folder().resolve("winnow-out/aerosol/spark.log"))
        .content()
        .contains("SparkContext");
    assertThat(
            usual
                .winnow("predict", EXAMPLE, Fixtures.project("data-samples/aerosol/truth.csv"))
                .rows())
        .hasSize(18)
        .allMatch(row -> row.number("implausibility") <= 3);
    assertThat(withoutSpark(usual, "export", EXAMPLE, "nroy").rows()).isNotEmpty();
  }

  @Test
  @Tag("slow")
  void oneScalarCoreAgreesWithTwoVectorOnes() throws Exception {
    Shell usual = new Shell(Files.createDirectory(folder.resolve("vector")), Map.of());
    Outcome two = usual.winnow("run", EXAMPLE, "--master", "local[2]");
    Shell scalar = new Shell(folder, Map.of("WINNOW_VECTOR", "off"));
    Outcome one = scalar.winnow("run", EXAMPLE, "--master", "local[1]");
    assertThat(one.err()).contains("scalar kernels");
    assertThat(one.out()).isEqualTo(two.out());
    for (String table : List.of("validation", "nroy")) {
      assertThat(withoutSpark(scalar, "export", EXAMPLE, table).out())
          .hasSizeGreaterThan(10_000)
          .isEqualTo(usual.winnow("export", EXAMPLE, table).out());
    }
  }

  private Outcome withoutSpark(Shell shell, Object... arguments) throws Exception {
    Outcome outcome =
        shell.with("JAVA_OPTS", "-Xlog:class+load:file=classes.txt::filecount=0").winnow(arguments);
    assertThat(outcome.status()).as(outcome.err()).isZero();
    assertThat(shell.folder().resolve("classes.txt"))
        .content()
        .contains(Main.class.getName())
        .doesNotContain("org.apache.spark");
    return outcome;
  }

  @Test
  void helpIsAllThatItPrintsAndNeedsNoSpark() throws Exception {
    assertThat(withoutSpark(new Shell(folder, Map.of()), "--help").out())
        .startsWith("Usage: winnow");
  }

  @Test
  void thePackagedJarReadsHdf5AndChecksWithoutSpark() throws Exception {
    Path classes = folder.resolve("classes.txt");
    Outcome outcome =
        new Shell(
                folder,
                Map.of("JAVA_OPTS", "-Xmx64m -Xlog:class+load:file=" + classes.getFileName()))
            .winnow(
                "check",
                Fixtures.project("common/src/test/resources/cases/recent-hdf5/study.yaml"));
    assertThat(outcome.out()).as(outcome.err()).contains("3 found", "2 of 2 will match");
    assertThat(classes).content().contains("io.jhdf").doesNotContain("org.apache.spark");
  }

  @Test
  void theExitStatusTellsBadInput() throws Exception {
    Shell shell = new Shell(folder, Map.of("SPARK_HOME", folder.toString()));
    assertThat(shell.winnow("--version").out()).matches("winnow \\d+\\.\\d+\\.\\d+\n");
    assertThat(shell.winnow("run", "absent.yaml").status()).isEqualTo(2);
    assertThat(shell.winnow("run", EXAMPLE, "--master", "lokal").status()).isEqualTo(2);
    assertThat(folder.resolve("winnow-out")).doesNotExist();
  }

  @Test
  void aClustersMasterGoesThroughSparkSubmit() throws Exception {
    Path submit =
        Fixtures.write(folder.resolve("bin/spark-submit"), "#!/bin/sh", "printf '%s\\n' \"$@\"");
    assertThat(submit.toFile().setExecutable(true)).isTrue();
    Outcome outcome =
        new Shell(folder, Map.of("SPARK_HOME", folder.toString()))
            .winnow("run", "a b.yaml", "--master=yarn");
    assertThat(outcome.out().lines())
        .startsWith("--master", "yarn", "--class", Main.class.getName())
        .contains("spark.executor.defaultJavaOptions=--add-modules=jdk.incubator.vector")
        .endsWith("run", "a b.yaml", "--master=yarn");
  }

  @Test
  @Tag("slow")
  void theEmbeddedSparkListensOnLoopbackOnly() throws Exception {
    assumeTrue(Sockets.canBeListed(), "needs Linux's /proc");
    Shell.Running run =
        new Shell(folder, Map.of()).start("submit-scripts/winnow", "collocate", EXAMPLE);
    Set<InetSocketAddress> seen = new HashSet<>();
    while (!run.process().waitFor(50, TimeUnit.MILLISECONDS)) {
      seen.addAll(Sockets.listening(run.process()));
    }
    assertThat(run.outcome().status()).as(run.log()).isZero();
    assertThat(seen).hasSize(2).allMatch(socket -> socket.getAddress().isLoopbackAddress());
  }

  @Test
  void theJarHoldsNothingThatSparkOrHadoopShips() throws Exception {
    Set<String> own = classesIn(Fixtures.project("jobs/target/winnow.jar").toString());
    assertThat(own)
        .contains("dev/winnow/cli/Main.class")
        .allMatch(
            name ->
                name.matches(
                    "(dev/winnow|colorspace|com/scalableminds|icc|io/jhdf|jj2000|org/itadaki|picocli"
                        + "|thredds|ucar|uk/ac/rdg)/.*"));
    String spark = Files.readString(Fixtures.project("jobs/target/spark-classpath.txt"));
    for (String jar : spark.split(":", -1)) {
      assertThat(classesIn(jar).stream().filter(own::contains)).as(jar).isEmpty();
    }
  }

  private static Set<String> classesIn(String jar) throws IOException {
    try (ZipFile zip = new ZipFile(jar)) {
      return zip.stream()
          .map(ZipEntry::getName)
          .filter(name -> name.endsWith(".class"))
          .collect(Collectors.toSet());
    }
  }

  @Test
  @Tag("slow")
  void theScreeningBenchmarkAgreesWithItsPeer() throws Exception {
    boolean installed =
        Files.exists(Path.of("/usr/lib/python3/dist-packages/sklearn"))
            && Files.exists(Path.of("/usr/lib/python3/dist-packages/pandas"));
    assumeTrue(installed || System.getenv("CI") != null, "needs the Python packages of .ci/run");
    Outcome outcome =
        new Shell(folder, Map.of())
            .run("benchmarks/screen.py", EXAMPLE, "--candidates", "1e5", "--sample", "2e4");
    assertThat(outcome.status()).as(outcome.err()).isZero();
    assertThat(outcome.out()).containsPattern("Ratio: \\d");
  }
}
