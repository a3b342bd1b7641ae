package dev.winnow.space;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * One uncertain input of the model. Emulators and candidates work on its unit scale, where the
 * range is 0 to 1, so the size of its physical values does not matter.
 *
 * @param name its column in the design
 * @param min the lower end of its range, in physical units
 * @param max the upper end
 * @param log whether the unit scale is linear in its logarithm
 * @param defaultValue the value that the model normally uses
 * @param prior what is believed about it beyond its range; history matching does not use it
 */
public record Parameter(
    String name,
    double min,
    double max,
    boolean log,
    @Nullable Double defaultValue,
    @Nullable NormalPrior prior)
    implements Serializable, Keyed {

  /** A normal distribution in physical units, cut to the parameter's range. */
  public record NormalPrior(double mean, double sd) implements Serializable, Keyed {
    @Override
    public String fingerprintKey() {
      return new FingerprintKey(this, "NormalPrior").with("mean", mean).with("sd", sd).text();
    }
  }

  /** A parameter with only a range and a scale. */
  public Parameter(String name, double min, double max, boolean log) {
    this(name, min, max, log, null, null);
  }

  /** Returns a physical value on the unit scale. */
  public double toUnit(double value) {
    return log
        ? StrictMath.log(value / min) / StrictMath.log(max / min)
        : (value - min) / (max - min);
  }

  /** Returns how fast the physical value grows along the unit scale. */
  public double stretch(double unit) {
    return log ? fromUnit(unit) * StrictMath.log(max / min) : max - min;
  }

  /** Returns the physical value of a point between 0 and 1; rounding never leaves the range. */
  public double fromUnit(double unit) {
    double value =
        log ? min * StrictMath.exp(unit * StrictMath.log(max / min)) : min + unit * (max - min);
    return Math.max(min, Math.min(max, value));
  }

  @Override
  public String fingerprintKey() {
    return new FingerprintKey(this, "Parameter")
        .with("name", name)
        .with("min", min)
        .with("max", max)
        .with("log", log)
        .with("defaultValue", defaultValue)
        .with("prior", prior)
        .text();
  }
}
