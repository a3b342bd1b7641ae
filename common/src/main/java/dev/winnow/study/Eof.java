package dev.winnow.study;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The scores on the ensemble's leading empirical orthogonal functions.
 *
 * @param modes how many to keep; with a variance, the most to keep
 * @param variance the share of the ensemble's variance that the modes should explain, if given
 * @param standardise whether each record is divided by its standard deviation over the members
 * @param balance whether several sets are each scaled to a total variance of one
 * @param rotation how to turn the basis toward the observations, if at all
 * @param furtherSets the observation sets that are analysed together with the recipe's own
 * @param recordErrors the metric's errors that apply to each record, and reach the scores from
 *     there
 */
public record Eof(
    int modes,
    @Nullable Double variance,
    boolean standardise,
    boolean balance,
    @Nullable Rotation rotation,
    List<String> furtherSets,
    ErrorBudget recordErrors)
    implements Reduction, Keyed {

  /**
   * A turn of the basis toward the observations.
   *
   * @param variance the least share of the variance that the leading vector explains, if given
   */
  public record Rotation(@Nullable Double variance) implements Serializable, Keyed {
    @Override
    public String fingerprintKey() {
      return new FingerprintKey(this, "Rotation").with("variance", variance).text();
    }
  }

  /** So many plain EOFs. */
  public Eof(int modes, List<String> furtherSets) {
    this(modes, null, false, true, null, furtherSets, ErrorBudget.NONE);
  }

  public Eof with(ErrorBudget errors) {
    return new Eof(modes, variance, standardise, balance, rotation, furtherSets, errors);
  }

  @Override
  public String fingerprintKey() {
    return new FingerprintKey(this, "Eof")
        .with("modes", modes)
        .with("variance", variance)
        .with("standardise", standardise)
        .with("balance", balance)
        .with("rotation", rotation)
        .with("furtherSets", furtherSets)
        .withLater("recordErrors", recordErrors, ErrorBudget.NONE)
        .text();
  }
}
