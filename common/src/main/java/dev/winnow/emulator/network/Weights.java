package dev.winnow.emulator.network;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/**
 * A decoder's weights, or their gradients or Adam's moments, which have the same shape.
 *
 * @param dense for each filter, a field for each parameter and then one of biases
 * @param first for each filter, a weight for each tap and then a bias
 * @param last for each filter, a weight for each tap
 * @param bias a field that is added to the result
 */
record Weights(double[][][] dense, double[][] first, double[][] last, double[] bias) {
  static Weights zero(int filters, int parameters, int taps, int cells) {
    return new Weights(
        new double[filters][parameters + 1][cells],
        new double[filters][taps + 1],
        new double[filters][taps],
        new double[cells]);
  }

  /**
   * Returns a start at which every cell responds alike and mostly to itself. Noise that differed
   * from cell to cell would outlast training on a small ensemble.
   */
  static Weights initial(int filters, int parameters, FlatLattice canvas, Random random) {
    int[] taps = canvas.taps();
    Weights weights = zero(filters, parameters, taps.length, canvas.present().length);
    for (int f = 0; f < filters; f++) {
      for (double[] field : weights.dense[f]) {
        Planes.add(
            field, 0.3 * random.nextGaussian() / Math.sqrt(parameters + 1), canvas.present());
      }
      double sign = f % 2 == 0 ? 1 : -1;
      for (int t = 0; t < taps.length; t++) {
        double own = taps[t] == 0 ? 1 : 0;
        weights.first[f][t] = own + 0.05 * random.nextGaussian();
        weights.last[f][t] = (sign * own + 0.05 * random.nextGaussian()) / Math.sqrt(filters);
      }
    }
    return weights;
  }

  Weights zeroed() {
    return zero(filters(), parameters(), last[0].length, bias.length);
  }

  int filters() {
    return dense.length;
  }

  int parameters() {
    return dense[0].length - 1;
  }

  /** Returns the arrays themselves, in their stored order. */
  List<double[]> arrays() {
    return Stream.of(
            Arrays.stream(dense).flatMap(Arrays::stream),
            Arrays.stream(first),
            Arrays.stream(last),
            Stream.of(bias))
        .flatMap(arrays -> arrays)
        .toList();
  }
}
