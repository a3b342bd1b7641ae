package dev.winnow.cf.time;

import java.util.Locale;

/** What a step's time marks: a snapshot, or a place in the interval that its value stands for. */
public enum Stamp {
  INSTANT,
  START,
  MIDDLE,
  END;

  /** Returns the share of the interval that lies before the stamp. */
  public double share() {
    return switch (this) {
      case INSTANT, START -> 0;
      case MIDDLE -> 0.5;
      case END -> 1;
    };
  }

  /** Returns its name in a study. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
