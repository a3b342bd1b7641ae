package dev.winnow.cli;

import dev.winnow.base.Warnings;
import dev.winnow.console.LogRedaction;
import dev.winnow.workspace.Workspace;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The file that conf/log4j2.properties sends Spark's log to. It starts in the temporary folder,
 * because bad input must leave the workspace untouched, and moves there once a run has succeeded.
 */
final class SparkLog {
  /** For a program that has set up its own logging. */
  static final SparkLog NONE = new SparkLog(null);

  private static final String PROPERTY = "winnow.log";

  private final @Nullable Path file;
  private volatile boolean keep;

  private SparkLog(@Nullable Path file) {
    this.file = file;
  }

  /** Chooses the file, before anything is logged. A file that the user has chosen is left alone. */
  static SparkLog start() {
    if (System.getProperty(PROPERTY) != null) {
      return NONE;
    }
    Path file =
        Path.of(System.getProperty("java.io.tmpdir"), "winnow-" + UUID.randomUUID() + ".log");
    System.setProperty(PROPERTY, file.toString());
    SparkLog log = new SparkLog(file);
    Runtime.getRuntime().addShutdownHook(new Thread(log::tidy));
    return log;
  }

  /** Hides credentials from here on, and chooses the format. */
  void open(boolean json) {
    LogRedaction.useJson(json);
    LogRedaction.guard();
  }

  void copyTo(Workspace workspace, Warnings warnings) {
    if (file != null && Files.exists(file)) {
      workspace.keepLog(file, warnings);
    }
  }

  /** Leaves the file in place for the user to read, and returns it. */
  Optional<Path> keep() {
    keep = true;
    return Optional.ofNullable(file).filter(Files::exists);
  }

  private void tidy() {
    try {
      if (file != null && !keep) {
        Files.deleteIfExists(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
