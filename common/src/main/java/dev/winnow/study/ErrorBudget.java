package dev.winnow.study;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import java.util.Map;
import java.util.TreeMap;

/**
 * The independent errors of a target, each one standard deviation.
 *
 * @param terms by source: observation, representation, interannual or discrepancy
 */
public record ErrorBudget(Map<String, Term> terms) implements Keyed {
  public static final ErrorBudget NONE = new ErrorBudget(Map.of());

  /**
   * One error.
   *
   * @param size in the target's units, or a percentage of it
   * @param isPercentage which of the two
   */
  public record Term(double size, boolean isPercentage) implements Keyed {
    @Override
    public String fingerprintKey() {
      return new FingerprintKey(this, "Term")
          .with("size", size)
          .with("isPercentage", isPercentage)
          .text();
    }
  }

  public ErrorBudget {
    terms = new TreeMap<>(terms);
  }

  /** Returns the errors of this target, added in quadrature. */
  public double sd(double target) {
    double sd = 0;
    for (Term term : terms.values()) {
      sd = StrictMath.hypot(sd, term.isPercentage() ? term.size() / 100 * target : term.size());
    }
    return sd;
  }

  @Override
  public String fingerprintKey() {
    return new FingerprintKey(this, "ErrorBudget").with("terms", terms).text();
  }
}
