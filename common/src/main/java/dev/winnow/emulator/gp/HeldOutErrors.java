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

  /** Takes the value of each distinct run, and the constant about which they are fitted. */
  HeldOutErrors(double[] values, double offset) {
    this.values = values;
    this.offset = offset;
    anomalies = Arrays.stream(values).map(y -> y - offset).toArray();
    misses = new double[values.length];
    variances = new double[values.length];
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
    }
  }

  /**
   * Returns the emulator, once every run has been left out. The likelihood's σ² is best if the
   * kernel is right. If the errors are larger than it foretold, it is raised to fit them.
   */
  Fit fit(Conditioning conditioning, double leastVariance, int[] runOfMember) {
    int runs = values.length;
    double[] squares = new double[runs];
    Arrays.setAll(squares, i -> misses[i] * misses[i] / variances[i]);
    // A run that dwarfs the others has already raised the likelihood's σ², so it counts only once.
    double[] counted = Arrays.stream(squares).map(square -> Math.min(square, runs)).toArray();
    double sum = Vectors.sum(counted);
    Conditioning.Solution solution = conditioning.solve(anomalies);
    double variance =
        Math.max(leastVariance, solution.misfit() / (runs - 2)) * Math.max(1, sum / (runs - 2));
    return new Fit(
        conditioning.emulator(values, offset, solution, variance),
        GpRuns.pick(Vectors.plus(values, -1, misses), runOfMember),
        Arrays.stream(runOfMember)
            .mapToDouble(
                i -> Math.sqrt(variances[i] * Math.max(1, (sum - counted[i]) / (runs - 3))))
            .toArray());
  }
}
