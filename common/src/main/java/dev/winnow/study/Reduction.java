package dev.winnow.study;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import java.io.Serializable;

/** What a metric makes of a group of records. */
public interface Reduction extends Serializable {
  /** Returns whether the result depends on the records' times. */
  default boolean needsTime() {
    return this instanceof Slope || givesDay();
  }

  /** Returns whether the result is a time, as a day of the year. */
  default boolean givesDay() {
    return this instanceof Crossing
        || this == Statistic.TIME_OF_MAX
        || this == Statistic.TIME_OF_MIN;
  }

  /** Returns whether it adds records up, so that they are not weighted by area. */
  default boolean sums() {
    return this == Statistic.SUM || (this instanceof Crossing crossing && crossing.summed());
  }

  /** Returns whether it measures a member against the observations. */
  default boolean isComparison() {
    return this == Statistic.BIAS || isFit();
  }

  /** Returns whether it is a comparison that errors of either sign can only make worse. */
  default boolean isFit() {
    return this == Statistic.RMSD || this == Statistic.CORRELATION;
  }

  /** One number for the group, with nothing to set. */
  enum Statistic implements Reduction {
    MEAN,
    SUM,
    MIN,
    MAX,
    /** The root-mean-square difference from the observations, whose target is zero. */
    RMSD,
    /** The mean difference from the observations, whose target is zero. */
    BIAS,
    /** The centred correlation with the observations, whose target is one. */
    CORRELATION,
    SD,
    TIME_OF_MAX,
    TIME_OF_MIN
  }

  /** The value below which this share of the group's weight lies. */
  record Quantile(double share) implements Reduction, Keyed {
    @Override
    public String fingerprintKey() {
      return new FingerprintKey(this, "Quantile").with("share", share).text();
    }
  }

  /** The time of the first record at which the value, or its running sum, reaches a level. */
  record Crossing(double level, boolean summed) implements Reduction, Keyed {
    @Override
    public String fingerprintKey() {
      return new FingerprintKey(this, "Crossing")
          .with("level", level)
          .with("summed", summed)
          .text();
    }
  }

  /** The least-squares trend, as the change over this span of time. */
  record Slope(Span per) implements Reduction, Keyed {
    @Override
    public String fingerprintKey() {
      return new FingerprintKey(this, "Slope").with("per", per).text();
    }
  }
}
