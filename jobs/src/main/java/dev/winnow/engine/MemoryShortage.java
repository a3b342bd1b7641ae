package dev.winnow.engine;

import dev.winnow.base.Text;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** Recognises the failures that more memory would mend, and says how to give it. */
public final class MemoryShortage {
  private static final Pattern TOO_SMALL =
      Pattern.compile("(System|Executor) memory \\d+ must be at least");

  /**
   * Of a lost executor only words arrive: Spark's own exit code, or YARN's or Kubernetes's reason.
   */
  private static final Pattern EXECUTOR =
      Pattern.compile(
          "(?s)ExecutorLostFailure.*(code:? 52\\b|status:? 52\\b|OOM|memory limit)"
              + "|executor \\d+\\): java.lang.OutOfMemoryError");

  private static final String MORE =
      "with JAVA_OPTS=-Xmx%dg, or on a cluster with spark.driver.memory";

  private MemoryShortage() {}

  /**
   * Returns the problem and its remedy, if memory is behind a failure, however Spark wrapped it.
   */
  public static Optional<String> behind(Throwable failure) {
    long heap = Runtime.getRuntime().maxMemory() >> 20;
    String more = Text.format(MORE, Math.max(2, heap / 512 + 1));
    for (Throwable cause : ExceptionUtils.getThrowableList(failure)) {
      String text = String.valueOf(cause.getMessage());
      boolean small = TOO_SMALL.matcher(text).find();
      if (EXECUTOR.matcher(text).find() || (small && text.contains("Executor memory"))) {
        return Optional.of(
            "an executor has too little memory.\nRaise spark.executor.memory, or lower"
                + " spark.executor.cores. Finished stages are kept.");
      }
      if (small) {
        return Optional.of(
            Text.format(
                "Java's heap of %,d MB is too small for Spark, which needs 450 MB of memory to"
                    + " start.\n"
                    + "Give it more, %s.",
                heap, more));
      }
      if (cause instanceof OutOfMemoryError) {
        return Optional.of(
            Text.format(
                "Java ran out of memory, with a heap of %,d MB.\n"
                    + "Give it more, %s; or run fewer tasks at once, as with --master 'local[1]'."
                    + " Finished stages are kept.",
                heap, more));
      }
    }
    return Optional.empty();
  }
}
