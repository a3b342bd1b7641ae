package dev.winnow.emulator.gp;

import org.apache.commons.math3.stat.StatUtils;

/** The mean and standard deviation by which some numbers are brought to a common size. */
record Standardisation(double mean, double sd) {
  static Standardisation of(double[] values) {
    double mean = StatUtils.mean(values);
    return new Standardisation(mean, Math.sqrt(StatUtils.populationVariance(values, mean)));
  }

  double standardise(double value) {
    return (value - mean) / sd;
  }
}
