package dev.winnow.emulator.gp;

import dev.winnow.kernel.LogNormal;
import dev.winnow.numeric.Minimiser;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * Independent normal priors on θ, the logarithms of a process's hyperparameters, and the search for
 * the most probable θ. Lengths and slopes are measured in a {@link DesignScaling}.
 */
final class Hyperprior {
  /** The variance of the coefficients of one order of the regression. */
  static final LogNormal COEFFICIENT_VARIANCE = new LogNormal(1, 2);

  static final LogNormal NUGGET = new LogNormal(1e-3, 3);

  /** The prior variance of the regression's intercept, which is not tuned. */
  static final double INTERCEPT_VARIANCE = 10;

  /** In log probability, where a difference of 1 is barely evidence. */
  static final double TOLERANCE = 1e-3;

  /**
   * The same, for tuning again without some members, which gains about one for every 8 elements.
   */
  static final double FOLD_TOLERANCE = 0.05;

  private static final int STARTS = 3;

  private final List<LogNormal> priors;
  private final double[] mode;
  private final double[] sd;

  Hyperprior(List<LogNormal> priors) {
    this.priors = priors;
    mode = priors.stream().mapToDouble(prior -> StrictMath.log(prior.median())).toArray();
    sd = priors.stream().mapToDouble(LogNormal::logSd).toArray();
  }

  /** Returns the most probable θ before any values are seen. */
  double[] mode() {
    return mode.clone();
  }

  /** Returns the prior's precision in one element of θ. */
  double precision(int place) {
    return 1 / (sd[place] * sd[place]);
  }

  /** Returns −ln prior(θ) up to a constant, and adds its derivatives to the gradient. */
  double addPenalty(double[] theta, double[] gradient) {
    double penalty = 0;
    for (int i = 0; i < theta.length; i++) {
      double score = (theta[i] - mode[i]) / sd[i];
      penalty += score * score / 2;
      gradient[i] += score / sd[i];
    }
    return penalty;
  }

  /** Minimises a negative log posterior from the mode and from two draws, and returns the best. */
  Minimiser.Descent search(Minimiser.Objective posterior, Random random) {
    Minimiser.Descent best = Minimiser.minimise(posterior, firstStart(posterior), TOLERANCE);
    for (int start = 1; start < STARTS; start++) {
      double[] drawn = new double[mode.length];
      Arrays.setAll(drawn, i -> mode[i] + sd[i] * random.nextGaussian());
      Minimiser.Descent trial = Minimiser.minimise(posterior, drawn, TOLERANCE);
      if (trial.value() < best.value()) {
        best = trial;
      }
    }
    return best;
  }

  /** Returns the mode, but with the best of its trials for each hyperparameter that has any. */
  private double[] firstStart(Minimiser.Objective posterior) {
    double[] start = mode();
    for (int i = 0; i < start.length; i++) {
      double least = Double.POSITIVE_INFINITY;
      for (double trial : priors.get(i).trials()) {
        double[] theta = start.clone();
        theta[i] = StrictMath.log(trial);
        double value = posterior.evaluate(theta, new double[theta.length]);
        if (value < least) {
          least = value;
          start = theta;
        }
      }
    }
    return start;
  }
}
