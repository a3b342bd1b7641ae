package dev.winnow.posterior;

import dev.winnow.numeric.SeededRandom;
import dev.winnow.numeric.Vectors;
import java.util.Arrays;

/**
 * Metropolis–Hastings jumps to points drawn from a {@link Proposal}. They cross a curved ridge at
 * once, where trajectories creep along it. An offer does not depend on where the chain is, so they
 * are evaluated in batches on the vector kernels.
 */
final class IndependenceJumps {
  private static final int BATCH = 4096;

  private final Problem problem;
  private final SeededRandom randoms;
  private final Proposal proposal;
  private double[][] points = new double[0][];
  private double[] weights = new double[0];
  private int next;

  /** A point on the unit scale, with the log of the posterior's density over the proposal's. */
  record Point(double[] unit, double weight) {}

  IndependenceJumps(Problem problem, SeededRandom randoms) {
    this.problem = problem;
    this.randoms = randoms;
    proposal = ProposalAdaptation.fit(problem, randoms);
  }

  /**
   * Returns how many tries a jump takes on average from the posterior. It is judged both by
   * importance sampling and from points that the chain reached, which show what the proposal lacks.
   */
  double patience(double[][] visited) {
    refill();
    double[] shares = LogSums.shares(weights);
    double fromVisited =
        Arrays.stream(WeightedProposals.at(visited, proposal, problem).logWeights(1))
            .map(this::tries)
            .average()
            .orElseThrow();
    double patience = Math.max(BATCH * Vectors.dot(shares, shares), fromVisited);
    // These offers have had a say in the schedule, so the chain takes none of them.
    next = BATCH;
    return Double.isNaN(patience) ? Double.POSITIVE_INFINITY : patience;
  }

  private double tries(double weight) {
    double accepted = 0;
    for (double offered : weights) {
      accepted += offered >= weight ? 1 : StrictMath.exp(offered - weight);
    }
    return BATCH / accepted;
  }

  private void refill() {
    WeightedProposals offers = WeightedProposals.draw(BATCH, proposal, problem, randoms);
    points = offers.points();
    weights = offers.logWeights(1);
    next = 0;
  }

  /** Returns a point, given the posterior's log density there on the logit scale. */
  Point at(double[] unit, double value) {
    double offered = proposal.logDensities(new double[][] {unit})[0];
    return new Point(unit, value - Density.logStretch(unit) - offered);
  }

  /** Tries so many jumps, and returns where the chain then is. */
  Point from(Point start, int tries) {
    Point now = start;
    for (int t = 0; t < tries; t++, next++) {
      if (next == weights.length) {
        refill();
      }
      if (randoms.accepts(weights[next] - now.weight())) {
        now = new Point(points[next], weights[next]);
      }
    }
    return now;
  }
}
