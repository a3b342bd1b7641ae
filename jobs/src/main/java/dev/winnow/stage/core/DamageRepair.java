package dev.winnow.stage.core;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.parquet.DamagedTableException;
import java.io.IOException;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/**
 * Repeats a command, with the damaged stage discarded, when a stored table proves to be damaged.
 */
public final class DamageRepair {
  private DamageRepair() {}

  /** A command's work, which reuses whatever stages are whole. */
  public interface Work<R> {
    R run() throws IOException;
  }

  /**
   * Does the work, and whenever it meets a damaged table, sets that stage aside and starts again. A
   * reader may not do that, and a stage that is damaged twice has a cause that this will not mend.
   */
  public static <R> R during(Session session, Work<R> work) throws IOException {
    Set<String> tried = new HashSet<>();
    while (true) {
      try {
        return work.run();
      } catch (Exception e) { // SparkException is checked, but Scala does not declare it.
        Optional<Location> file = DamagedTableException.behind(e);
        if (file.isEmpty()) {
          throw e;
        }
        if (session.workspace().discard(file.get()).filter(tried::add).isEmpty()) {
          throw refusal(file.get());
        }
        session.console().warn(file.get() + " is damaged, so its stage must be made again.");
      }
    }
  }

  private static InputException refusal(Location file) {
    return new InputException(
        file.toString(),
        "this stored table is damaged.",
        file.name().matches(".*/runs/direct-\\w+/[^/]+/[^/]+")
            ? "Restore it, or remove it: the next analysis then runs the model again for what it"
                + " held."
            : "Remove the file, and run the study or the analysis again to remake its stage.");
  }
}
