package dev.winnow.posterior;

import dev.winnow.model.Dice;
import dev.winnow.model.Domain;
import dev.winnow.numeric.Vectors;
import java.util.Arrays;

/**
 * Points on the logit scale, weighed by the posterior against a {@link Proposal}.
 *
 * @param logPriors the log of the prior's density over the proposal's
 */
record Offers(double[][] logits, double[] logPriors, double[] logLikelihoods) {
  static Offers draw(int count, Proposal proposal, Problem problem, Dice dice) {
    double[][] logits = new double[count][];
    Arrays.setAll(logits, i -> proposal.draw(dice));
    return at(logits, proposal, problem);
  }

  static Offers at(double[][] logits, Proposal proposal, Problem problem) {
    double[][] units = new double[logits.length][];
    Arrays.setAll(units, i -> Density.unit(logits[i]));
    int[] inside = problem.domain().inside(units);
    double[] found = problem.logLikelihoods(Domain.rows(units, inside));
    double[] offered = proposal.logDensities(logits);
    double[] priors = Vectors.filled(logits.length, Logs.ZERO);
    double[] likelihoods = priors.clone();
    for (int j = 0; j < inside.length; j++) {
      int i = inside[j];
      // Where the proposal's density underflows, no jump arrives, and so none may leave.
      if (offered[i] > Logs.ZERO) {
        priors[i] =
            problem.domain().logDensity(units[i]) + Density.logStretch(units[i]) - offered[i];
        likelihoods[i] = found[j];
      }
    }
    return new Offers(logits, priors, likelihoods);
  }

  /** Returns the log importance weights, with the likelihood raised to a power above 0. */
  double[] logWeights(double power) {
    return Vectors.plus(logPriors, power, logLikelihoods);
  }
}
