package dev.winnow.study;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One {@code emulator} entry.
 *
 * @param kind the family
 * @param transform the scale on which outputs are fitted
 * @param active the places of the inputs that it may use; all of them if this is empty
 * @param selection how to choose among those for each output
 * @param noise the metric that gives each member's noise, as a standard deviation
 * @param realisations if the noise is learnt from replicates, how many runs a target is the mean
 *     of; otherwise 0
 * @param validation how it is tested
 * @param gp the settings of a Gaussian process
 * @param family the settings of the other families
 */
public record EmulatorSpec(
    Kind kind,
    Transform transform,
    List<Integer> active,
    Selection selection,
    @Nullable String noise,
    int realisations,
    Validation validation,
    GpOptions gp,
    FamilyOptions family)
    implements Serializable, Keyed {

  /** The families. */
  public enum Kind {
    GP,
    LINEAR,
    FOREST,
    NETWORK,
    /** Whichever has the best cross-validated log score, for each output. */
    AUTO
  }

  /** The scale on which outputs are fitted. */
  public enum Transform {
    NONE,
    LOG,
    SQRT,
    /** Whichever has the best cross-validated log score. Targets are compared on that scale. */
    AUTO
  }

  /** The criterion by which the lasso chooses parameters, if it does. */
  public enum Selection {
    NONE,
    BIC,
    AIC
  }

  /** What happens to an emulator whose intervals prove too narrow. */
  public enum Remedy {
    /** It is widened, or sits the wave out if that would have to be by very much. */
    INFLATE,
    SKIP,
    IGNORE
  }

  /**
   * Which members are predicted from which. With none of the first three, each is left out in turn.
   *
   * @param folds for k-fold validation, k; otherwise 0
   * @param groups a column of the design whose equal values are left out together
   * @param holdout a column of the design that marks the members to predict, or their share
   * @param overconfident the remedy
   */
  public record Validation(
      int folds, @Nullable String groups, @Nullable String holdout, Remedy overconfident)
      implements Serializable, Keyed {
    @Override
    public String fingerprintKey() {
      return new FingerprintKey(this, "Validation")
          .with("folds", folds)
          .with("groups", groups)
          .with("holdout", holdout)
          .with("overconfident", overconfident)
          .text();
    }
  }

  /** Returns a family's default settings. */
  public static EmulatorSpec plain(Kind kind, Selection selection) {
    Validation usual = new Validation(0, null, null, Remedy.INFLATE);
    return new EmulatorSpec(
        kind,
        Transform.NONE,
        List.of(),
        selection,
        null,
        0,
        usual,
        GpOptions.DEFAULT,
        FamilyOptions.DEFAULT);
  }

  /** Returns these settings for one of the emulators among which {@code auto} chooses. */
  public EmulatorSpec as(Kind otherKind, GpOptions otherGp, Selection otherSelection) {
    return new EmulatorSpec(
        otherKind,
        transform,
        active,
        otherSelection,
        noise,
        realisations,
        validation,
        otherGp,
        family);
  }

  /** Returns these settings for only the inputs at these places. */
  public EmulatorSpec withActive(List<Integer> places) {
    return new EmulatorSpec(
        kind, transform, places, selection, noise, realisations, validation, gp, family);
  }

  /** Returns whether a metric's outputs are trained all at once. */
  public boolean isJoint() {
    return kind == Kind.NETWORK || (kind == Kind.GP && gp.shared());
  }

  @Override
  public String fingerprintKey() {
    return new FingerprintKey(this, "EmulatorSpec")
        .with("kind", kind)
        .with("transform", transform)
        .with("active", active)
        .with("selection", selection)
        .with("noise", noise)
        .withLater("realisations", realisations, 0)
        .with("validation", validation)
        .with("gp", gp)
        .with("family", family)
        .text();
  }
}
