package dev.winnow.space;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import java.io.Serializable;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.distribution.BetaDistribution;

/** What is believed about a parameter: a distribution in physical units, cut to its range. */
public sealed interface Prior extends Serializable, Keyed {
  /** Returns the value below which each share lies, once the distribution is cut to a range. */
  DoubleUnaryOperator quantiles(double min, double max);

  /** Returns whether the density is positive and finite at a value. */
  boolean supports(double value);

  /** Returns the log density at a supported value, but for a constant. */
  double logDensity(double value);

  /** Returns the slope of the log density along a scale on which the value grows at this rate. */
  double logSlope(double value, double rate);

  /** A prior that is normal in the value or its logarithm, as a variational cost needs. */
  sealed interface Gaussian extends Prior {
    /** Returns how many standard deviations a value lies from the centre. */
    double score(double value);

    /** Returns the change, in physical units, that one standard deviation makes near a value. */
    double sdAt(double value);
  }

  /** The normal distribution. */
  record Normal(double mean, double sd) implements Gaussian {
    @Override
    public DoubleUnaryOperator quantiles(double min, double max) {
      return new CutNormal(this, min, max);
    }

    @Override
    public boolean supports(double value) {
      return true;
    }

    @Override
    public double score(double value) {
      return (value - mean) / sd;
    }

    @Override
    public double sdAt(double value) {
      return sd;
    }

    @Override
    public double logDensity(double value) {
      return -score(value) * score(value) / 2;
    }

    @Override
    public double logSlope(double value, double rate) {
      return -score(value) * rate / sd;
    }

    @Override
    public String fingerprintKey() {
      return new FingerprintKey(this, "NormalPrior").with("mean", mean).with("sd", sd).text();
    }
  }

  /** The distribution whose natural logarithm is normal, with mean mu and deviation sigma. */
  record LogNormal(double mu, double sigma) implements Gaussian {
    @Override
    public DoubleUnaryOperator quantiles(double min, double max) {
      double low = min > 0 ? StrictMath.log(min) : Double.NEGATIVE_INFINITY;
      return new CutNormal(new Normal(mu, sigma), low, StrictMath.log(max))
          .andThen(log -> Math.max(min, Math.min(max, StrictMath.exp(log))));
    }

    @Override
    public boolean supports(double value) {
      return value > 0;
    }

    @Override
    public double score(double value) {
      return (StrictMath.log(value) - mu) / sigma;
    }

    @Override
    public double sdAt(double value) {
      return sigma * value;
    }

    @Override
    public double logDensity(double value) {
      return -score(value) * score(value) / 2 - StrictMath.log(value);
    }

    @Override
    public double logSlope(double value, double rate) {
      return -(score(value) / sigma + 1) * rate / value;
    }

    @Override
    public String fingerprintKey() {
      return new FingerprintKey(this, "LogNormal").with("mu", mu).with("sigma", sigma).text();
    }
  }

  /** The beta distribution, stretched from low to high, which are the ends of the range. */
  record Beta(double alpha, double beta, double low, double high) implements Prior {
    /** Keeps a quantile off the ends, where the density may be zero or infinite. */
    private static final double EDGE = 1e-12;

    @Override
    public DoubleUnaryOperator quantiles(double min, double max) {
      BetaDistribution unit = new BetaDistribution(null, alpha, beta, EDGE);
      return share -> {
        double part = Math.max(EDGE, Math.min(1 - EDGE, unit.inverseCumulativeProbability(share)));
        return low + (high - low) * part;
      };
    }

    @Override
    public boolean supports(double value) {
      return value > low && value < high;
    }

    @Override
    public double logDensity(double value) {
      return (alpha - 1) * StrictMath.log(value - low) + (beta - 1) * StrictMath.log(high - value);
    }

    @Override
    public double logSlope(double value, double rate) {
      return ((alpha - 1) / (value - low) - (beta - 1) / (high - value)) * rate;
    }

    @Override
    public String fingerprintKey() {
      return new FingerprintKey(this, "Beta")
          .with("alpha", alpha)
          .with("beta", beta)
          .with("low", low)
          .with("high", high)
          .text();
    }
  }

  /** A density that rises from zero at a to its top at b, and falls from c to zero at d. */
  record Trapezoid(double a, double b, double c, double d) implements Prior {
    @Override
    public DoubleUnaryOperator quantiles(double min, double max) {
      double from = areaBelow(min);
      double to = areaBelow(max);
      return share -> Math.max(min, Math.min(max, withAreaBelow(from + share * (to - from))));
    }

    /** Returns the area below a value, for a top of height 1. */
    private double areaBelow(double value) {
      double rise = Math.max(0, Math.min(value, b) - a);
      double flat = Math.max(0, Math.min(value, c) - b);
      double fall = Math.max(0, Math.min(value, d) - c);
      return (rise > 0 ? rise * rise / (2 * (b - a)) : 0)
          + flat
          + (fall > 0 ? fall - fall * fall / (2 * (d - c)) : 0);
    }

    private double withAreaBelow(double area) {
      if (area < areaBelow(b)) {
        return a + Math.sqrt(2 * area * (b - a));
      }
      return area <= areaBelow(c)
          ? b + area - areaBelow(b)
          : d - Math.sqrt(2 * Math.max(0, areaBelow(d) - area) * (d - c));
    }

    @Override
    public boolean supports(double value) {
      return (value > a && value < d) || (value >= b && value <= c);
    }

    @Override
    public double logDensity(double value) {
      if (value < b) {
        return StrictMath.log((value - a) / (b - a));
      }
      return value > c ? StrictMath.log((d - value) / (d - c)) : 0;
    }

    @Override
    public double logSlope(double value, double rate) {
      if (value < b) {
        return rate / (value - a);
      }
      return value > c ? -rate / (d - value) : 0;
    }

    @Override
    public String fingerprintKey() {
      return new FingerprintKey(this, "Trapezoid")
          .with("a", a)
          .with("b", b)
          .with("c", c)
          .with("d", d)
          .text();
    }
  }
}
