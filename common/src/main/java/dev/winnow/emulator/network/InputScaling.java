package dev.winnow.emulator.network;

import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;

/** Standardises parameters as (value − centre) × gain. A constant one has no gain. */
record InputScaling(double[] centre, double[] gain) {
  static InputScaling of(double[][] x) {
    double[] centre = new double[x[0].length];
    double[] gain = new double[centre.length];
    for (int p = 0; p < centre.length; p++) {
      int parameter = p;
      double[] column = Arrays.stream(x).mapToDouble(row -> row[parameter]).toArray();
      centre[p] = StatUtils.mean(column);
      if (StatUtils.min(column) < StatUtils.max(column)) {
        gain[p] = 1 / Math.sqrt(StatUtils.populationVariance(column));
      }
    }
    return new InputScaling(centre, gain);
  }

  double standardise(int parameter, double value) {
    return (value - centre[parameter]) * gain[parameter];
  }

  double[] standardise(double[] point) {
    double[] input = new double[centre.length];
    Arrays.setAll(input, p -> standardise(p, point[p]));
    return input;
  }
}
