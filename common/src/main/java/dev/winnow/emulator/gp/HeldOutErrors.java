package dev.winnow.emulator.gp;

import dev.winnow.emulator.Fit;
import dev.winnow.numeric.Vectors;
import java.util.Arrays;

/**
 * One output's errors on members that were left out, which validate its emulator and set its
 * process variance σ². Leaving member i out misses it by αᵢ / (C⁻¹)ᵢᵢ, with variance σ² / (C⁻¹)ᵢᵢ.
 * The C for that comes from hyperparameters that were tuned without the member, since those tuned
 * with it make it look easier to predict than it is.
 */
final class HeldOutErrors {
  private final double[] values;
  private final double offset;
  private final double[] anomalies;
  private final double[] misses;

  /** Each miss's variance, with the σ² that the likelihood of the other runs gives. */
  private final double[] variances;

  /**
   * Each miss's square over its variance, with the σ² of all the runs, as the emulator's will be.
   */
  private final double[] squares;

  /** Takes the value of each distinct run, and the constant about which they are fitted. */
  HeldOutErrors(double[] values, double offset) {
    this.values = values;
    this.offset = offset;
    anomalies = Arrays.stream(values).map(y -> y - offset).toArray();
    misses = new double[values.length];
    variances = new double[values.length];
    squares = new double[values.length];
  }

  /**
   * Returns Akaike's final-prediction-error factor (n + k) / (n − k). Tuning k numbers on n members
   * shrinks the errors that are seen by about 1 − k/n and swells new ones by 1 + k/n. The priors
   * stop a small ensemble from spending all its members, so k counts for at most two thirds of n.
   */
  static double allowance(int members, int hyperparameters) {
    double fitted = Math.min(hyperparameters, 2.0 * members / 3);
    return (members + fitted) / (members - fitted);
  }

  /** Predicts each of some runs from all the others, by a covariance that has seen none of them. */
  void leaveOut(int[] held, Conditioning conditioning, double leastVariance) {
    Conditioning.Solution solution = conditioning.solve(anomalies);
    double[] precisions = conditioning.precisions();
    for (int i : held) {
      misses[i] = solution.alpha()[i] / precisions[i];
      // Where one run is all of the misfit, rounding is all that is left without it.
      double others =
          Math.max(1e-12 * solution.misfit(), solution.misfit() - misses[i] * solution.alpha()[i]);
      variances[i] = Math.max(leastVariance, others / (values.length - 3)) / precisions[i];
      squares[i] = misses[i] * solution.alpha()[i] / likeliest(solution, leastVariance);
    }
  }

  private double likeliest(Conditioning.Solution solution, double leastVariance) {
    return Math.max(leastVariance, solution.misfit() / (values.length - 2));
  }

  /**
   * Returns the emulator, once every run has been left out. The likelihood's σ² is best if the
   * kernel is right. It is raised to fit the errors, and at least by the allowance, since a few
   * errors may be small by luck.
   */
  Fit fit(Conditioning conditioning, double leastVariance, double allowance, int[] runOfMember) {
    int runs = values.length;
    double sum = Vectors.sum(squares);
    Conditioning.Solution solution = conditioning.solve(anomalies);
    double variance = likeliest(solution, leastVariance) * Math.max(allowance, sum / (runs - 2));
    return new Fit(
        conditioning.emulator(values, offset, solution, variance),
        GpRuns.pick(Vectors.plus(values, -1, misses), runOfMember),
        Arrays.stream(runOfMember)
            .mapToDouble(
                i -> Math.sqrt(variances[i] * Math.max(allowance, (sum - squares[i]) / (runs - 3))))
            .toArray());
  }
}
