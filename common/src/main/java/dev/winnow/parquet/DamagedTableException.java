package dev.winnow.parquet;

import dev.winnow.base.Location;
import dev.winnow.base.Secrets;
import java.util.Optional;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** A part of a stored table can be read, but its bytes are not those that were written. */
public final class DamagedTableException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final Location file;

  DamagedTableException(Location file, Throwable cause) {
    super(
        Secrets.hide(file + " is damaged. Remove it, and repeat the command that made it."), cause);
    this.file = file;
  }

  /** Finds the damaged file behind a failure, which may have come from a task. */
  public static Optional<Location> behind(Throwable failure) {
    return Optional.ofNullable(ExceptionUtils.throwableOfType(failure, DamagedTableException.class))
        .map(damage -> damage.file);
  }
}
