package dev.winnow.engine;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** Starts Spark while the driver does other work. */
public final class SparkWarmup {
  private SparkWarmup() {}

  /**
   * Does work that makes no use of the engine, and returns when Spark has started too. If both
   * fail, the work's failure is the one thrown.
   */
  public static void during(Engine engine, Runnable work) {
    CompletableFuture<Void> start =
        CompletableFuture.runAsync(engine::spark, task -> new Thread(task, "start Spark").start());
    try {
      work.run();
    } finally {
      start.exceptionally(failure -> null).join();
    }
    try {
      start.join();
    } catch (CompletionException e) {
      ExceptionUtils.<RuntimeException>rethrow(e.getCause());
    }
  }
}
