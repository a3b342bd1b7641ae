package dev.winnow.study.read;

/** Spells values for a study file that Winnow writes. */
public final class YamlText {
  private YamlText() {}

  /** Returns text as YAML, in quotes unless it is plainly a name or a path. */
  public static String scalar(String text) {
    return text.matches("(?!(?i:null)$)[\\w./][\\w./-]*")
        ? text
        : "'" + text.replace("'", "''") + "'";
  }
}
