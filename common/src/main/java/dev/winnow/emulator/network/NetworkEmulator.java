package dev.winnow.emulator.network;

import static dev.winnow.numeric.Block.LANES;

import dev.winnow.emulator.Emulator;
import dev.winnow.emulator.EmulatorState;
import dev.winnow.emulator.Estimate;
import dev.winnow.emulator.SharedParts;
import java.util.Map;

/**
 * The emulator of one output that is a cell of a neural decoder's field. With m and d that cell's
 * mean and variance under dropout, the mean is offset + scale × m and the variance is factor × (d +
 * residual).
 */
public final class NetworkEmulator implements Emulator {
  public static final String KIND = "network";

  private final FieldDecoder decoder;
  private final int cell;
  private final double offset;
  private final double scale;
  private final double residual;
  private final double factor;

  NetworkEmulator(
      FieldDecoder decoder, int cell, double offset, double scale, double residual, double factor) {
    this.decoder = decoder;
    this.cell = cell;
    this.offset = offset;
    this.scale = scale;
    this.residual = residual;
    this.factor = factor;
  }

  /** Returns the emulator that gives just m and d. */
  static NetworkEmulator raw(FieldDecoder decoder, int cell) {
    return new NetworkEmulator(decoder, cell, 0, 1, 0, 1);
  }

  /** Returns the emulator whose {@link #state} this is. */
  public static NetworkEmulator restore(EmulatorState state, SharedParts parts) {
    return new NetworkEmulator(
        parts.of(state, FieldDecoder.class, FieldDecoder::restore),
        (int) state.number("cell"),
        state.number("offset"),
        state.number("scale"),
        state.number("residual"),
        state.number("factor"));
  }

  @Override
  public EmulatorState state() {
    return new EmulatorState(
        KIND,
        Map.of(
            "cell", new double[] {cell},
            "offset", new double[] {offset},
            "scale", new double[] {scale},
            "residual", new double[] {residual},
            "factor", new double[] {factor}),
        decoder.state());
  }

  @Override
  public void estimate(double[] points, Estimate estimate) {
    decoder.estimate(cell, points, estimate);
    double[] mean = estimate.mean();
    double[] variance = estimate.mostVariance();
    for (int lane = 0; lane < LANES; lane++) {
      mean[lane] = offset + scale * mean[lane];
      variance[lane] = factor * (variance[lane] + residual);
    }
    System.arraycopy(variance, 0, estimate.leastVariance(), 0, LANES);
  }
}
