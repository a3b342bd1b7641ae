package dev.winnow.study;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import dev.winnow.study.Where.Range;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a coordinate is divided into groups: by a width, by edges, or with neither, at each of its
 * values. A bin holds its lower edge, and the last one its upper edge too.
 *
 * @param width that of every bin, or 0
 * @param edges in rising order, or none
 */
public record Bins(double width, List<Double> edges) implements Serializable, Keyed {
  /** Each value of the coordinate is a group. */
  public static final Bins EACH_VALUE = new Bins(0, List.of());

  /** Files hold coordinates as floats, which could put a value on an edge just below it. */
  private static final double ROUNDING = 1e-7;

  private static final double POLE = 90;
  private static final double CIRCLE = 360;

  public Bins {
    edges = List.copyOf(edges);
  }

  /**
   * Returns the bin of a value of the named coordinate, or null if it is beyond the edges. Bins of
   * one width start at the south pole, at the prime meridian, or at level 0.
   */
  public @Nullable Range of(String coordinate, double value) {
    double slack = ROUNDING * Math.abs(value);
    if (coordinate.equals("lon")) {
      double west = edges.isEmpty() ? 0 : edges.get(0);
      double east = value - CIRCLE * Math.floor((value + slack - west) / CIRCLE);
      return locate(east, slack, 0, CIRCLE);
    }
    return coordinate.equals("lat")
        ? locate(value, slack, -POLE, POLE)
        : locate(value, slack, 0, Double.POSITIVE_INFINITY);
  }

  private @Nullable Range locate(double value, double slack, double origin, double end) {
    if (width > 0) {
      double last = Math.ceil((end - origin) / width - ROUNDING) - 1;
      double bin = Math.min(last, Math.floor((value + slack - origin) / width));
      return new Range(edge(origin, bin), Math.min(end, edge(origin, bin + 1)));
    }
    if (edges.isEmpty()) {
      return new Range(value, value);
    }
    int found = Collections.binarySearch(edges, value + slack);
    int last = edges.size() - 1;
    if (value + slack < edges.get(0) || value - slack > edges.get(last)) {
      return null;
    }
    int bin = Math.min(last - 1, found >= 0 ? found : -found - 2);
    return new Range(edges.get(bin), edges.get(bin + 1));
  }

  /** Counts in decimals, so that 900 bins of 0.1 end on the equator exactly. */
  private double edge(double origin, double bins) {
    return BigDecimal.valueOf(width)
        .multiply(BigDecimal.valueOf(bins))
        .add(BigDecimal.valueOf(origin))
        .doubleValue();
  }

  @Override
  public String fingerprintKey() {
    return new FingerprintKey(this, "Bins").with("width", width).with("edges", edges).text();
  }
}
