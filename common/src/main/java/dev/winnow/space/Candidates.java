package dev.winnow.space;

import static dev.winnow.numeric.Seeds.GOLDEN_GAMMA;
import static dev.winnow.numeric.Seeds.mix;

import dev.winnow.base.InputException;
import dev.winnow.expression.Expression;
import dev.winnow.numeric.Seeds;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * The candidates of a study: independent points, uniform over the part of the unit cube that the
 * constraints allow. Candidate i depends on the seed and i alone, so none is ever stored.
 *
 * <p>Output i of a SplitMix64 generator (Steele, Lea and Flood, 2014) seeds candidate i's own
 * generator, which is read until a point satisfies the constraints. An instance holds working
 * arrays and belongs to one thread.
 */
public final class Candidates {

  /** A wider interval spares too few candidates to repay drawing one parameter first. */
  private static final double WORTH_A_PASS = 0.7;

  /** Widens an interval beyond its rounding, in units of 2⁻⁵³. */
  private static final long MARGIN = 64;

  private static final int CHECK_DRAWS = 100_000;
  private static final int CHECK_HITS = 20;

  /** In a space that passes {@link #check}, a candidate needs more about once in e²⁰⁰. */
  private static final int MAX_ATTEMPTS = 1_000_000;

  private final List<Expression> constraints;
  private final ConstraintCheck check;
  private final IntToDoubleFunction values;
  private final double[] arguments;
  private final long key;
  private final double[] unit;
  private long[] states = new long[0];

  public Candidates(Space space, long seed) {
    List<Parameter> tuned = space.tuned();
    double[] point = new double[tuned.size()];
    constraints = space.constraints();
    check = new ConstraintCheck(space);
    values = d -> tuned.get(d).fromUnit(point[d]);
    arguments = check.room();
    key = Seeds.derive(seed);
    unit = point;
  }

  /** Refuses constraints that almost nothing satisfies; {@code place} says where they are. */
  public static void check(Space space, long seed, String place) {
    Candidates candidates = new Candidates(space, seed);
    int hits = 0;
    for (int index = 0; index < CHECK_DRAWS && hits < CHECK_HITS; index++) {
      if (candidates.draw(index, 1)) {
        hits++;
      }
    }
    if (hits < CHECK_HITS) {
      throw tooTight(space.constraints(), place, hits, CHECK_DRAWS);
    }
  }

  /** Writes {@code count} candidates from index {@code first} on, into a column per parameter. */
  public void fill(long first, int count, double[][] columns) {
    if (constraints.isEmpty()) {
      fillBox(first, count, columns);
      return;
    }
    for (int i = 0; i < count; i++) {
      drawAllowed(first + i);
      for (int p = 0; p < unit.length; p++) {
        columns[p][i] = unit[p];
      }
    }
  }

  /**
   * Writes the places, among some consecutive candidates, of at least those whose one parameter
   * lies between two values on the unit scale. Returns their number.
   */
  public int between(long first, int count, int p, double low, double high, int[] places) {
    if (!constraints.isEmpty() || high - low > WORTH_A_PASS) {
      Arrays.setAll(places, place -> place);
      return count;
    }
    long step = (p + 1) * GOLDEN_GAMMA;
    long least = (long) (low * 0x1p53) - MARGIN;
    long most = (long) (high * 0x1p53) + MARGIN;
    int kept = 0;
    for (int place = 0; place < count; place++) {
      long drawn = mix(start(first + place) + step) >>> 11;
      places[kept] = place;
      kept += (int) (((least - drawn) & (drawn - most)) >>> 63);
    }
    return kept;
  }

  /**
   * Writes where the candidates at some places lie in a lattice over the unit cube, which costs
   * less than writing them out: the sum over parameters of the stride times the whole cells below.
   */
  public void locate(long first, int[] places, int count, int[] cells, int[] strides, int[] found) {
    Arrays.fill(found, 0, count, 0);
    if (!constraints.isEmpty()) {
      for (int i = 0; i < count; i++) {
        drawAllowed(first + places[i]);
        for (int p = 0; p < unit.length; p++) {
          found[i] += strides[p] * (int) (unit[p] * cells[p]);
        }
      }
      return;
    }
    long[] starts = room(count);
    for (int i = 0; i < count; i++) {
      starts[i] = start(first + places[i]);
    }
    for (int p = 0; p < unit.length; p++) {
      long step = (p + 1) * GOLDEN_GAMMA;
      long twice = 2L * cells[p];
      int stride = strides[p];
      for (int i = 0; i < count; i++) {
        found[i] += stride * (int) Math.multiplyHigh(mix(starts[i] + step) >>> 11 << 10, twice);
      }
    }
  }

  /** Returns one candidate, in an array that the next call overwrites. */
  public double[] point(long index) {
    drawAllowed(index);
    return unit;
  }

  /** Returns the candidates with these indices, a row each, on the unit scale. */
  public double[][] points(long[] indices) {
    double[][] points = new double[indices.length][];
    for (int i = 0; i < indices.length; i++) {
      points[i] = point(indices[i]).clone();
    }
    return points;
  }

  /** Returns whether a point lies in the unit cube and satisfies the constraints. */
  public boolean allows(double[] point) {
    for (int p = 0; p < unit.length; p++) {
      if (!(point[p] >= 0 && point[p] <= 1)) {
        return false;
      }
      unit[p] = point[p];
    }
    return allowed();
  }

  private long[] room(int count) {
    if (states.length < count) {
      states = new long[count];
    }
    return states;
  }

  private void fillBox(long first, int count, double[][] columns) {
    long[] starts = room(count);
    for (int i = 0; i < count; i++) {
      starts[i] = start(first + i);
    }
    for (int p = 0; p < columns.length; p++) {
      double[] column = columns[p];
      long step = (p + 1) * GOLDEN_GAMMA;
      for (int i = 0; i < count; i++) {
        column[i] = uniform(starts[i] + step);
      }
    }
  }

  private void drawAllowed(long index) {
    if (!draw(index, MAX_ATTEMPTS)) {

      throw tooTight(constraints, "constraints", 0, MAX_ATTEMPTS);
    }
  }

  private boolean draw(long index, int attempts) {
    long state = start(index);
    for (int attempt = 0; attempt < attempts; attempt++) {
      for (int p = 0; p < unit.length; p++) {
        state += GOLDEN_GAMMA;
        unit[p] = uniform(state);
      }
      if (allowed()) {
        return true;
      }
    }
    return false;
  }

  private boolean allowed() {
    return check.holds(values, arguments);
  }

  private long start(long index) {
    return Seeds.nth(key, index);
  }

  private static double uniform(long state) {
    return (mix(state) >>> 11) * 0x1p-53;
  }

  private static InputException tooTight(
      List<Expression> constraints, String place, int hits, int draws) {
    return new InputException(
        place,
        "%d of %d random parameter vectors satisfy %s.".formatted(hits, draws, constraints),
        "Loosen the constraints, or narrow the parameters' ranges to the region that they allow.");
  }
}
