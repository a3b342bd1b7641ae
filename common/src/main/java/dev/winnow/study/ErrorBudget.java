package dev.winnow.study;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import dev.winnow.base.Location;
import dev.winnow.covariance.ErrorCovariance;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The errors of a target, each one standard deviation, and independent of the others.
 *
 * @param terms by source: observation, representation, interannual or discrepancy
 */
public record ErrorBudget(Map<String, Term> terms) implements Serializable, Keyed {
  public static final ErrorBudget NONE = new ErrorBudget(Map.of());

  /**
   * One error.
   *
   * @param size in the target's units, or a percentage of it
   * @param isPercentage which of the two
   * @param learnt whether a calibration infers it. The size is then the scale of its prior
   * @param correlation how it is correlated between outputs. With a size of 0, that describes the
   *     errors which the records or the targets table give
   */
  public record Term(
      double size, boolean isPercentage, boolean learnt, @Nullable CorrelationSpec correlation)
      implements Serializable, Keyed {
    /** A stated error that is independent between outputs. */
    public Term(double size, boolean isPercentage) {
      this(size, isPercentage, false, null);
    }

    /** Returns the standard deviation that history matching gives a target. */
    public double sd(double target) {
      return (learnt ? ErrorCovariance.Learnt.MATCHED : 1)
          * Math.abs(isPercentage ? size / 100 * target : size);
    }

    @Override
    public String fingerprintKey() {
      return new FingerprintKey(this, "Term")
          .with("size", size)
          .with("isPercentage", isPercentage)
          .withLater("learnt", learnt, false)
          .withLater("correlation", correlation, null)
          .text();
    }
  }

  public ErrorBudget {
    terms = new TreeMap<>(terms);
  }

  /** Returns only some of the terms. */
  public ErrorBudget only(Predicate<Term> wanted) {
    Map<String, Term> some = new TreeMap<>(terms);
    some.values().removeIf(wanted.negate());
    return new ErrorBudget(some);
  }

  /** Returns the tables of correlations that it names. */
  public List<Location> files() {
    return terms.values().stream()
        .flatMap(term -> Stream.ofNullable(term.correlation()))
        .flatMap(correlation -> Stream.ofNullable(correlation.matrix()))
        .toList();
  }

  /** Returns the errors of this target, added in quadrature. */
  public double sd(double target) {
    double sd = 0;
    for (Term term : terms.values()) {
      sd = StrictMath.hypot(sd, term.sd(target));
    }
    return sd;
  }

  @Override
  public String fingerprintKey() {
    return new FingerprintKey(this, "ErrorBudget").with("terms", terms).text();
  }
}
