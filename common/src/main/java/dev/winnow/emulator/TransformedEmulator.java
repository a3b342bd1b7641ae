package dev.winnow.emulator;

import dev.winnow.numeric.Block;
import dev.winnow.numeric.Vectors;
import dev.winnow.study.EmulatorSpec;
import dev.winnow.study.Interval;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An emulator whose prediction is normal on a transformed scale. Alone, it gives that prediction's
 * mean and variance in the output's units. {@linkplain #facing Facing} a target, it gives the
 * median, and the variance that puts the target as many standard deviations away as on the
 * transformed scale.
 *
 * @param target the target that it faces, if any
 * @param error that target's standard deviation
 */
public record TransformedEmulator(
    Emulator inner, PowerTransform transform, @Nullable Interval target, double error)
    implements Emulator {
  private static final String KEY = "power_transform";

  /** Gauss–Hermite's rule of five points, for a standard normal variable. */
  private static final double[] NODES = {
    -2.856970013872806, -1.355626179974266, 0, 1.355626179974266, 2.856970013872806
  };

  private static final double[] WEIGHTS = {
    0.011257411327720691, 0.2220759220056126, 8.0 / 15, 0.2220759220056126, 0.011257411327720691
  };

  private record Moments(double mean, double variance) {}

  public TransformedEmulator(Emulator inner, PowerTransform transform) {
    this(inner, transform, null, 0);
  }

  /** Gives a restored emulator the transform that its stored form has, if any. */
  public static Emulator restore(Emulator inner, EmulatorState state) {
    if (!state.numbers().containsKey(KEY)) {
      return inner;
    }
    double[] stored = state.array(KEY, 3);
    return new TransformedEmulator(inner, new PowerTransform(stored[0], stored[1], stored[2]));
  }

  @Override
  public EmulatorState state() {
    return inner.state().with(KEY, transform.power(), transform.centre(), transform.scale());
  }

  @Override
  public Emulator facing(Interval accepted, double sd) {
    return new TransformedEmulator(inner, transform, accepted, sd);
  }

  @Override
  public void estimate(double[] points, Estimate estimate) {
    inner.estimateFully(points, estimate);
    for (int lane = 0; lane < Block.LANES; lane++) {
      Moments own = moments(estimate.mean()[lane], estimate.mostVariance()[lane]);
      estimate.mean()[lane] = own.mean();
      estimate.mostVariance()[lane] = own.variance();
      estimate.leastVariance()[lane] = own.variance();
    }
  }

  @Override
  public @Nullable Object sharedPart() {
    return inner.sharedPart();
  }

  @Override
  public Optional<Tangent> tangent() {
    return inner.tangent().map(own -> point -> slopes(own.at(point)));
  }

  private Slopes slopes(Slopes own) {
    double z = own.mean();
    double v = own.variance();
    double dz = 1e-4 * (1e-2 + Math.abs(z));
    double dv = 1e-4 * v + Double.MIN_NORMAL;
    Moments at = moments(z, v);
    Moments byZ = slope(moments(z - dz, v), moments(z + dz, v), 2 * dz);
    Moments byV = slope(at, moments(z, v + dv), dv);
    return new Slopes(
        at.mean(),
        at.variance(),
        Vectors.plus(Vectors.scaled(own.ofMean(), byZ.mean()), byV.mean(), own.ofVariance()),
        Vectors.plus(
            Vectors.scaled(own.ofMean(), byZ.variance()), byV.variance(), own.ofVariance()));
  }

  private static Moments slope(Moments from, Moments to, double step) {
    return new Moments((to.mean() - from.mean()) / step, (to.variance() - from.variance()) / step);
  }

  private Moments moments(double z, double variance) {
    if (target != null) {
      double median = transform.inverse(z);
      double aim = target.nearest(median);
      // A target within its error of zero says nothing of the value's logarithm.
      double stretch = transform.stretch(z, transform.startsAtZero() ? Math.max(aim, error) : aim);
      return new Moments(median, variance * stretch * stretch);
    }
    if (transform.equals(PowerTransform.LOG)) {
      return new Moments(
          AdjustedEmulator.mean(EmulatorSpec.Transform.LOG, z, variance),
          AdjustedEmulator.variance(EmulatorSpec.Transform.LOG, z, variance));
    }
    double sd = Math.sqrt(variance);
    double[] values = Arrays.stream(NODES).map(node -> transform.inverse(z + sd * node)).toArray();
    double mean = Vectors.dot(WEIGHTS, values);
    Arrays.setAll(values, i -> (values[i] - mean) * (values[i] - mean));
    return new Moments(mean, Vectors.dot(WEIGHTS, values));
  }
}
