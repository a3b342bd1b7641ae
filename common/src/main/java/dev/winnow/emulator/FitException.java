package dev.winnow.emulator;

/**
 * The reason why one output cannot be emulated. The message is a short reason for the user, in
 * lower case.
 */
public final class FitException extends Exception {
  private static final long serialVersionUID = 1L;

  public FitException(String reason) {
    super(reason);
  }
}
