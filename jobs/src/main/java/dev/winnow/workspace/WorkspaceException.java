package dev.winnow.workspace;

import dev.winnow.base.Secrets;
import dev.winnow.base.Supported;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;

/**
 * The input is sound, but the workspace is in use or cannot be written just now. It reaches the
 * user as one message with no stack trace, and exit status 1.
 */
@Supported
public final class WorkspaceException extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private static final Pattern FULL =
      Pattern.compile(
          "(?i)no space left|not enough space|quota|file too large|could only be written to 0");
  private static final String RESUME =
      " run the command again. The published result is whole, and finished stages are kept.";

  private final boolean busy;

  private WorkspaceException(
      String place, String problem, String remedy, boolean busy, @Nullable Throwable cause) {
    super(Secrets.hide(place + ": " + problem + "\n" + remedy), cause);
    this.busy = busy;
  }

  static WorkspaceException busy(String place, String problem, String remedy) {
    return new WorkspaceException(place, problem, remedy, true, null);
  }

  /** Returns whether another writer has the lock, or took it. */
  public boolean isBusy() {
    return busy;
  }

  /** Finds the lock, a failed write or a full disk behind a failure, however Spark wrapped it. */
  public static Optional<WorkspaceException> behind(Throwable failure) {
    List<Throwable> causes = ExceptionUtils.getThrowableList(failure);
    for (Throwable cause : causes) {
      if (cause instanceof WorkspaceException known) {
        return Optional.of(known);
      }
      if (cause instanceof WriteException write) {
        String remedy =
            FULL.matcher(write.reason()).find()
                ? "Free some space, as with winnow clean, or raise the limit; then"
                : "Check that the file system is up, has room and lets you write; then";
        String problem = "this could not be written: " + write.reason().replaceFirst("\\.?$", ".");
        return Optional.of(
            new WorkspaceException(write.place(), problem, remedy + RESUME, false, failure));
      }
    }
    return causes.stream()
        .filter(IOException.class::isInstance)
        .map(cause -> String.valueOf(cause.getMessage()).lines().findFirst().orElse(""))
        .filter(reason -> FULL.matcher(reason).find())
        .findFirst()
        .map(
            reason ->
                new WorkspaceException(
                    "a disk is full",
                    reason + ".",
                    "Make room for the output, the temporary folder and spark.local.dir; then"
                        + RESUME,
                    false,
                    failure));
  }
}
