package dev.winnow.simulator;

import dev.winnow.base.Text;
import java.time.Duration;

/**
 * The reason why a member's run failed. The message is a clause, such as "it exited with status 3".
 */
public final class RunFailure extends Exception {
  private static final long serialVersionUID = 1L;

  public RunFailure(String reason) {
    super(reason);
  }

  static RunFailure timedOut(Duration limit) {
    return new RunFailure(
        "it was stopped at its timeout of " + Text.exact(limit.toMillis() / 1e3) + " s");
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}
