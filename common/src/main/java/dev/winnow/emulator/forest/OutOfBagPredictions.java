package dev.winnow.emulator.forest;

import dev.winnow.emulator.DistinctMembers;
import dev.winnow.emulator.ErrorScale;
import dev.winnow.emulator.Fit;
import java.util.Arrays;
import java.util.List;

/**
 * Each member's prediction by the trees that were not trained on it, from which a forest's variance
 * is calibrated.
 */
final class OutOfBagPredictions {
  /** Keeps a rough variance positive where the trees agree and are right. */
  private static final double LEAST_RESIDUAL = 1e-12;

  private final DistinctMembers runs;
  private final int[] counts;
  private final double[] sums;
  private final double[] squares;

  OutOfBagPredictions(DistinctMembers runs) {
    this.runs = runs;
    counts = new int[runs.size()];
    sums = new double[runs.size()];
    squares = new double[runs.size()];
  }

  void add(Tree tree, int member) {
    double value = tree.at(runs.x()[member]);
    counts[member]++;
    sums[member] += value;
    squares[member] += value * value;
  }

  boolean lacks(int member) {
    return counts[member] == 0;
  }

  /** Returns the fit of trees that were grown, like the voters, on the standardised values. */
  Fit calibrate(List<Tree> trees) {
    double[] y = runs.standardised();
    double[] mean = new double[y.length];
    double misfit = 0;
    for (int m = 0; m < y.length; m++) {
      mean[m] = sums[m] / counts[m];
      misfit += (y[m] - mean[m]) * (y[m] - mean[m]);
    }
    double residual = Math.max(LEAST_RESIDUAL, misfit / y.length);
    double[] rough = new double[y.length];
    Arrays.setAll(rough, m -> Math.max(0, squares[m] / counts[m] - mean[m] * mean[m]) + residual);
    ErrorScale errors = new ErrorScale(y, mean, rough);
    double offset = runs.mean();
    double sd = runs.sd();
    double[] variance = new double[y.length];
    Arrays.setAll(variance, m -> sd * sd * errors.factorWithout(m) * rough[m]);
    return runs.fit(
        Forest.of(trees, new Forest.Scaling(offset, sd, residual, sd * sd * errors.factor())),
        Arrays.stream(mean).map(m -> offset + sd * m).toArray(),
        variance);
  }
}
