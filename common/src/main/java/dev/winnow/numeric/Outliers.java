package dev.winnow.numeric;

import dev.winnow.base.Text;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/**
 * Finds undeclared fill values and gross outliers in a stream of numbers, in bounded memory.
 *
 * <p>Rainfall and ice speeds have long tails, so a count of standard deviations would accuse sound
 * data. A value is judged instead by the empty gap between it and all the others.
 */
public final class Outliers {
  /** How many of the lowest distinct values are kept, and how many of the highest. */
  private static final int TAIL = 256;

  /** Fewer distinct values than this say too little of what is usual. */
  private static final int MIN_USUAL = 4;

  /** The usual marks for a missing value, to six digits, beyond nines and powers of ten. */
  private static final Set<Double> FILLS =
      Set.of(
          -888.0,
          -7777.0,
          -8888.0,
          32767.0,
          -32767.0,
          -32768.0,
          65535.0,
          2.14748e9,
          -2.14748e9,
          9.96921e36,
          -9.96921e36,
          9.97e36,
          9.969e36,
          9.9692e36,
          3.40282e38,
          -3.40282e38,
          1.79769e308,
          -1.79769e308);

  private final NavigableMap<Double, Suspect> low = new TreeMap<>();
  private final NavigableMap<Double, Suspect> high = new TreeMap<>();
  private double lowEdge = Double.POSITIVE_INFINITY;
  private double highEdge = Double.NEGATIVE_INFINITY;
  private long count;

  /** A value, the label of its first occurrence, and how often it occurs. */
  public record Suspect(double value, long first, long count) {
    private Suspect plus(Suspect later) {
      return new Suspect(value, first, count + later.count);
    }
  }

  /**
   * What was found. Each list is in order of first occurrence.
   *
   * @param min the least of the other values; NaN if there is none
   * @param max the greatest of them
   */
  public record Found(List<Suspect> fills, List<Suspect> gross, double min, double max) {
    /** Returns whether a value is one of the fills or outliers. */
    public boolean has(double value) {
      return Double.isFinite(value) && !(value >= min && value <= max);
    }

    /** Returns a clause on where the sound values lie, given a name for them. */
    public String range(String others) {
      return Double.isNaN(min)
          ? ""
          : Text.format(
              " (%s lie from %s to %s)", others, Text.rounded(min, 4), Text.rounded(max, 4));
    }
  }

  /** Judges an array, whose values are labelled by their indices. */
  public static Found in(double[] values) {
    Outliers outliers = new Outliers();
    for (int i = 0; i < values.length; i++) {
      outliers.add(values[i], i);
    }
    return outliers.find();
  }

  /** Takes a value, unless it is not finite. The label says where it is, such as its row. */
  public void add(double value, long label) {
    if (!Double.isFinite(value)) {
      return;
    }
    count++;
    if (value <= lowEdge) {
      low.merge(value + 0.0, new Suspect(value, label, 1), Suspect::plus);
      if (low.size() > TAIL) {
        low.pollLastEntry();
        lowEdge = low.lastKey();
      }
    }
    if (value >= highEdge) {
      high.merge(value + 0.0, new Suspect(value, label, 1), Suspect::plus);
      if (high.size() > TAIL) {
        high.pollFirstEntry();
        highEdge = high.firstKey();
      }
    }
  }

  /** Judges the values so far. */
  public Found find() {
    NavigableMap<Double, Suspect> tails = new TreeMap<>(low);
    tails.putAll(high);
    List<Suspect> rest = new ArrayList<>(tails.values());
    List<Suspect> fills = removeFills(rest);
    if (rest.isEmpty()) {
      return new Found(fills, List.of(), Double.NaN, Double.NaN);
    }
    // The middle half is taken as sound, and grows outward until both ends meet a gross gap.
    int from = Math.max(0, Math.min(rest.size() / 4, (rest.size() - MIN_USUAL) / 2));
    int to = rest.size() - from;
    while (true) {
      double min = rest.get(from).value();
      double max = rest.get(to - 1).value();
      if (from > 0 && !isApart(rest.get(from - 1), rest.subList(0, from), min, max)) {
        from--;
      } else if (to < rest.size()
          && !isApart(rest.get(to), rest.subList(to, rest.size()), min, max)) {
        to++;
      } else {
        rest.subList(from, to).clear();
        rest.sort(Comparator.comparingLong(Suspect::first));
        return new Found(fills, rest, min, max);
      }
    }
  }

  /** A pressure may well be 999, so a usual mark is a fill only if it is far from the rest. */
  private static List<Suspect> removeFills(List<Suspect> sorted) {
    int from = 0;
    int to = sorted.size();
    while (from < to && looksLikeFill(sorted.get(from).value())) {
      from++;
    }
    while (from < to && looksLikeFill(sorted.get(to - 1).value())) {
      to--;
    }
    List<Suspect> fills = new ArrayList<>(sorted.subList(0, from));
    fills.addAll(sorted.subList(to, sorted.size()));
    if (from == to) {
      fills.removeIf(one -> one.value() > -999 && one.value() < 1e20);
    } else {
      double min = sorted.get(from).value();
      double max = sorted.get(to - 1).value();
      fills.removeIf(one -> !isFar(one.value(), min, max));
    }
    sorted.removeAll(fills);
    fills.sort(Comparator.comparingLong(Suspect::first));
    return fills;
  }

  private static boolean isFar(double value, double min, double max) {
    return value < 0
        ? isFar(-value, -max, -min)
        : value > 2 * max || min - value > Math.max(value, max - min);
  }

  private static boolean looksLikeFill(double value) {
    if (value > -9.9 && value < 99) {
      return false;
    }
    BigDecimal rounded = new BigDecimal(value).round(new MathContext(6)).stripTrailingZeros();
    String digits = rounded.unscaledValue().abs().toString();
    double size = Math.abs(value);
    return FILLS.contains(rounded.doubleValue())
        || (digits.matches("99+") && (rounded.scale() >= 0 || size > 1e8))
        || (digits.equals("1") && (size > 9e9 || Math.abs(rounded.doubleValue()) - size == 1));
  }

  /** Returns whether the nearest of some values beyond a range is cut off from it. */
  private boolean isApart(Suspect nearest, List<Suspect> beyond, double min, double max) {
    double value = nearest.value();
    double gap = Math.max(min - value, value - max);
    double greatest = Math.max(-min, max);
    if (gap <= 10 * (max - min)) {
      return false;
    }
    // Many values on their own are a second population, unless no quantity could reach them.
    long many = beyond.stream().mapToLong(Suspect::count).sum();
    if (many > Math.max(2, count / 10)) {
      return many <= count / 4 && gap > 1e6 * greatest;
    }
    if (min < 0 && max > 0) {
      return gap > 100 * (max - min);
    }
    double sign = max > 0 ? 1 : -1;
    if (sign * value < greatest) {
      return gap > 0.8 * greatest;
    }
    // The more decades the others span, the further a sound tail may reach.
    double span = greatest / Math.abs(max > 0 ? min : max);
    return sign * value > greatest * (span < 2 ? 5 : Math.min(1e4, Math.max(100, span)));
  }
}
