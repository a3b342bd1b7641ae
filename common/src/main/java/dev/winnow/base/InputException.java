package dev.winnow.base;

/**
 * Bad input: something that the user can mend. It reaches them as one message with no stack trace,
 * and exit status 2.
 */
@Supported
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String place;
  private final String problem;
  private final String remedy;

  /**
   * Describes the fault, without any credentials.
   *
   * @param place the file and the place in it, such as {@code design.csv, line 18}
   * @param problem what was found, as a sentence that starts in lower case
   * @param remedy what to do about it, as a sentence
   */
  public InputException(String place, String problem, String remedy) {
    super(Secrets.hide(place + ": " + problem + "\n" + remedy));
    this.place = Secrets.hide(place);
    this.problem = Secrets.hide(problem);
    this.remedy = Secrets.hide(remedy);
  }

  public String place() {
    return place;
  }

  public String problem() {
    return problem;
  }

  public String remedy() {
    return remedy;
  }
}
