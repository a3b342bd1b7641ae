package dev.winnow.posterior;

import dev.winnow.model.PriorDomain;
import dev.winnow.numeric.MultivariateNormal;
import dev.winnow.numeric.SeededRandom;
import dev.winnow.numeric.Vectors;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/**
 * Fits a {@link Proposal} to the posterior by rounds of importance sampling. It starts from the
 * prior and brings the likelihood in by degrees, so it finds parts that no chain has yet visited.
 * Each round adds parts where the proposal is thinnest beside its goal (Raftery and Bao 2010).
 */
final class ProposalAdaptation {
  private static final int MAX_ROUNDS = 24;
  private static final int LAST_ROUNDS = 4;
  private static final int DRAWN = 6144;
  private static final int FITTED = 2048;
  private static final int MAX_PARTS = 24;
  private static final int NEW_PARTS = 4;
  private static final int STEPS = 3;

  /** The likelihood's last power. Below 1, it makes the proposal reach further. */
  private static final double LAST_POWER = 0.8;

  /** A rise in the power may cut the effective sample size to this share. */
  private static final double REDUCTION = 0.4;

  /** No one point may take over a fit, so this many of the heaviest count alike. */
  private static final int HEAVIEST = 16;

  private ProposalAdaptation() {}

  static Proposal fit(Problem problem, SeededRandom randoms) {
    double[][] prior = problem.domain().draw(FITTED, randoms);
    Proposal proposal = new Proposal(List.of(MultivariateNormal.fit(prior, 0.5)), new double[] {1});
    Deque<Proposal> fitted = new ArrayDeque<>();
    double power = 1e-12;
    for (int last = 0; fitted.size() < MAX_ROUNDS && last < LAST_ROUNDS; ) {
      WeightedProposals offers = WeightedProposals.draw(DRAWN, proposal, problem, randoms);
      if (Arrays.stream(offers.logWeights(1)).anyMatch(Double::isFinite)) {
        power = raised(power, offers);
        // Half of the goal is a flatter likelihood, which keeps thin outskirts in view.
        double[] goal =
            Vectors.plus(capped(offers.logWeights(power)), 1, capped(offers.logWeights(power / 2)));
        proposal = improved(proposal, offers.points(), Vectors.scaled(goal, 0.5), randoms);
      }
      fitted.push(proposal);
      last += power == LAST_POWER ? 1 : 0;
    }
    // Each fit has its own gaps, which the others fill.
    return Proposal.pooled(fitted.stream().limit(LAST_ROUNDS).toList());
  }

  private static double raised(double power, WeightedProposals offers) {
    double least = REDUCTION * effectiveSize(LogSums.shares(offers.logWeights(power)));
    double low = power;
    double high = LAST_POWER;
    if (effectiveSize(LogSums.shares(offers.logWeights(high))) >= least) {
      return high;
    }
    while (high > 1.2 * low) {
      double middle = Math.sqrt(low * high);
      if (effectiveSize(LogSums.shares(offers.logWeights(middle))) >= least) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  private static double[] capped(double[] logs) {
    double[] sorted = Arrays.stream(logs).filter(Double::isFinite).sorted().toArray();
    double cap = sorted[Math.max(0, sorted.length - HEAVIEST)];
    return LogSums.shares(Arrays.stream(logs).map(log -> Math.min(cap, log)).toArray());
  }

  private static Proposal improved(
      Proposal old, double[][] points, double[] shares, SeededRandom randoms) {
    double worth = Math.min(FITTED, effectiveSize(shares));
    int room = Math.min(MAX_PARTS, (int) (worth / 3 / (points[0].length + 2))) - old.parts();
    double[] squares = Arrays.stream(shares).map(share -> share * share).toArray();
    Proposal proposal =
        room > 0
            ? old.grown(
                PriorDomain.rows(points, randoms.resample(squares, Math.min(room, NEW_PARTS))))
            : old;
    double[] copies = new double[points.length];
    int[] chosen = randoms.resample(shares, FITTED);
    Arrays.stream(chosen).forEach(i -> copies[i] += worth / FITTED);
    int[] distinct = Arrays.stream(chosen).distinct().toArray();
    double[] counts = Arrays.stream(distinct).mapToDouble(i -> copies[i]).toArray();
    for (int step = 0; step < STEPS; step++) {
      proposal = proposal.refitted(PriorDomain.rows(points, distinct), counts);
    }
    return proposal;
  }

  private static double effectiveSize(double[] shares) {
    return 1 / Vectors.dot(shares, shares);
  }
}
