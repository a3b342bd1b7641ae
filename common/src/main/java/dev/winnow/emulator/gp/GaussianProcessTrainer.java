package dev.winnow.emulator.gp;

import dev.winnow.emulator.ConstantEmulator;
import dev.winnow.emulator.Fit;
import dev.winnow.emulator.FitException;
import dev.winnow.emulator.Trainer;
import dev.winnow.numeric.Cholesky;
import dev.winnow.numeric.Minimiser;
import dev.winnow.numeric.Vectors;
import java.util.Arrays;
import java.util.Random;

/** Fits a {@link GaussianProcess} at the most probable hyperparameters, and allows for the fit. */
public final class GaussianProcessTrainer implements Trainer {
  private static final long serialVersionUID = 1L;

  private static final int STARTS = 3;

  // Rival optima come from few members, or from a fit that puts much down to noise. Otherwise one
  // descent is enough.
  private static final int AMPLE = 64;
  private static final int AMPLE_A_PARAMETER = 8;
  private static final double SMALL_NUGGET = 1e-3;

  /** In log probability, where a difference of 1 is barely evidence. */
  private static final double TOLERANCE = 1e-3;

  /** Above this standard deviation or below its reciprocal, variances may not fit a double. */
  private static final double MAX_SD = 1e140;

  @Override
  public int fewestMembers(int parameters) {
    return Math.max(5, parameters + 2);
  }

  @Override
  public Fit train(double[][] x, double[] y, long seed) throws FitException {
    requireEnough(y.length, "members", x.length == 0 ? 0 : x[0].length);
    if (!Arrays.stream(y).allMatch(Double::isFinite)) {
      throw new FitException("a member's value is not a finite number");
    }
    if (Arrays.stream(y).allMatch(value -> value == y[0])) {
      return new Fit(new ConstantEmulator(y[0]), y.clone(), new double[y.length]);
    }
    DistinctRuns runs = DistinctRuns.of(x, y);
    requireEnough(runs.values().length, "distinct members", x[0].length);
    Standardisation spread = Standardisation.of(runs.values());
    requireModerate(spread);
    Covariance covariance = mostProbable(runs, spread, seed);

    // With the most informative members first, part-way sums bound the variance closely.
    int[] order = Cholesky.pivotOrder(new CovarianceMatrix(covariance, runs.design()).matrix());
    return condition(covariance, runs.reordered(order), spread.mean());
  }

  static void requireModerate(Standardisation spread) throws FitException {
    if (!(spread.sd() < MAX_SD && spread.sd() > 1 / MAX_SD)) {
      throw new FitException("its values are too large or too small to square; rescale them");
    }
  }

  void requireEnough(int count, String what, int parameters) throws FitException {
    if (count < fewestMembers(parameters)) {
      throw new FitException(
          "it has %d %s and needs %d".formatted(count, what, fewestMembers(parameters)));
    }
  }

  private static Covariance mostProbable(DistinctRuns runs, Standardisation spread, long seed) {
    Hyperprior prior = new Hyperprior(runs.design());
    double[] standardised = Arrays.stream(runs.values()).map(spread::standardise).toArray();
    Evidence evidence = new Evidence(prior, runs.design(), standardised);
    if (standardised.length >= Math.max(AMPLE, AMPLE_A_PARAMETER * runs.design()[0].length)) {
      double[] curvatures = prior.curvatures(standardised.length);
      Covariance quick =
          prior.covariance(
              Minimiser.minimise(evidence, prior.mode(), curvatures, TOLERANCE).point());
      if (quick.nugget() < SMALL_NUGGET) {
        return quick;
      }
    }
    // Random's algorithm is specified, so every Java release draws the same starts.
    Random random = new Random(seed);
    Minimiser.Trial best = Minimiser.minimise(evidence, prior.mode(), TOLERANCE);
    for (int start = 1; start < STARTS; start++) {
      Minimiser.Trial trial = Minimiser.minimise(evidence, prior.draw(random), TOLERANCE);
      if (trial.value() < best.value()) {
        best = trial;
      }
    }
    return prior.covariance(best.point());
  }

  /**
   * Sets the process variance and validates. Leaving member i out misses it by αᵢ / (C⁻¹)ᵢᵢ, with
   * variance σ² / (C⁻¹)ᵢᵢ. The regression is part of C, so this refits its coefficients too.
   */
  private static Fit condition(Covariance covariance, DistinctRuns runs, double offset)
      throws FitException {
    Cholesky factor =
        Cholesky.of(new CovarianceMatrix(covariance, runs.design()).matrix())
            .orElseThrow(() -> new FitException("its covariance matrix is singular"));
    double[] values = runs.values();
    int members = values.length;
    double[] anomalies = Arrays.stream(values).map(y -> y - offset).toArray();
    double[] whitened = factor.whiten(anomalies);
    double[] alpha = factor.solve(anomalies);
    double[][] precision = factor.inverse();

    double[] looMean = new double[members];
    double looMisfit = 0;
    for (int i = 0; i < members; i++) {
      double miss = alpha[i] / precision[i][i];
      looMean[i] = values[i] - miss;
      looMisfit += miss * alpha[i];
    }
    // The likelihood's estimate is best if the kernel is right; cross-validation's if it is not.
    double misfit = Math.max(Vectors.dot(whitened, whitened), looMisfit);
    double variance = misfit / (members - 2);

    // The hyperparameters have seen the member that is left out, which flatters these misses just
    // as the allowance assumes. Widening their intervals too would hide every poor emulator.
    double[] looSd = new double[members];
    Arrays.setAll(looSd, i -> Math.sqrt(variance / precision[i][i]));
    double widened = variance * allowance(members, covariance.parameters() + 2);
    return new Fit(
        new GaussianProcess(covariance, runs.design(), values, offset, widened),
        runs.byMember(looMean),
        runs.byMember(looSd));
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
}
