package dev.winnow.emulator;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;

/** The emulator of an output that is the same in every member. */
public record ConstantEmulator(double value) implements Emulator {
  public static final String KIND = "constant";

  /** Makes one from its stored form. */
  public static ConstantEmulator restore(EmulatorState state) {
    return new ConstantEmulator(state.number("value"));
  }

  @Override
  public void estimate(double[] points, Estimate estimate) {
    Arrays.fill(estimate.mean(), value);
    Arrays.fill(estimate.leastVariance(), 0);
    Arrays.fill(estimate.mostVariance(), 0);
  }

  @Override
  public Optional<Tangent> tangent() {
    return Optional.of(x -> new Slopes(value, 0, new double[x.length], new double[x.length]));
  }

  @Override
  public EmulatorState state() {
    return new EmulatorState(KIND, Map.of("value", new double[] {value}));
  }
}
