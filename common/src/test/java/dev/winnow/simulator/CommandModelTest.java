package dev.winnow.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CommandModelTest {
  /** A child, an orphan, one with no environment and a daemon, which each leave their pid. */
  private static final String[] FAMILY = {
    "sleep 60 & echo $! >> pids",
    "(sleep 60 & echo $! >> pids)",
    "(env -i sleep 60 & echo $! >> pids)",
    "(setsid sleep 60 & echo $! >> pids)",
    "echo $$ >> pids; touch ready"
  };

  @TempDir Path folder;
  private Bench bench;

  @BeforeEach
  void setUp() {
    bench = new Bench(folder);
  }

  @Test
  void argumentsArriveAsWrittenWithNoShellAndNoInput() throws Exception {
    bench.write("model.sh", "cat; pwd; printf '[%s]\\n' \"$@\" \"$NAME\"; echo oh >&2");
    RunOutcome answer =
        bench.run(
            "command: [sh, model.sh, {member}, '--a={a}', '{b}', '', '$HOME; *', '{{x}}',"
                + " '{years}', '{parameters}'], env: {NAME: '{study}/x'}, options: {years: 3}");
    assertThat(bench.read(Log.NAME).lines())
        .containsExactly(
            bench.member().toString(),
            "[m7]",
            "[--a=0.30000000000000004]", // As Python prints 0.1 + 0.2.
            "[1e-7]",
            "[]",
            "[$HOME; *]",
            "[{x}]",
            "[3]",
            "[" + bench.member().resolve("parameters.csv") + "]",
            "[" + folder.resolve("x") + "]",
            "oh");
    assertThat(bench.read("parameters.csv")).isEqualTo("a,b\n0.30000000000000004,1e-7\n");
    assertThat(answer.seeded()).isFalse();
  }

  @Test
  void aVariableMayExtendItself() throws Exception {
    bench.write("bin/model", "#!/bin/sh", "echo $PATH").toFile().setExecutable(true);
    bench.run("command: [model], env: {PATH: '{study}/bin:${PATH}'}");
    assertThat(bench.read(Log.NAME)).isEqualTo(folder + "/bin:" + System.getenv("PATH") + "\n");
  }

  @Test
  void writesJson() throws Exception {
    bench.run("command: ['true'], parameters: json");
    assertThat(new ObjectMapper().readValue(bench.read("parameters.json"), Object.class))
        .isEqualTo(Map.of("a", 0.1 + 0.2, "b", 1e-7));
  }

  @Test
  void theModelReadsTheFilledTemplateAndNotTheOneBesideTheStudy() throws Exception {
    bench.write("run.nml", "\ufeff&p a = {a}, s = {seed} /\r", "{\"x\":{a}} ${HOME} \\$1 {1, 2}");
    RunOutcome answer =
        bench.run("command: [cat, run.nml], parameters: {template: run.nml}, ignores: [b]");
    assertThat(bench.read(Log.NAME).lines())
        .containsExactly(
            "&p a = 0.30000000000000004, s = " + Bench.TRIAL.seed() + " /",
            "{\"x\":0.30000000000000004} ${HOME} \\$1 {1, 2}");
    assertThat(answer.seeded()).isTrue();
  }

  @Test
  void aDataFileBesideTheStudyIsNeverWrittenByMistake() throws Exception {
    Path stray = bench.write("out.txt", "from a trial by hand");
    assertThat(bench.write("model", "#!/bin/sh", "echo new > $1").toFile().setExecutable(true))
        .isTrue();
    bench.run("command: [model, out.txt]");
    assertThat(stray).hasContent("from a trial by hand");
    assertThat(bench.read("out.txt")).isEqualTo("new\n");
    assertThat(bench.warnings()).singleElement().asString().contains("{study}/out.txt");
  }

  @Test
  void aCrashGivesItsStatusAndLastLine() {
    bench.write(
        "model.sh", "seq 50000; printf '\\033[31mblew up\\033[0m\\n\\n' >&2; kill -s SEGV $$");
    assertThatThrownBy(() -> bench.run("command: [sh, model.sh]"))
        .isInstanceOf(RunFailure.class)
        .hasMessage("it exited with status 139 (segmentation fault)");
    assertThat(Log.lastLine(bench.member())).isEqualTo("blew up");
  }

  @Test
  void nothingOutlivesANormalExit() throws Exception {
    family("true");
    bench.run("command: [sh, model.sh]");
    assertAllGone();
  }

  @Test
  void nothingOutlivesTheTimeLimitEvenIfItIgnoresSignals() throws Exception {
    family("trap '' TERM; while :; do sleep 1; done");
    assertThatThrownBy(() -> bench.run("command: [sh, model.sh], timeout: 1.5s"))
        .isInstanceOf(RunFailure.class)
        .hasMessageContaining("timeout of 1.5 s");
    assertAllGone();
  }

  @Test
  void nothingOutlivesCancellation() throws Exception {
    family("wait");
    assertThatThrownBy(() -> bench.run("command: [sh, model.sh]", this::isReady))
        .isInstanceOf(CancellationException.class);
    assertAllGone();
  }

  /** Runs model.sh in a Java process of its own. */
  public static void main(String[] arguments) throws Exception {
    ProcessTree.run(new ProcessBuilder("sh", "../model.sh"), Duration.ofMinutes(1), () -> false);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void nothingOutlivesJava(boolean outright) throws Exception {
    family("wait");
    Process java =
        new ProcessBuilder(
                System.getProperty("java.home") + "/bin/java",
                "-cp",
                System.getProperty("java.class.path"),
                CommandModelTest.class.getName())
            .directory(Files.createDirectories(bench.member()).toFile())
            .start();
    for (int poll = 0; poll < 600 && !isReady(); poll++) {
      Thread.sleep(50);
    }
    if (outright) {
      java.destroyForcibly();
    } else {
      java.destroy();
    }
    java.waitFor();
    for (int poll = 0; outright && poll < 200 && !survivors().isEmpty(); poll++) {
      Thread.sleep(50);
    }
    assertAllGone();
  }

  private boolean isReady() {
    return Files.exists(bench.member().resolve("ready"));
  }

  private void family(String lastLine) {
    assumeTrue(Files.exists(Path.of("/proc/self")), "needs Linux");
    bench.write("model.sh", String.join("\n", FAMILY), lastLine);
  }

  /** A zombie has no command. */
  private List<ProcessHandle> survivors() throws IOException {
    return bench
        .read("pids")
        .lines()
        .flatMap(pid -> ProcessHandle.of(Long.parseLong(pid)).stream())
        .filter(process -> process.info().command().isPresent())
        .toList();
  }

  private void assertAllGone() throws IOException {
    assertThat(bench.read("pids")).hasLineCount(FAMILY.length);
    assertThat(survivors()).isEmpty();
  }
}
