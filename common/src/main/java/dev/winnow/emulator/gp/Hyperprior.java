package dev.winnow.emulator.gp;

import java.util.Arrays;
import java.util.Random;

/**
 * The unbounded coordinates θ in which hyperparameters are fitted, and independent normal priors on
 * them: a log length scale per parameter, then the log slope variance and the log nugget.
 *
 * <p>Lengths and slopes are measured against the design's own width, so a late wave that fills a
 * sliver of the cube is treated like a first wave.
 */
final class Hyperprior {
  private static final double LENGTH = 1.5;
  private static final double LOG_LENGTH_SD = 0.75;
  private static final double SLOPE_VARIANCE = 1;
  private static final double LOG_SLOPE_SD = 2;
  private static final double NUGGET = 1e-3;
  private static final double LOG_NUGGET_SD = 3;
  private static final double INTERCEPT_VARIANCE = 10;

  // Together these keep the matrix's smallest eigenvalue far above the rounding of its entries,
  // which an exactly linear output would otherwise drive it down to.
  private static final double LEAST_NUGGET = 1e-8;
  private static final double MAX_SLOPE_VARIANCE = 100;

  private final int parameters;
  private final double[] centre;
  private final double[] width;
  private final double[] mean;
  private final double[] sd;

  Hyperprior(double[][] design) {
    parameters = design[0].length;
    DesignScaling frame = DesignScaling.of(design);
    centre = frame.centre();
    width = frame.width();
    mean = new double[parameters + 2];
    sd = new double[parameters + 2];
    // Distances grow as the root of the dimension, so the typical length does too.
    Arrays.fill(mean, StrictMath.log(LENGTH * Math.sqrt(parameters)));
    Arrays.fill(sd, LOG_LENGTH_SD);
    mean[parameters] = StrictMath.log(SLOPE_VARIANCE);
    sd[parameters] = LOG_SLOPE_SD;
    mean[parameters + 1] = StrictMath.log(NUGGET);
    sd[parameters + 1] = LOG_NUGGET_SD;
  }

  /** Returns the most probable θ before any values are seen. */
  double[] mode() {
    return mean.clone();
  }

  /** Returns a guess at the posterior's curvatures, in which the lengths share out the members. */
  double[] curvatures(int members) {
    double[] curvatures = new double[mean.length];
    Arrays.setAll(
        curvatures, i -> i < parameters ? 1 / (sd[i] * sd[i]) + (double) members / parameters : 1);
    return curvatures;
  }

  /** Returns a θ drawn from the prior. */
  double[] draw(Random random) {
    double[] theta = new double[mean.length];
    Arrays.setAll(theta, i -> mean[i] + sd[i] * random.nextGaussian());
    return theta;
  }

  Covariance covariance(double[] theta) {
    double[] lengths = new double[parameters];
    double[] slopes = new double[parameters];
    double slopeVariance = slopeVariance(theta);
    Arrays.setAll(lengths, p -> width[p] * StrictMath.exp(theta[p]));
    Arrays.setAll(slopes, p -> slopeVariance / (width[p] * width[p]));
    return new Covariance(centre, lengths, slopes, INTERCEPT_VARIANCE, nugget(theta));
  }

  /** Writes a gradient with respect to the covariance's hyperparameters as one in θ. */
  void chain(double[] theta, CovarianceMatrix.Gradient outer, double[] gradient) {
    System.arraycopy(outer.lengths(), 0, gradient, 0, parameters);
    gradient[parameters] = outer.slopes() * (1 - slopeVariance(theta) / MAX_SLOPE_VARIANCE);
    gradient[parameters + 1] = outer.nugget() * (1 - LEAST_NUGGET / nugget(theta));
  }

  /** Returns −ln prior(θ) up to a constant, and adds its derivatives to the gradient. */
  double addPenalty(double[] theta, double[] gradient) {
    double penalty = 0;
    for (int i = 0; i < theta.length; i++) {
      double score = (theta[i] - mean[i]) / sd[i];
      penalty += score * score / 2;
      gradient[i] += score / sd[i];
    }
    return penalty;
  }

  private double slopeVariance(double[] theta) {
    return 1 / (StrictMath.exp(-theta[parameters]) + 1 / MAX_SLOPE_VARIANCE);
  }

  private double nugget(double[] theta) {
    return LEAST_NUGGET + StrictMath.exp(theta[parameters + 1]);
  }
}
