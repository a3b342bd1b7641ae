package dev.winnow.emulator;

import java.util.Arrays;
import java.util.List;

/** An emulator's mean and variance at each of some points, in the output's own units. */
public record Prediction(double[] mean, double[] variance) {
  /** Returns the mean that each of several outputs has at one point. */
  public static double[] means(List<Prediction> outputs, int point) {
    double[] means = new double[outputs.size()];
    Arrays.setAll(means, o -> outputs.get(o).mean[point]);
    return means;
  }

  /** Returns the variance that each of several outputs has at one point. */
  public static double[] variances(List<Prediction> outputs, int point) {
    double[] variances = new double[outputs.size()];
    Arrays.setAll(variances, o -> outputs.get(o).variance[point]);
    return variances;
  }
}
