package dev.winnow.posterior;

import dev.winnow.model.PriorDomain;
import dev.winnow.numeric.SeededRandom;
import dev.winnow.numeric.Vectors;
import java.util.Arrays;

/**
 * Points on the unit scale, weighed by the posterior against a {@link Proposal}.
 *
 * @param logPriors the log of the prior's density over the proposal's
 */
record WeightedProposals(double[][] points, double[] logPriors, double[] logLikelihoods) {
  static WeightedProposals draw(
      int count, Proposal proposal, Problem problem, SeededRandom randoms) {
    double[][] points = new double[count][];
    Arrays.setAll(points, i -> proposal.draw(randoms));
    return at(points, proposal, problem);
  }

  static WeightedProposals at(double[][] points, Proposal proposal, Problem problem) {
    int[] inside = problem.domain().inside(points);
    double[] found = problem.logLikelihoods(PriorDomain.rows(points, inside));
    double[] offered = proposal.logDensities(points);
    double[] priors = Vectors.filled(points.length, LogSums.ZERO);
    double[] likelihoods = priors.clone();
    for (int j = 0; j < inside.length; j++) {
      int i = inside[j];
      // Where the proposal's density underflows, no jump arrives, and so none may leave.
      if (offered[i] > LogSums.ZERO) {
        priors[i] = problem.domain().logDensity(points[i]) - offered[i];
        likelihoods[i] = found[j];
      }
    }
    return new WeightedProposals(points, priors, likelihoods);
  }

  /** Returns the log importance weights, with the likelihood raised to a power above 0. */
  double[] logWeights(double power) {
    return Vectors.plus(logPriors, power, logLikelihoods);
  }
}
