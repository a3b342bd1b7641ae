package dev.winnow.stage.core;

import java.util.Locale;

/** The stages, in the order in which they run. */
public enum Step {
  SIMULATE(1),
  COLLOCATE(2),
  REDUCE(2),
  TRAIN(3),
  /** It follows training where failed runs are to be avoided, and has no verb of its own. */
  CLASSIFY(1),
  /** It always follows training, and has no verb of its own. */
  SCORE(1),
  MATCH(1),
  /** It follows a match that keeps too few candidates, and has no verb of its own. */
  REFINE(1),
  /** It always follows a match, and has no verb of its own. */
  DIAGNOSE(1),
  REPORT(1),
  /** This and those below are analyses, which follow the pipeline only on request. */
  CALIBRATE(2),
  SENSITIVITY(1),
  TWIN(1),
  EVALUATE(1),
  /** The environments of a site array. */
  ENVIRONMENT(2),
  /** The array's validation, or its outputs in a wave. */
  SITES(1);

  private final int revision;

  Step(int revision) {
    this.revision = revision;
  }

  /** Returns its verb, which is also its name in the workspace. */
  public String verb() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns what the names of its folders in a wave start with. */
  public String in(int wave) {
    return "wave-" + wave + "/" + verb();
  }

  /** Raise this whenever the same inputs would give another result, so that none is reused. */
  public int revision() {
    return revision;
  }

  /** Returns whether running up to this stage includes the other. */
  public boolean reaches(Step other) {
    return compareTo(other) >= 0;
  }
}
