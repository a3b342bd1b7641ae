package dev.winnow.emulator;

import static dev.winnow.numeric.Block.LANES;

import dev.winnow.numeric.Block;
import dev.winnow.study.EmulatorSpec.Transform;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Wraps an emulator that uses only some of the parameters, predicts on a transformed scale, or has
 * its variance inflated. These are stored as further numbers in its own state.
 *
 * @param inner the emulator as it was fitted
 * @param active the places of the parameters that it takes; all of them if this is empty
 * @param transform the scale on which it predicts
 * @param inflation the factor on the variance, on the output's own scale
 */
public record AdjustedEmulator(Emulator inner, int[] active, Transform transform, double inflation)
    implements Emulator {
  private static final String ACTIVE = "active_parameters";
  private static final String LOG = "log_transform";
  private static final String SQRT = "sqrt_transform";
  private static final String INFLATION = "variance_inflation";

  /** Keeps a wild extrapolation's moments finite, where they still rule nothing out. */
  private static final double MAX_EXPONENT = 100;

  private static final ThreadLocal<Map<Integer, double[]>> BLOCKS =
      ThreadLocal.withInitial(HashMap::new);

  /** Returns the emulator with its variance multiplied. */
  public static Emulator inflated(Emulator emulator, double factor) {
    if (emulator instanceof TransformedEmulator outer) {
      return new TransformedEmulator(inflated(outer.inner(), factor), outer.transform());
    }
    return emulator instanceof AdjustedEmulator old
        ? new AdjustedEmulator(old.inner, old.active, old.transform, old.inflation * factor)
        : new AdjustedEmulator(emulator, new int[0], Transform.NONE, factor);
  }

  /** Returns the emulator with its adjustments, or just itself if it needs none. */
  public static Emulator of(Emulator inner, int[] active, Transform transform, double inflation) {
    return active.length == 0 && transform == Transform.NONE && inflation == 1
        ? inner
        : new AdjustedEmulator(inner, active, transform, inflation);
  }

  /** Gives a restored emulator the adjustments that its stored form has, if any. */
  public static Emulator restore(Emulator inner, EmulatorState state) {
    Map<String, double[]> numbers = state.numbers();
    return of(
        inner,
        Arrays.stream(numbers.getOrDefault(ACTIVE, new double[0])).mapToInt(p -> (int) p).toArray(),
        numbers.containsKey(LOG)
            ? Transform.LOG
            : numbers.containsKey(SQRT) ? Transform.SQRT : Transform.NONE,
        numbers.containsKey(INFLATION) ? state.number(INFLATION) : 1);
  }

  @Override
  public EmulatorState state() {
    EmulatorState own = inner.state();
    Map<String, double[]> numbers = new HashMap<>(own.numbers());
    numbers.put(ACTIVE, Arrays.stream(active).asDoubleStream().toArray());
    numbers.put(INFLATION, new double[] {inflation});
    if (transform != Transform.NONE) {
      numbers.put(transform == Transform.LOG ? LOG : SQRT, new double[0]);
    }
    return new EmulatorState(own.kind(), numbers, own.shared());
  }

  @Override
  public void estimate(double[] points, Estimate estimate) {
    double[] own = active.length == 0 ? points : projected(points);
    if (keepsBounds()) {
      inner.estimate(own, estimate);
      return;
    }
    // The mean on the output's scale depends on the variance, so that is needed in full.
    inner.estimateFully(own, estimate);
    for (int lane = 0; lane < LANES; lane++) {
      double mean = estimate.mean()[lane];
      double variance = estimate.mostVariance()[lane];
      estimate.mean()[lane] = mean(transform, mean, variance);
      estimate.mostVariance()[lane] = inflation * variance(transform, mean, variance);
      estimate.leastVariance()[lane] = estimate.mostVariance()[lane];
    }
  }

  @Override
  public boolean tighten(Estimate estimate) {
    return keepsBounds() && inner.tighten(estimate);
  }

  @Override
  public Optional<Tangent> tangent() {
    return inner.tangent().map(own -> point -> slopes(own, point));
  }

  @Override
  public Optional<CurvatureBounds> curvatureBounds() {
    return inner
        .curvatureBounds()
        .filter(own -> transform == Transform.NONE)
        .map(own -> (active.length == 0 ? own : own.among(active)).inflated(inflation));
  }

  private Slopes slopes(Tangent tangent, double[] point) {
    Slopes own =
        tangent.at(
            active.length == 0
                ? point
                : Arrays.stream(active).mapToDouble(p -> point[p]).toArray());
    double m = own.mean();
    double v = own.variance();
    double mean = mean(transform, m, v);
    double variance = variance(transform, m, v);
    // The derivatives of the mean by m and v, and then those of the variance.
    double[] by =
        switch (transform) {
          case NONE, AUTO -> new double[] {1, 0, 0, 1};
          case LOG -> new double[] {mean, mean / 2, 2 * variance, 2 * variance + mean * mean};
          case SQRT -> new double[] {2 * m, 1, 8 * m * v, 4 * mean};
        };
    Slopes all =
        new Slopes(mean, inflation * variance, new double[point.length], new double[point.length]);
    for (int a = 0; a < own.ofMean().length; a++) {
      int p = active.length == 0 ? a : active[a];
      all.ofMean()[p] = by[0] * own.ofMean()[a] + by[1] * own.ofVariance()[a];
      all.ofVariance()[p] = inflation * (by[2] * own.ofMean()[a] + by[3] * own.ofVariance()[a]);
    }
    return all;
  }

  private boolean keepsBounds() {
    return transform == Transform.NONE && inflation == 1;
  }

  private double[] projected(double[] points) {
    double[] block = BLOCKS.get().computeIfAbsent(active.length, Block::ofRows);
    for (int p = 0; p < active.length; p++) {
      System.arraycopy(points, active[p] * LANES, block, p * LANES, LANES);
    }
    return block;
  }

  /** Returns the mean of exp(z) or z², where z is normal with this mean and variance. */
  public static double mean(Transform transform, double mean, double variance) {
    return switch (transform) {
      case NONE, AUTO -> mean;
      case LOG ->
          StrictMath.exp(Math.min(mean, 2 * MAX_EXPONENT) + Math.min(variance, MAX_EXPONENT) / 2);
      case SQRT -> mean * mean + variance;
    };
  }

  /** Returns the variance of the same. */
  public static double variance(Transform transform, double mean, double variance) {
    double result = mean(transform, mean, variance);
    return switch (transform) {
      case NONE, AUTO -> variance;
      case LOG -> result * result * StrictMath.expm1(Math.min(variance, MAX_EXPONENT));
      case SQRT -> 2 * variance * (2 * mean * mean + variance);
    };
  }
}
