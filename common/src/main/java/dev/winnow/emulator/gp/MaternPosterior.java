package dev.winnow.emulator.gp;

import dev.winnow.kernel.LogNormal;
import dev.winnow.kernel.Matern52Kernel;
import dev.winnow.numeric.Cholesky;
import dev.winnow.numeric.Minimiser;
import dev.winnow.numeric.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;

/**
 * The negative log posterior of the default process's hyperparameters θ: a log length scale per
 * parameter, the log slope variance and the log nugget. With the regression coefficients and the
 * process variance (prior 1/σ²) integrated out, it is up to a constant
 *
 * <pre>½ ln |C| + (n/2) ln yᵀC⁻¹y − ln prior(θ)</pre>
 *
 * and the first two terms have the gradient ½ tr(W ∂C/∂θ), where W = C⁻¹ − n ααᵀ / yᵀα and α =
 * C⁻¹y.
 */
final class MaternPosterior implements Minimiser.Objective {
  // Together these keep the matrix's smallest eigenvalue far above the rounding of its entries,
  // which an exactly linear output would otherwise drive it down to.
  private static final double LEAST_NUGGET = 1e-8;
  private static final double MAX_SLOPE_VARIANCE = 100;

  // Rival optima come from few members, or from a fit that puts much down to noise. Otherwise one
  // descent is enough.
  private static final int AMPLE = 64;
  private static final int AMPLE_A_PARAMETER = 8;
  private static final double SMALL_NUGGET = 1e-3;

  private final double[][] design;
  private final double[] values;
  private final DesignScaling scaling;
  private final int parameters;
  private final Hyperprior prior;

  /** Takes standardised values. */
  MaternPosterior(double[][] design, double[] values) {
    this(DesignScaling.of(design), design, values);
  }

  /** Takes part of an ensemble, and the scaling of the whole. */
  MaternPosterior(DesignScaling scaling, double[][] design, double[] values) {
    this.design = design;
    this.values = values;
    this.scaling = scaling;
    parameters = scaling.parameters();
    List<LogNormal> priors =
        new ArrayList<>(
            Collections.nCopies(parameters, new Matern52Kernel().lengthPrior(parameters)));
    priors.addAll(List.of(Hyperprior.COEFFICIENT_VARIANCE, Hyperprior.NUGGET));
    prior = new Hyperprior(priors);
  }

  Covariance.Tuned maximise(Random random) {
    return tuned(quickDescent().orElseGet(() -> prior.search(this, random)));
  }

  /** Climbs from the maximum that a larger ensemble gave. */
  Covariance.Tuned maximise(Covariance.Tuned from) {
    return tuned(Minimiser.resume(this, from.descent(), Hyperprior.FOLD_TOLERANCE));
  }

  private Covariance.Tuned tuned(Minimiser.Descent end) {
    return new Covariance.Tuned(covariance(end.point()), 1, parameters + 2, end);
  }

  private Optional<Minimiser.Descent> quickDescent() {
    if (values.length < Math.max(AMPLE, AMPLE_A_PARAMETER * parameters)) {
      return Optional.empty();
    }
    // A guess at the posterior's curvatures, in which the lengths share out the members.
    double[] curvatures = new double[parameters + 2];
    Arrays.setAll(
        curvatures,
        i -> i < parameters ? prior.precision(i) + (double) values.length / parameters : 1);
    return Optional.of(Minimiser.minimise(this, prior.mode(), curvatures, Hyperprior.TOLERANCE))
        .filter(end -> nugget(end.point()) < SMALL_NUGGET);
  }

  @Override
  public double evaluate(double[] theta, double[] gradient) {
    MaternMatrix gram = new MaternMatrix(covariance(theta), design);
    Optional<Cholesky> factored = Cholesky.of(gram.matrix());
    if (factored.isEmpty()) {
      return Double.POSITIVE_INFINITY;
    }
    Cholesky factor = factored.get();
    int members = values.length;
    double[] whitened = factor.whiten(values);
    double misfit = Vectors.dot(whitened, whitened);

    double[] alpha = factor.weighRows(whitened);
    double[][] weights = factor.inverse();
    for (int i = 0; i < members; i++) {
      double[] row = weights[i];
      double scaled = alpha[i] * members / misfit;
      for (int j = 0; j <= i; j++) {
        row[j] -= scaled * alpha[j];
      }
    }
    MaternMatrix.Gradient outer = gram.contract(weights);
    System.arraycopy(outer.lengths(), 0, gradient, 0, parameters);
    gradient[parameters] = outer.slopes() * (1 - slopeVariance(theta) / MAX_SLOPE_VARIANCE);
    gradient[parameters + 1] = outer.nugget() * (1 - LEAST_NUGGET / nugget(theta));
    return (factor.logDeterminant() + members * StrictMath.log(misfit)) / 2
        + prior.addPenalty(theta, gradient);
  }

  private MaternCovariance covariance(double[] theta) {
    double[] width = scaling.width();
    double[] lengths = new double[parameters];
    double[] slopes = new double[parameters];
    double slopeVariance = slopeVariance(theta);
    Arrays.setAll(lengths, p -> width[p] * StrictMath.exp(theta[p]));
    Arrays.setAll(slopes, p -> slopeVariance / (width[p] * width[p]));
    return new MaternCovariance(
        scaling.centre(), lengths, slopes, Hyperprior.INTERCEPT_VARIANCE, nugget(theta));
  }

  private double slopeVariance(double[] theta) {
    return 1 / (StrictMath.exp(-theta[parameters]) + 1 / MAX_SLOPE_VARIANCE);
  }

  private double nugget(double[] theta) {
    return LEAST_NUGGET + StrictMath.exp(theta[parameters + 1]);
  }
}
