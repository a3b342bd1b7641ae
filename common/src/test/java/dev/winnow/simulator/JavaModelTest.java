package dev.winnow.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JavaModelTest {
  private static final String MODEL = "class: '" + Model.class.getName() + "'";

  @TempDir Path folder;

  /** Does as its option says. */
  public static final class Model implements Simulator {
    static volatile boolean spinning;

    @Override
    public void run(Run run) {
      run.result("x", 2 * run.parameter("b"));
      switch (run.options().getOrDefault("act", "")) {
        case "print" -> System.out.println("step 1");
        case "recurse" -> run.result("depth", depth(0));
        case "twice" -> run.result("x", 1);
        case "misspell" -> run.parameter("c");
        case "spin" -> spin();
        default -> {}
      }
    }

    private static int depth(int level) {
      return level < 0 ? 0 : 1 + depth(level + 1);
    }

    private static void spin() {
      try {
        for (spinning = true; spinning; ) {
          Thread.onSpinWait();
        }
      } finally {
        spinning = false;
      }
    }
  }

  @Test
  void runsInMemoryWithNoFolder() throws Exception {
    Bench bench = new Bench(folder);
    MemoryRun run =
        new MemoryRun(
            Bench.TRIAL,
            Map.of(),
            () -> {
              throw new AssertionError("a folder was made");
            });
    new JavaModel(bench.study(MODEL), bench.spec(MODEL)).instance().run(run);
    assertThat(run.answer())
        .isEqualTo(new RunOutcome(List.of(new Value("x", "", "", 2e-7)), false));
  }

  @Test
  void whatItPrintsGoesToItsLog() throws Exception {
    Bench bench = new Bench(folder);
    bench.run(MODEL + ", options: {act: print}");
    assertThat(bench.read(Log.NAME)).isEqualTo("step 1\n");
  }

  @ParameterizedTest
  @CsvSource({
    "recurse,StackOverflowError,StackOverflowError",
    "twice,IllegalArgumentException,x is given twice",
    "misspell,IllegalArgumentException,no parameter c"
  })
  void whateverItThrowsFailsTheMember(String act, String thrown, String lastLine) {
    Bench bench = new Bench(folder);
    assertThatThrownBy(() -> bench.run(MODEL + ", options: {act: " + act + "}"))
        .isInstanceOf(RunFailure.class)
        .hasMessage("it threw " + thrown);
    assertThat(Log.lastLine(bench.member())).contains(lastLine);
  }

  @Test
  void aLoopThatNeverEndsIsStopped() {
    assertThatThrownBy(() -> new Bench(folder).run(MODEL + ", options: {act: spin}, timeout: 0.2s"))
        .isInstanceOf(RunFailure.class)
        .hasMessageContaining("timeout of 0.2 s");
    boolean left = Model.spinning;
    Model.spinning = false;
    assertThat(left).isEqualTo(Runtime.version().feature() >= 20);
  }

  @Test
  void loadsAClassFromTheStudysClasspath() throws Exception {
    Bench bench = new Bench(folder);
    Path source =
        bench.write(
            "classes/org/own/Own.java",
            "package org.own; import dev.winnow.simulator.*;",
            "public class Own implements Simulator {",
            "  public void run(Run run) { run.result(\"y\", \"north\", \"1\", run.seed()); } }");
    String known = System.getProperty("java.class.path");
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", "-cp", known, source.toString()))
        .isZero();
    String own = "class: org.own.Own, classpath: classes";
    assertThat(bench.run(own))
        .isEqualTo(
            new RunOutcome(
                List.of(new Value("y", "north", "1", (double) Bench.TRIAL.seed())), true));
    assertThat(bench.launcher(own).code()).containsExactly(source.resolveSibling("Own.class"));
  }
}
