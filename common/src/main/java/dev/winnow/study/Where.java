package dev.winnow.study;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The conditions that a record must all meet to be selected. An empty list sets none.
 *
 * @param dates a range of {@link #dateKey}s
 * @param months numbered from 1
 * @param ranges for {@code lat}, {@code lon}, {@code pressure}, {@code height} or {@code depth}, in
 *     degrees, pascals or metres; longitudes run eastward from the first to the second
 */
public record Where(
    @Nullable Range dates,
    List<Integer> months,
    Map<String, Range> ranges,
    List<String> sites,
    List<Mask> masks)
    implements Serializable, Keyed {
  public static final Where ANYWHERE = new Where(null, List.of(), Map.of(), List.of(), List.of());

  /** The numbers between two ends, which are included. */
  public record Range(double from, double to) implements Serializable, Keyed {
    @Override
    public String fingerprintKey() {
      return new FingerprintKey(this, "Range").with("from", from).with("to", to).text();
    }
  }

  public Where {
    ranges = new TreeMap<>(ranges);
  }

  /** Returns a number that puts the dates of any one calendar in order. */
  public static double dateKey(int year, int month, int day, double secondOfDay) {
    return ((year * 12.0 + month) * 31 + day) * 86_400 + secondOfDay;
  }

  /** Returns whether it sets a condition on time. */
  public boolean isTimed() {
    return dates != null || !months.isEmpty();
  }

  @Override
  public String fingerprintKey() {
    return new FingerprintKey(this, "Where")
        .with("dates", dates)
        .with("months", months)
        .with("ranges", ranges)
        .with("sites", sites)
        .with("masks", masks)
        .text();
  }
}
