package dev.winnow.collocate;

import dev.winnow.base.StoredFile;
import java.io.IOException;

/**
 * The reason why one member's output cannot be used. The message is the reason, as the user will
 * see it.
 */
public final class MemberFailure extends Exception {
  private static final long serialVersionUID = 1L;

  public MemberFailure(String reason) {
    super(reason);
  }

  MemberFailure(StoredFile file, IOException cause) {
    super("cannot read " + file + ": " + cause.getMessage(), cause);
  }
}
