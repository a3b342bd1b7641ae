package dev.winnow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.fixture.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.assertj.core.api.Assertions;

/** Runs the project's scripts as separate processes, from a folder and with further variables. */
record Shell(Path folder, Map<String, String> environment) {
  Outcome winnow(Object... arguments) throws Exception {
    return run("submit-scripts/winnow", arguments);
  }

  Outcome run(String script, Object... arguments) throws Exception {
    return start(script, arguments).outcome();
  }

  /** Starts a script, named from the checkout or by an absolute path. */
  Running start(String script, Object... arguments) throws IOException {
    Path out = Files.createTempFile(folder, "out", ".txt");
    Path err = Files.createTempFile(folder, "err", ".txt");
    ProcessBuilder builder =
        new ProcessBuilder(
                Stream.concat(Stream.of(Fixtures.project(script)), Stream.of(arguments))
                    .map(Object::toString)
                    .toList())
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    // The user's own cluster is none of a test's business.
    builder.environment().keySet().removeIf(name -> name.matches("(SPARK|HADOOP|YARN|SLURM)_.*"));
    // Archiving classes would go on after the test, and cost more than it saves.
    builder.environment().put("WINNOW_CACHE", "off");
    builder.environment().putAll(environment);
    return new Running(builder.start(), out, err);
  }

  /** Returns the same shell with one more variable. */
  Shell with(String name, Object value) {
    Map<String, String> more = new HashMap<>(environment);
    more.put(name, value.toString());
    return new Shell(folder, more);
  }

  /** A process, and the files that take its streams. */
  record Running(Process process, Path out, Path err) {
    Outcome outcome() throws Exception {
      try {
        assertThat(process.waitFor(5, TimeUnit.MINUTES)).as(() -> "it ends: " + log()).isTrue();
      } finally {
        kill();
      }
      return new Outcome(process.exitValue(), Files.readString(out), Files.readString(err));
    }

    String log() {
      return Assertions.contentOf(err.toFile());
    }

    /** Waits for standard error to match, and returns the pattern's first group. */
    String await(String pattern) throws InterruptedException {
      for (int poll = 0; poll < 1800 && process.isAlive(); poll++) {
        Matcher found = Pattern.compile(pattern).matcher(log());
        if (found.find()) {
          return found.group(1);
        }
        Thread.sleep(100);
      }
      throw new AssertionError("no " + pattern + " in:\n" + log());
    }

    void kill() {
      List<ProcessHandle> family = process.descendants().toList();
      process.destroyForcibly().onExit().join();
      family.forEach(ProcessHandle::destroyForcibly);
    }
  }
}
