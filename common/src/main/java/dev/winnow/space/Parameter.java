package dev.winnow.space;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import dev.winnow.base.Text;
import dev.winnow.numeric.Vectors;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One input of the model. Candidates and samplers work on its unit scale, where the range is 0 to
 * 1, so the size of its physical values does not matter.
 *
 * <p>A discrete parameter has a continuous unit scale too. It reaches from half below the least
 * value to half above the greatest, and is rounded. The value of a choice is its place in the list,
 * from 0.
 *
 * @param name its column in the design
 * @param min the lower end of its range, in physical units
 * @param max the upper end; the same, for a parameter that is only fixed
 * @param log whether the unit scale is linear in its logarithm
 * @param defaultValue the value that the model normally uses
 * @param prior what is believed about it beyond its range; history matching does not use it
 * @param fixed the value at which it is held
 * @param integer whether its values are whole numbers
 * @param choices its unordered values, as the study writes them; none for an ordered parameter
 * @param sameAs the parameter that it always equals, and whose range it has
 */
public record Parameter(
    String name,
    double min,
    double max,
    boolean log,
    @Nullable Double defaultValue,
    @Nullable Prior prior,
    @Nullable Double fixed,
    boolean integer,
    List<String> choices,
    @Nullable String sameAs)
    implements Serializable, Keyed {
  /** A value on a bound may pass it by this share of the range when it is printed short. */
  private static final double ROUNDING = 1e-6;

  public Parameter {
    choices = List.copyOf(Objects.requireNonNullElse(choices, List.of()));
  }

  /** A continuous parameter that is tuned. */
  public Parameter(
      String name,
      double min,
      double max,
      boolean log,
      @Nullable Double defaultValue,
      @Nullable Prior prior) {
    this(name, min, max, log, defaultValue, prior, null, false, List.of(), null);
  }

  /** A parameter with only a range and a scale. */
  public Parameter(String name, double min, double max, boolean log) {
    this(name, min, max, log, null, null);
  }

  /** Returns this parameter held at a value, or at none. */
  public Parameter withFixed(@Nullable Double value) {
    return new Parameter(name, min, max, log, defaultValue, prior, value, integer, choices, sameAs);
  }

  /** Returns whether it is a dimension of the space: neither fixed nor tied to another. */
  public boolean tuned() {
    return fixed == null && sameAs == null;
  }

  /** Returns whether it has a range of its own, over which emulators can learn its effect. */
  public boolean emulated() {
    return max > min && sameAs == null;
  }

  public boolean unordered() {
    return !choices.isEmpty();
  }

  public boolean discrete() {
    return integer || unordered();
  }

  /** Returns where its unit scale starts, in physical units. */
  public double start() {
    return discrete() ? min - 0.5 : min;
  }

  /** Returns where its unit scale ends. */
  public double end() {
    return discrete() ? max + 0.5 : max;
  }

  /** Returns a physical value on the unit scale. */
  public double toUnit(double value) {
    return log
        ? StrictMath.log(value / start()) / StrictMath.log(end() / start())
        : (value - start()) / (end() - start());
  }

  /** Returns how fast the physical value grows along the unit scale. */
  public double stretch(double unit) {
    return log ? unrounded(unit) * StrictMath.log(end() / start()) : end() - start();
  }

  /** Returns the physical value of a point between 0 and 1; rounding never leaves the range. */
  public double fromUnit(double unit) {
    return rounded(unrounded(unit));
  }

  /** Returns the same before a discrete parameter's value is made whole. */
  public double unrounded(double unit) {
    double start = start();
    double end = end();
    double value =
        log
            ? start * StrictMath.exp(unit * StrictMath.log(end / start))
            : start + unit * (end - start);
    return Math.max(start, Math.min(end, value));
  }

  /** Returns the nearest value that a discrete parameter takes, and any other's as it is. */
  public double rounded(double value) {
    return discrete() ? Math.max(min, Math.min(max, Math.floor(value + 0.5))) : value;
  }

  /** Returns the one place on the unit scale that stands for all those with this one's value. */
  public double middle(double unit) {
    return discrete() ? toUnit(fromUnit(unit)) : unit;
  }

  /** Returns the unrounded value below which each share of its prior lies. */
  public DoubleUnaryOperator quantiles() {
    return prior == null ? this::unrounded : prior.quantiles(start(), end());
  }

  /** Returns the share of the unit scale that the values from low to high take. */
  public double shareBetween(double low, double high) {
    double half = discrete() ? 0.5 : 0;
    return max > min ? toUnit(high + half) - toUnit(low - half) : 0;
  }

  /** Returns whether a design may have this value. */
  public boolean admits(double value) {
    if (discrete()) {
      return value == rounded(value);
    }
    return max > min
        ? toUnit(value) >= -ROUNDING && toUnit(value) <= 1 + ROUNDING
        : agree(value, min);
  }

  /** Returns whether two of its values differ by no more than printing them short would explain. */
  public boolean agree(double value, double other) {
    return Math.abs(value - other) <= (discrete() ? 0 : ROUNDING * Math.abs(other));
  }

  /** Returns the values that it admits, in words. */
  public String range() {
    if (unordered()) {
      return String.join(", ", choices);
    }
    return Text.exact(min) + (max > min ? " to " + Text.exact(max) : "");
  }

  /** Returns a sentence that says why a table's cell is not admitted. */
  public String objection(@Nullable Object cell) {
    String shown = cell instanceof Double number ? Text.exact(number) : String.valueOf(cell);
    String reason;
    if (max == min) {
      reason = "but it is fixed at " + range() + " and has no range";
    } else if (unordered()) {
      reason = "which is not one of its choices: " + range();
    } else if (integer && valueOf(cell) != Math.rint(valueOf(cell))) {
      reason = "which is not a whole number";
    } else {
      reason = "outside its range " + range();
    }
    return name + " is " + shown + ", " + reason + ".";
  }

  /** Returns a value as tables hold it: a choice's text, or else a number. */
  public Object cell(double value) {
    return unordered() ? choices.get((int) value) : (Object) value;
  }

  /** Returns a value as a model or a user reads it. */
  public String text(double value) {
    return unordered() ? choices.get((int) value) : Text.exact(value);
  }

  /** Returns the value in a table's cell, or NaN if it is not one of this kind. */
  public double valueOf(@Nullable Object cell) {
    if (!unordered()) {
      return cell instanceof Number number ? number.doubleValue() : Double.NaN;
    }
    String text = String.valueOf(cell);
    for (int c = 0; c < choices.size(); c++) {
      if (choices.get(c).equalsIgnoreCase(text) || number(c) == parse(text)) {
        return c;
      }
    }
    return Double.NaN;
  }

  /**
   * Returns a value as arithmetic sees it: a choice is the number that it is written as, or NaN.
   */
  public double number(double value) {
    return unordered() ? parse(choices.get((int) value)) : value;
  }

  /** Returns each choice's share of some weighted values. */
  public Map<String, Double> shares(double[] values, double[] weights) {
    double[] sums = new double[choices.size()];
    for (int i = 0; i < values.length; i++) {
      sums[(int) values[i]] += weights[i];
    }
    Map<String, Double> shares = new LinkedHashMap<>();
    for (int c = 0; c < sums.length; c++) {
      shares.put(choices.get(c), sums[c] / Vectors.sum(sums));
    }
    return shares;
  }

  /** Returns whether some choice is a word, and so has no place in arithmetic. */
  public boolean worded() {
    return choices.stream().anyMatch(choice -> Double.isNaN(parse(choice)));
  }

  private static double parse(String text) {
    return text.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?")
        ? Double.parseDouble(text)
        : Double.NaN;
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
        .withLater("fixed", fixed, null)
        .withLater("integer", integer, false)
        .withLater("choices", choices, List.of())
        .withLater("sameAs", sameAs, null)
        .text();
  }
}
