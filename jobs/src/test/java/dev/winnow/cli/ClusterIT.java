package dev.winnow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.base.StoredFile;
import dev.winnow.fixture.Fixtures;
import dev.winnow.fixture.Sketch;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged jar, through the submit scripts and SparkSubmit, on real servers. */
class ClusterIT {
  private static final String STUDY = "/winnow/conf/examples/aerosol.yaml";
  private static final Path EXAMPLE = Fixtures.project("conf/examples/aerosol.yaml");
  private static final String STANDALONE = "submit-scripts/standalone";

  /** This leads somewhere else in each process, as a path on each node's own disk does. */
  private static final String OWN_DISK = "/proc/self/cwd/";

  @TempDir static Path servers;
  private static Cluster cluster;
  private static List<String> embedded;

  @TempDir Path folder;
  private Shell shell;

  @BeforeAll
  static void start() throws Exception {
    Cluster.requireProfile();
    cluster = new Cluster(servers);
    cluster.start();
    cluster.upload(EXAMPLE, STUDY);
    cluster.upload(Fixtures.project("data-samples/aerosol"), "/winnow/data-samples/aerosol");
    succeeded(new Shell(servers, Map.of()).winnow("run", EXAMPLE));
    embedded = answer(EXAMPLE.toString(), servers.resolve("winnow-out/aerosol").toString());
  }

  @AfterAll
  static void stop() {
    if (cluster != null) {
      cluster.close();
    }
  }

  @BeforeEach
  void openShell() {
    shell = cluster.shell(folder);
  }

  private static Outcome succeeded(Outcome outcome) {
    assertThat(outcome.status()).as(outcome.err()).isZero();
    return outcome;
  }

  /** Returns every number of the main tables, exactly. */
  private static List<String> answer(String study, String workspace) {
    List<String> tables = new ArrayList<>();
    for (String table : List.of("collocated", "validation", "nroy")) {
      tables.add(
          succeeded(Project.command("export", study, table, "--workspace", workspace)).out());
    }
    assertThat(tables).allMatch(table -> table.length() > 10_000);
    return tables;
  }

  private static void hasEmbeddedAnswer(String workspace) {
    assertThat(answer(EXAMPLE.toString(), workspace).equals(embedded))
        .as("the tables equal the embedded run's")
        .isTrue();
  }

  private static String read(String uri) throws Exception {
    try (var in = new Storage().open(Location.of(uri))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  /**
   * Waits for a command, and checks meanwhile that nothing of the test's listens beyond loopback.
   */
  private static Outcome watched(Shell.Running run) throws Exception {
    Set<InetSocketAddress> seen = new HashSet<>();
    for (int second = 0; second < 300 && !run.process().waitFor(1, TimeUnit.SECONDS); second++) {
      seen.addAll(cluster.listening());
      seen.addAll(Sockets.listening(run.process()));
    }
    assertThat(seen).isNotEmpty().allMatch(socket -> socket.getAddress().isLoopbackAddress());
    return run.outcome();
  }

  private Shell.Running inClusterMode(String... arguments) throws Exception {
    List<String> all = new ArrayList<>(List.of("--master", cluster.master()));
    all.addAll(List.of("--deploy-mode", "cluster"));
    all.addAll(List.of(arguments));
    return shell.start(STANDALONE, all.toArray());
  }

  @Test
  void twoWorkersGiveTheEmbeddedAnswerWithSettingsThatOnlyTheDriverHas() throws Exception {
    Outcome outcome =
        watched(
            shell
                .with("HADOOP_CONF_DIR", cluster.hadoopSettings())
                .start(
                    "submit-scripts/winnow",
                    "run",
                    "hdfs://" + STUDY,
                    "--workspace=hdfs:///client",
                    "--master=" + cluster.master()));
    assertThat(succeeded(outcome).out()).contains("1,625 of 1,000,000");
    assertThat(outcome.err()).doesNotContain("scalar kernels", " INFO ");
    hasEmbeddedAnswer(cluster.hdfs("/client"));
    assertThat(read(cluster.hdfs("/client/spark.log"))).contains("(executor 0)", "(executor 1)");
    assertThat(read(cluster.hdfs("/client/report.html"))).contains("</html>");
    assertThat(folder).isDirectoryNotContaining("glob:**/winnow*");
  }

  @Test
  void killedExecutorsChangeNothing() throws Exception {
    String workspace = cluster.hdfs("/killed");
    Shell.Running run =
        shell.start(
            STANDALONE,
            "--master",
            cluster.master(),
            "run",
            cluster.hdfs(STUDY),
            "--workspace",
            workspace);
    for (String after : List.of("", "reduce: done")) {
      while (!(run.log().contains(after) && cluster.killBusyExecutor())) {
        assertThat(run.process().waitFor(20, TimeUnit.MILLISECONDS)).as(run::log).isFalse();
      }
    }
    succeeded(run.outcome());
    // Spark words the loss of a task otherwise if it had not yet heard that the task had started.
    assertThat(read(workspace + "/spark.log"))
        .containsAnyOf("ExecutorLostFailure", "while it was being computed, its executor exited");
    hasEmbeddedAnswer(workspace);
  }

  @Test
  @Tag("exhaustive")
  void aDriverOnAWorkerGivesTheEmbeddedAnswer() throws Exception {
    String workspace = cluster.hdfs("/standalone");
    succeeded(watched(inClusterMode("run", cluster.hdfs(STUDY), "--workspace", workspace)));
    hasEmbeddedAnswer(workspace);
    assertThat(cluster.driverLogs("stdout")).contains("1,625 of 1,000,000");
    assertThat(cluster.driverLogs("stderr")).doesNotContain("scalar kernels");
  }

  @Test
  @Tag("exhaustive")
  void aDriverOnAWorkerRefusesToLoseItsResultsAndTheScriptFails() throws Exception {
    Outcome outcome = inClusterMode("run", cluster.hdfs(STUDY)).outcome();
    assertThat(outcome.status()).as(outcome.err()).isEqualTo(1);
    assertThat(cluster.driverLogs("stderr")).contains("scratch folder", "Give --workspace");
  }

  @Test
  @Tag("exhaustive")
  void yarnGivesTheEmbeddedAnswerAndTellsSuccessFromFailure() throws Exception {
    String workspace = cluster.hdfs("/yarn");
    succeeded(watched(onYarn(cluster.hdfs(STUDY), workspace)));
    hasEmbeddedAnswer(workspace);
    // Nothing is left to do, so Winnow itself has no use for Spark.
    succeeded(onYarn(cluster.hdfs(STUDY), workspace).outcome());

    Outcome outcome = onYarn(cluster.hdfs("/absent.yaml"), workspace).outcome();
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err()).contains("Winnow ended with status 2");
  }

  private Shell.Running onYarn(String study, String workspace) throws Exception {
    return shell
        .with("HADOOP_CONF_DIR", cluster.hadoopSettings())
        .start(
            "submit-scripts/yarn",
            "--deploy-mode=cluster",
            "--executors=1",
            "run",
            study,
            "--workspace",
            workspace);
  }

  @Test
  @Tag("exhaustive")
  void theSlurmScriptStartsSparkOnAMountedWorkspaceAndStopsIt() throws Exception {
    // One node, which is this one: srun has only to start its command.
    cluster.script("srun", "while [[ $1 != */spark-class ]]; do shift; done", "exec \"$@\"");
    Shell.Running run =
        shell
            .with("SLURM_JOB_ID", 7)
            .with("SLURM_CPUS_PER_TASK", 2)
            .with("SLURM_MEM_PER_NODE", 5000)
            .start("submit-scripts/slurm", "run", EXAMPLE);
    run.await("(collocate: done)");
    List<ProcessHandle> family =
        run.process()
            .descendants()
            .filter(one -> one.info().command().orElse("").endsWith("/java"))
            .toList();
    succeeded(watched(run));
    hasEmbeddedAnswer(folder.resolve("winnow-out/aerosol").toString());
    assertThat(family).hasSizeGreaterThanOrEqualTo(4).noneMatch(ProcessHandle::isAlive);
    assertThat(folder.resolve("winnow-out/aerosol/spark.log"))
        .content()
        .contains("authentication enabled");
    assertThat(folder.resolve("winnow-out")).isDirectoryNotContaining("glob:**.tmp");
  }

  @Test
  void aWorkspaceThatExecutorsCannotSeeIsRefused() throws Exception {
    Outcome outcome =
        shell.winnow(
            "run",
            cluster.hdfs(STUDY),
            "--workspace",
            OWN_DISK + "out",
            "--master",
            cluster.master());
    assertThat(outcome.err()).contains("an executor cannot see the workspace", "every node mounts");
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(folder.resolve("out")).doesNotExist();
    assertThat(folder).isDirectoryNotContaining("glob:**.tmp");
  }

  @Test
  @Tag("exhaustive")
  void membersThatExecutorsCannotSeeAreRefusedAndNotDropped() throws Exception {
    Files.createSymbolicLink(
        folder.resolve("members"), Fixtures.project("data-samples/aerosol/members"));
    Outcome outcome =
        shell.winnow(
            "run",
            cluster.hdfs(STUDY),
            "--set=waves.1.output=" + OWN_DISK + "members/run_{member}.nc",
            "--workspace=" + cluster.hdfs("/unseen"),
            "--master=" + cluster.master());
    assertThat(outcome.err()).contains(".nc: an executor cannot see this file");
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(new Storage().find(Location.of(cluster.hdfs("/unseen")))).isEmpty();
  }

  @Test
  void anEmbeddedRunReadsLittleOfALargeMemberOnHdfs() throws Exception {
    Path big = folder.resolve("big");
    StoredFile member =
        new Sketch(big.resolve("run_1.nc"))
            .axis("time", "days since 2000-01-01", steps(200, 0))
            .axis("lat", "degrees_north", steps(180, -89.5))
            .axis("lon", "degrees_east", steps(360, 0.5))
            .variable("v", "time lat lon", at -> at[0] + at[1])
            .write();
    Fixtures.write(big.resolve("design.csv"), "member,a", "1,0.5");
    Fixtures.write(
        big.resolve("obs.csv"),
        "time,lat,lon,v",
        "2000-01-11,0.5,20.5,1",
        "2000-03-01,10.5,20.5,1",
        "2000-06-01,-10.5,20.5,1");
    Fixtures.write(
        big.resolve("study.yaml"),
        "name: big",
        "parameters: {a: {min: 0, max: 1}}",
        "observations: {points: {path: obs.csv, value: v}}",
        "waves: [{design: design.csv, output: 'run_{member}.nc'}]");
    cluster.upload(big, "/big");

    Shell embedding = shell.with("HADOOP_CONF_DIR", cluster.hadoopSettings());
    long before = cluster.bytesServed();
    succeeded(embedding.winnow("collocate", "hdfs:///big/study.yaml"));
    long served = cluster.bytesServed() - before;
    // A stream that is abandoned is not counted, so the count must at least hold the coordinates.
    assertThat(served).isBetween(4L * (200 + 180 + 360), member.size() / 20);
    assertThat(embedding.winnow("export", "hdfs:///big/study.yaml", "collocated").rows())
        .extracting(row -> row.number("value"))
        .containsExactly(10.0 + 90, 60.0 + 100, 152.0 + 79);
  }

  private static double[] steps(int count, double first) {
    return IntStream.range(0, count).mapToDouble(step -> first + step).toArray();
  }
}
