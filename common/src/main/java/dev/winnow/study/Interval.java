package dev.winnow.study;

import dev.winnow.base.Text;
import java.io.Serializable;

/**
 * The values that a target accepts: one, or all between two bounds, of which one may be infinite.
 */
public record Interval(double min, double max) implements Serializable {
  /** Returns the interval that holds only this value. */
  public static Interval of(double value) {
    return new Interval(value, value);
  }

  public boolean isPoint() {
    return !(min < max);
  }

  /** Returns the accepted value that is nearest to another. */
  public double nearest(double value) {
    return isPoint() ? min : Math.max(min, Math.min(max, value));
  }

  /** Returns the step from a value to the nearest that is accepted, which is zero inside. */
  public double gap(double value) {
    return nearest(value) - value;
  }

  /** Returns the value of which a percentage is taken: the middle, or the only bound. */
  public double middle() {
    if (isPoint() || Double.isInfinite(max)) {
      return min;
    }
    return Double.isInfinite(min) ? max : min / 2 + max / 2;
  }

  /** Returns it in words, with so many significant digits. */
  public String text(int digits) {
    String low = Text.rounded(min, digits);
    String high = Text.rounded(max, digits);
    if (Double.isInfinite(min) || Double.isInfinite(max)) {
      return Double.isInfinite(min) ? "at most " + high : "at least " + low;
    }
    return isPoint() ? low : low + " to " + high;
  }

  /** Returns the text by which it enters a fingerprint. */
  public String key() {
    return isPoint() ? Double.toString(min) : min + " to " + max;
  }
}
