package dev.winnow.emulator.gp;

import dev.winnow.emulator.Fit;
import dev.winnow.numeric.Vectors;
import java.util.Arrays;

/**
 * Sets an output's process variance σ² and validates it. Leaving member i out misses it by αᵢ /
 * (C⁻¹)ᵢᵢ, with variance σ² / (C⁻¹)ᵢᵢ. The regression is part of C, so this refits its coefficients
 * too.
 *
 * @param conditioning the covariance among the distinct runs
 * @param leastVariance the process variance against which a known noise was measured, or 0. A lower
 *     one would shrink that noise too
 * @param allowance the factor for having tuned the hyperparameters
 * @param runOfMember which of the runs each member is
 */
record VarianceCalibration(
    Conditioning conditioning, double leastVariance, double allowance, int[] runOfMember) {

  /**
   * Returns Akaike's final-prediction-error factor (n + k) / (n − k). Tuning k numbers on n members
   * shrinks the errors that are seen by about 1 − k/n and swells new ones by 1 + k/n. The priors
   * stop a small ensemble from spending all its members, so k counts for at most two thirds of n.
   */
  static double allowance(int members, int hyperparameters) {
    double fitted = Math.min(hyperparameters, 2.0 * members / 3);
    return (members + fitted) / (members - fitted);
  }

  Fit fit(double[] values, double offset) {
    double[] anomalies = Arrays.stream(values).map(y -> y - offset).toArray();
    Conditioning.Solution solution = conditioning.solve(anomalies);
    double[] alpha = solution.alpha();
    double[] precisions = conditioning.precisions();
    double[] misses = new double[values.length];
    Arrays.setAll(misses, i -> alpha[i] / precisions[i]);
    // The likelihood's estimate is best if the kernel is right; cross-validation's if it is not.
    double misfit = Math.max(solution.misfit(), Vectors.dot(misses, alpha));
    double variance = Math.max(leastVariance, misfit / (values.length - 2));
    // The hyperparameters have seen the member that is left out, which flatters these misses just
    // as the allowance assumes. Widening their intervals too would hide every poor emulator.
    return new Fit(
        conditioning.emulator(values, offset, solution, variance * allowance),
        GpRuns.pick(Vectors.plus(values, -1, misses), runOfMember),
        Arrays.stream(runOfMember).mapToDouble(i -> Math.sqrt(variance / precisions[i])).toArray());
  }
}
