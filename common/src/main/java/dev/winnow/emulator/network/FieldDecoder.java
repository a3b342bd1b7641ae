package dev.winnow.emulator.network;

import static dev.winnow.numeric.Block.LANES;

import dev.winnow.emulator.EmulatorState;
import dev.winnow.emulator.Estimate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** The trained network that a field's outputs share. It works out one cell at a time. */
final class FieldDecoder {
  private static final String KIND = "decoder";

  private final InputScaling inputs;
  private final Weights weights;
  private final double[] present;
  private final int[] taps;
  private final double dropout;

  /** The steps to the cells that two convolutions reach: the receptive field. */
  private final int[] reach;

  /** For each pair of taps, the place of their sum in the reach. */
  private final int[][] places;

  private final EmulatorState state;

  FieldDecoder(InputScaling inputs, Weights weights, double[] present, int[] taps, double dropout) {
    this.inputs = inputs;
    this.weights = weights;
    this.present = present;
    this.taps = taps;
    this.dropout = dropout;
    reach =
        Arrays.stream(taps)
            .flatMap(a -> Arrays.stream(taps).map(b -> a + b))
            .distinct()
            .sorted()
            .toArray();
    places =
        Arrays.stream(taps)
            .mapToObj(
                a -> Arrays.stream(taps).map(b -> Arrays.binarySearch(reach, a + b)).toArray())
            .toArray(int[][]::new);
    state =
        new EmulatorState(
            KIND,
            Map.of(
                "centre", inputs.centre().clone(),
                "gain", inputs.gain().clone(),
                "present", present.clone(),
                "taps", Arrays.stream(taps).asDoubleStream().toArray(),
                "filters", new double[] {weights.filters()},
                "dropout", new double[] {dropout},
                "weights", weights.arrays().stream().flatMapToDouble(Arrays::stream).toArray()));
  }

  static FieldDecoder restore(EmulatorState state) {
    double[] centre = state.array("centre");
    double[] present = state.array("present");
    int[] taps = Arrays.stream(state.array("taps")).mapToInt(tap -> (int) tap).toArray();
    Weights weights =
        Weights.zero((int) state.number("filters"), centre.length, taps.length, present.length);
    List<double[]> arrays = weights.arrays();
    double[] flat = state.array("weights", arrays.stream().mapToInt(array -> array.length).sum());
    int from = 0;
    for (double[] array : arrays) {
      System.arraycopy(flat, from, array, 0, array.length);
      from += array.length;
    }
    InputScaling inputs = new InputScaling(centre, state.array("gain", centre.length));
    return new FieldDecoder(inputs, weights, present, taps, state.number("dropout"));
  }

  /** Returns the same object each time, so that it is stored once. */
  EmulatorState state() {
    return state;
  }

  /**
   * Sets the estimate's mean and greatest variance to a cell's mean and variance over all dropout
   * masks. The last layer is a sum of terms that are dropped independently, so both are exact.
   */
  void estimate(int cell, double[] points, Estimate estimate) {
    int parameters = weights.parameters();
    double[] rows = estimate.scratch(parameters + reach.length);
    for (int p = 0; p < parameters; p++) {
      for (int i = p * LANES; i < (p + 1) * LANES; i++) {
        rows[i] = inputs.standardise(p, points[i]);
      }
    }
    double[] mean = estimate.mean();
    double[] variance = estimate.mostVariance();
    double[] unit = estimate.partialSum();
    double odds = dropout / (1 - dropout);
    Arrays.fill(mean, weights.bias()[cell]);
    Arrays.fill(variance, 0);
    for (int f = 0; f < weights.filters(); f++) {
      for (int r = 0; r < reach.length; r++) {
        dense(weights.dense()[f], cell + reach[r], rows, unit);
        System.arraycopy(unit, 0, rows, (parameters + r) * LANES, LANES);
      }
      for (int t = 0; t < taps.length; t++) {
        if (isPresent(cell + taps[t])) {
          convolve(weights.first()[f], places[t], rows, unit);
          double weight = weights.last()[f][t];
          for (int lane = 0; lane < LANES; lane++) {
            double term = weight * Planes.squareplus(unit[lane]);
            mean[lane] += term;
            variance[lane] += odds * term * term;
          }
        }
      }
    }
  }

  private void dense(double[][] fields, int cell, double[] rows, double[] unit) {
    if (!isPresent(cell)) {
      Arrays.fill(unit, 0);
      return;
    }
    int parameters = fields.length - 1;
    Arrays.fill(unit, fields[parameters][cell]);
    for (int p = 0; p < parameters; p++) {
      add(unit, fields[p][cell], rows, p);
    }
    for (int lane = 0; lane < LANES; lane++) {
      unit[lane] = Planes.squareplus(unit[lane]);
    }
  }

  private void convolve(double[] kernel, int[] sources, double[] rows, double[] unit) {
    Arrays.fill(unit, kernel[taps.length]);
    for (int t = 0; t < taps.length; t++) {
      add(unit, kernel[t], rows, weights.parameters() + sources[t]);
    }
  }

  private static void add(double[] sum, double factor, double[] rows, int row) {
    for (int lane = 0; lane < LANES; lane++) {
      sum[lane] += factor * rows[row * LANES + lane];
    }
  }

  private boolean isPresent(int cell) {
    return cell >= 0 && cell < present.length && present[cell] > 0;
  }
}
