package dev.winnow.engine;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class MemoryShortageTest {
  private static String remedy(String message, Throwable cause) {
    return MemoryShortage.behind(new RuntimeException(message, cause)).orElse("");
  }

  /**
   * The texts are those of Spark's UnifiedMemoryManager, ExecutorLostFailure and TaskSetManager.
   */
  @Test
  void theRemedyIsForWhoeverRanShort() {
    Throwable heap = new OutOfMemoryError("Java heap space");
    String lost = "Lost task 0.0 in stage 0.0 (TID 0) (node7 executor %s): ";
    assertThat(remedy(lost.formatted("driver") + heap, heap)).contains("JAVA_OPTS=-Xmx");
    assertThat(remedy(lost.formatted(2) + heap, heap)).contains("spark.executor.memory");
    assertThat(remedy("System memory 259522560 must be at least 471859200.", null))
        .contains("too small for Spark");
    String exited =
        "ExecutorLostFailure (executor 2 exited caused by one of the running tasks) Reason: Command"
            + " exited with code ";
    assertThat(remedy(exited + 52, null)).contains("spark.executor.memory");
    assertThat(remedy(exited + 1, null)).isEmpty();
  }
}
