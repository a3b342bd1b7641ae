package dev.winnow.cf.grid;

import dev.winnow.cf.stencil.Bracket;
import dev.winnow.numeric.Order;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The cells along one horizontal dimension. Indices are the file's, whichever way it runs. */
public final class Axis implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final double CIRCLE = 360;

  /** Longitudes go right round unless their widest gap is this many times the next widest. */
  private static final double SEAM = 1.25;

  /** Two centres are the same if they differ by less than this share of a cell. */
  static final double SAME = 0.01;

  private final double[] centres;
  private final double @Nullable [] bounds;
  private final boolean circular;

  /** The file's index of each distinct centre, in rising order. */
  private final int[] order;

  /** Those centres; longitudes run on past 360 so that they rise. */
  private final double[] rising;

  private final boolean wraps;

  /** The longitudes that a file repeats to close the circle. */
  private final int[] repeats;

  private Axis(double[] centres, double @Nullable [] bounds, boolean circular, int[] order) {
    this.centres = centres;
    this.bounds = bounds;
    this.circular = circular;
    this.order = order;
    double first = centres[order[0]];
    this.rising = Arrays.stream(order).mapToDouble(i -> onward(centres[i], first)).toArray();
    double widest = IntStream.range(1, order.length).mapToDouble(this::gap).max().orElse(0);
    this.wraps = circular && first + CIRCLE - rising[order.length - 1] <= SEAM * widest;
    int[] kept = Arrays.stream(order).sorted().toArray();
    this.repeats =
        IntStream.range(0, centres.length).filter(i -> Arrays.binarySearch(kept, i) < 0).toArray();
  }

  /**
   * Returns an axis whose centres rise or fall.
   *
   * @param bounds two edges for each cell, if the file gives them
   * @throws IllegalArgumentException if the centres are missing or out of order
   */
  public static Axis straight(double[] centres, double @Nullable [] bounds) {
    requireValues(centres);
    int last = centres.length - 1;
    boolean falls = centres[last] < centres[0];
    int[] order = IntStream.rangeClosed(0, last).map(i -> falls ? last - i : i).toArray();
    if (IntStream.range(0, last).anyMatch(i -> centres[order[i]] >= centres[order[i + 1]])) {
      throw new IllegalArgumentException("neither rises nor falls throughout");
    }
    return new Axis(centres, bounds, false, order);
  }

  /** Returns an axis of longitudes, which may start anywhere and repeat their first column. */
  public static Axis circular(double[] centres, double @Nullable [] bounds) {
    requireValues(centres);
    int[] sorted = Order.by(centres.length, i -> turn(centres[i]));
    int[] distinct =
        IntStream.range(0, sorted.length)
            .filter(k -> k == 0 || !coincide(centres[sorted[k]], centres[sorted[k - 1]]))
            .filter(k -> k == 0 || !coincide(centres[sorted[k]], centres[sorted[0]]))
            .map(k -> sorted[k])
            .toArray();
    int count = distinct.length;
    if (2 * count < centres.length) {
      throw new IllegalArgumentException("repeats its values");
    }
    int start = 0;
    double widest = 0;
    for (int k = 0; k < count; k++) {
      double gap = turn(centres[distinct[k]] - centres[distinct[(k + count - 1) % count]]);
      if (gap > widest) {
        widest = gap;
        start = k;
      }
    }
    int first = start;
    int[] order = IntStream.range(0, count).map(k -> distinct[(first + k) % count]).toArray();
    return new Axis(centres, bounds, true, order);
  }

  public int size() {
    return centres.length;
  }

  public double centre(int index) {
    return centres[index];
  }

  /** Returns whether these are longitudes that go right round. */
  boolean wraps() {
    return wraps;
  }

  /** Returns the indices of the cells, without those that repeat another. */
  int[] distinct() {
    return order;
  }

  /** Returns how many cells lie where this one does. */
  int copies(int index) {
    int copies = 1;
    for (int repeat : repeats) {
      copies += coincide(centres[repeat], centres[index]) ? 1 : 0;
    }
    return copies;
  }

  /** Returns a position in a cell, from -0.5 at its lower edge to 0.5 at its upper. */
  double inside(int index, double fraction) {
    return lower(index) + (fraction + 0.5) * (upper(index) - lower(index));
  }

  boolean hasBounds() {
    return bounds != null;
  }

  /** Returns a cell's lower edge: from the bounds, or else half-way to its neighbour. */
  double lower(int index) {
    return centres[index] + reach(index, -1);
  }

  double upper(int index) {
    return centres[index] + reach(index, 1);
  }

  /** Returns the centres around a position, or null beyond the outer cells' edges. */
  @Nullable Bracket locate(double position) {
    int last = order.length - 1;
    double at = onward(position, rising[0]);
    int found = Arrays.binarySearch(rising, at);
    int low = found >= 0 ? found : -found - 2;
    if (low >= 0 && isCentre(at, low)) {
      return Bracket.at(order[low]);
    }
    if (low < last ? isCentre(at, low + 1) : circular && isCentre(at - CIRCLE, 0)) {
      return Bracket.at(order[(low + 1) % order.length]);
    }
    if (low >= 0 && (low < last || wraps)) {
      return between(low, at - rising[low]);
    }
    if (low == last && at - rising[last] <= reach(order[last], 1) + 1e-9) {
      return Bracket.at(order[last]);
    }
    double before = (circular ? at - CIRCLE : at) - rising[0];
    return before < 0 && before >= reach(order[0], -1) - 1e-9 ? Bracket.at(order[0]) : null;
  }

  /** Nothing is interpolated across a hole that the bounds show, as in a thinned-out file. */
  private @Nullable Bracket between(int rank, double past) {
    int low = order[rank];
    int high = order[(rank + 1) % order.length];
    double gap = gap(rank + 1);
    if (bounds != null) {
      double cells = reach(low, 1) - reach(low, -1) + reach(high, 1) - reach(high, -1);
      if (cells > 0 && gap - reach(low, 1) + reach(high, -1) > cells / 4) {
        if (past <= reach(low, 1) + 1e-9) {
          return Bracket.at(low);
        }
        return past - gap >= reach(high, -1) - 1e-9 ? Bracket.at(high) : null;
      }
    }
    return new Bracket(low, high, past / gap);
  }

  /** Returns this axis's index for each of another's, if the two have the same centres. */
  Optional<int[]> indicesOf(Axis other) {
    if (other.order.length != order.length) {
      return Optional.empty();
    }
    int[] indices = new int[other.size()];
    for (int i = 0; i < indices.length; i++) {
      Bracket around = locate(other.centres[i]);
      if (around == null) {
        return Optional.empty();
      }
      int index = around.nearest().low();
      if (Math.abs(offset(other.centres[i], index)) > SAME * (upper(index) - lower(index)) + 1e-5) {
        return Optional.empty();
      }
      indices[i] = index;
    }
    return Optional.of(indices);
  }

  /** Allows for a centre stored as a float, or a masked cell would take its neighbour's value. */
  private boolean isCentre(double at, int rank) {
    double centre = centres[order[rank]];
    double rounding = centre == (float) centre ? Math.ulp((float) centre) / 2 : 0;
    double cell = order.length > 1 ? gap(Math.max(rank, 1)) : 1;
    return Math.abs(at - rising[rank]) <= Math.min(rounding, 1e-3 * cell) + 1e-9 * cell;
  }

  /** Returns the signed distance from a cell's centre to its edge on one side, -1 or 1. */
  private double reach(int index, int side) {
    if (bounds != null) {
      double one = bounds[2 * index] - centres[index];
      double other = bounds[2 * index + 1] - centres[index];
      if (one * other > 0) {
        one = offset(bounds[2 * index], index);
        other = offset(bounds[2 * index + 1], index);
      }
      return side < 0 ? Math.min(one, other) : Math.max(one, other);
    }
    int count = order.length;
    if (count == 1) {
      return 0;
    }
    int found = Arrays.binarySearch(rising, onward(centres[index], rising[0]));
    int rank = found >= 0 ? found : Math.max(0, -found - 2);
    int above = side < 0 ? rank : rank + 1;
    return side * gap(wraps ? above : Math.max(1, Math.min(count - 1, above))) / 2;
  }

  /** Returns the distance up to the centre of this rank; at either end, that across the seam. */
  private double gap(int rank) {
    return rank % order.length == 0
        ? rising[0] + CIRCLE - rising[order.length - 1]
        : rising[rank] - rising[rank - 1];
  }

  private double offset(double position, int index) {
    double offset = position - centres[index];
    return circular ? Math.IEEEremainder(offset, CIRCLE) : offset;
  }

  private double onward(double position, double start) {
    return (circular ? start + turn(position - start) : position) + 0.0;
  }

  static double turn(double degrees) {
    return degrees - CIRCLE * Math.floor(degrees / CIRCLE);
  }

  /** Longitudes a turn apart are rounded differently when they are stored as floats. */
  private static boolean coincide(double one, double other) {
    double rounding = Math.abs(one - other) > CIRCLE / 2 ? 1e-4 : 1e-9;
    return Math.abs(Math.IEEEremainder(one - other, CIRCLE)) <= rounding;
  }

  private static void requireValues(double[] centres) {
    if (centres.length == 0 || !Arrays.stream(centres).allMatch(Double::isFinite)) {
      throw new IllegalArgumentException("has missing values");
    }
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Axis axis
        && circular == axis.circular
        && Arrays.equals(centres, axis.centres)
        && Arrays.equals(bounds, axis.bounds);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(centres);
  }
}
