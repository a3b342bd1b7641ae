package dev.winnow.emulator.gp;

import dev.winnow.emulator.Fit;
import dev.winnow.numeric.Vectors;
import java.util.Arrays;

/**
 * Sets each output's process variance and validates it, as {@link GaussianProcessTrainer} does.
 *
 * @param conditioning the covariance among the distinct runs
 * @param shared whether its basis is stored apart
 * @param leastVariance the process variance against which a known noise was measured, or 0. A lower
 *     one would shrink that noise too
 * @param allowance the factor for having tuned the hyperparameters
 * @param runOfMember which of the runs each member is
 */
record VarianceCalibration(
    Conditioning conditioning,
    boolean shared,
    double leastVariance,
    double allowance,
    int[] runOfMember) {

  Fit fit(double[] values, double offset) {
    double[] anomalies = Arrays.stream(values).map(y -> y - offset).toArray();
    Conditioning.Solution solution = conditioning.solve(anomalies);
    double[] alpha = solution.alpha();
    double[] precisions = conditioning.precisions();
    double[] misses = new double[values.length];
    Arrays.setAll(misses, i -> alpha[i] / precisions[i]);
    double misfit = Math.max(Vectors.dot(anomalies, alpha), Vectors.dot(misses, alpha));
    double variance = Math.max(leastVariance, misfit / (values.length - 2));
    return new Fit(
        new GeneralProcess(
            conditioning.basis(), shared, solution.weights(), offset, variance * allowance),
        GpRuns.pick(Vectors.plus(values, -1, misses), runOfMember),
        Arrays.stream(runOfMember).mapToDouble(i -> Math.sqrt(variance / precisions[i])).toArray());
  }
}
