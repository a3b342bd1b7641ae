package dev.winnow.posterior;

import dev.winnow.base.Text;
import dev.winnow.model.AnalysisResult;
import dev.winnow.model.InMemoryTable;
import dev.winnow.model.PriorDomain;
import dev.winnow.numeric.SeededRandom;
import dev.winnow.numeric.Vectors;
import dev.winnow.study.CalibrationOption;
import dev.winnow.study.CalibrationOption.Count;
import dev.winnow.study.CalibrationOption.Share;
import dev.winnow.study.CalibrationSettings;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Sequential Monte Carlo from the prior to the posterior, through prior × likelihood^γ (Bilionis et
 * al. 2015, algorithm 1). Every draw depends on the seed, the step and the particle alone.
 */
final class SmcSampler implements Sampler {
  private static final Count PARTICLES = new Count("particles", 16, 1_000_000);
  private static final Count MOVES = new Count("moves", 1, 1000);
  private static final Share REDUCTION = new Share("reduction");
  private static final Share THRESHOLD = new Share("threshold");
  static final List<CalibrationOption> OPTIONS = List.of(PARTICLES, MOVES, REDUCTION, THRESHOLD);

  private static final int MAX_STEPS = 5000;

  /**
   * A mode's peak lies less than this, plus one for each parameter, above its best particle's log.
   */
  private static final double MISSED = 5;

  /** With fewer accepted, fresh draws take turns with local steps. */
  private static final double LOW_ACCEPTANCE = 0.25;

  private final PosteriorWorkers workers;
  private final PriorDomain domain;
  private final long seed;
  private final int count;
  private final int moves;
  private final double reduction;
  private final double threshold;

  private double[][] points = {};
  private double[] likelihoods = {};
  private double[] logWeights;
  private double gamma;
  private double reach = 0.5;
  private double freshAcceptance = 1;
  private int components;

  SmcSampler(Inputs inputs) {
    CalibrationSettings settings = inputs.settings();
    workers = inputs.workers();
    seed = inputs.seed();
    domain = workers.problem().domain();
    count = settings.count(PARTICLES, workers.isCostly() ? 1280 : 4000);
    moves = settings.count(MOVES, 0);
    reduction = settings.share(REDUCTION, workers.isCostly() ? 0.6 : 0.8);
    threshold = settings.share(THRESHOLD, 0.5);

    logWeights = Vectors.filled(count, -StrictMath.log(count));
  }

  @Override
  public Posterior run() {
    points = domain.draw(count, new SeededRandom(seed, "particles"));
    likelihoods = workers.logLikelihoods(points);
    if (LogSums.sum(likelihoods) == LogSums.ZERO) {
      throw Problem.nowhere(count);
    }
    AnalysisResult found = new AnalysisResult();
    InMemoryTable schedule =
        found.add(
            InMemoryTable.of(
                "tempering",
                "",
                "step resampled moves components",
                "gamma ess acceptance log_evidence"));
    double evidence = 0;
    int stuck = 0;
    for (int step = 1; gamma < 1; step++) {
      double next = step == MAX_STEPS ? 1 : nextGamma();
      double[] raised = raised(next - gamma);
      double gain = LogSums.sum(raised);
      evidence += gain;
      logWeights = Arrays.stream(raised).map(log -> log - gain).toArray();
      gamma = next;
      double ess = ess(logWeights);
      boolean resampled =
          ess < threshold * count
              || gamma == 1
              || Arrays.stream(raised).anyMatch(log -> log == LogSums.ZERO);
      if (resampled) {
        resample(step);
      }
      double[] rates = move(step, resampled);
      stuck += Vectors.sum(rates) < 0.2 && resampled ? 1 : 0;
      double acceptance = Vectors.sum(rates) / rates.length;
      schedule.add(
          step, resampled ? 1 : 0, rates.length, components, gamma, ess, acceptance, evidence);
      workers.tell(Text.format("step %d reaches gamma %s", step, Text.rounded(gamma, 3)));
    }
    found.figure("log_evidence", evidence);
    found.figure("steps", schedule.rows().size());
    found.figure("acceptance", Vectors.sum(schedule.column("acceptance")) / schedule.rows().size());
    long distinct = Arrays.stream(points).map(DoubleBuffer::wrap).distinct().count();
    found.figure("distinct", (double) distinct);
    double least = Arrays.stream(schedule.column("ess")).min().orElseThrow();
    if (stuck > 0 || 2 * distinct < count || least < 5.0 * domain.size()) {
      found
          .cautions()
          .add(
              Text.format(
                  "The particles did not mix well: %,d of %,d are distinct, their effective number"
                      + " fell to %.0f, and hardly any moved in %s. Raise calibrate.particles or"
                      + " calibrate.moves.",
                  distinct, count, least, Text.count(stuck, "step")));
    }
    checkLeads(found);
    return Posterior.of(points, workers.problem().model(), found);
  }

  /**
   * Particles must start from the prior, so the best known points can only show what they missed.
   */
  private void checkLeads(AnalysisResult found) {
    double[][] leads = domain.leads();
    if (leads.length > 0
        && greatest(leads, workers.logLikelihoods(leads))
            > greatest(points, likelihoods) + domain.size() + MISSED) {
      found
          .cautions()
          .add(
              "A point that history matching found is far more probable than any particle, so a"
                  + " narrow mode may be missed. Use --method hmc or lbfgsb, which start from it.");
    }
  }

  private double greatest(double[][] some, double[] logs) {
    return IntStream.range(0, some.length)
        .mapToDouble(i -> logs[i] + domain.logDensity(some[i]))
        .max()
        .orElseThrow();
  }

  private double[] raised(double by) {
    double[] logs = new double[count];
    Arrays.setAll(
        logs,
        i -> likelihoods[i] == LogSums.ZERO ? LogSums.ZERO : logWeights[i] + by * likelihoods[i]);
    return logs;
  }

  private static double ess(double[] logs) {
    double[] shares = LogSums.shares(logs);
    return 1 / Vectors.dot(shares, shares);
  }

  /** Bisects on the logarithm of the rise, since a first step may be 1e-12 or less. */
  private double nextGamma() {
    double wanted = reduction * ess(raised(0));
    double high = 1 - gamma;
    if (ess(raised(high)) >= wanted) {
      return 1;
    }
    double low = Double.MIN_NORMAL;
    while (high > 1.001 * low) {
      double middle = Math.sqrt(low) * Math.sqrt(high);
      if (ess(raised(middle)) >= wanted) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return Math.min(1, Math.max(Math.nextUp(gamma), gamma + low));
  }

  private void resample(int step) {
    int[] parents =
        new SeededRandom(seed, "resample", step).resample(LogSums.shares(logWeights), count);
    double[] old = likelihoods;
    points = PriorDomain.rows(points, parents);
    likelihoods = Arrays.stream(parents).mapToDouble(parent -> old[parent]).toArray();
    logWeights = Vectors.filled(count, -StrictMath.log(count));
  }

  /**
   * Moves the particles as often as asked, or until enough moves are accepted; returns the rates.
   */
  private double[] move(int step, boolean resampled) {
    // Each half moves by a mixture fitted to the other, as one fitted to itself would be biased.
    // Copies of a particle lie side by side, so they stay in one half.
    List<Mixture> proposals =
        IntStream.of(1, 0).parallel().mapToObj(half -> fit(half, step)).toList();
    components = Math.max(proposals.get(0).size(), proposals.get(1).size());
    boolean costly = workers.isCostly();
    double enough = (costly ? 1 : 2) * (gamma == 1 ? 1.5 : resampled ? 1 : 0.2);
    int most = moves > 0 ? moves : costly ? 8 : 40;
    DoubleStream.Builder rates = DoubleStream.builder();
    double progress = 0;
    for (int m = 0; m < most && (moves > 0 || progress < enough); m++) {
      boolean fresh = freshAcceptance >= LOW_ACCEPTANCE || m % 3 == 1;
      double rate = sweep(proposals, fresh ? 1 : reach, step, m);
      progress += fresh ? rate : rate * reach;
      if (fresh) {
        freshAcceptance = rate;
      } else {
        reach = Math.min(0.9, reach * StrictMath.exp(2 * (rate - 0.3)));
      }
      rates.add(rate);
    }
    return rates.build().toArray();
  }

  private Mixture fit(int half, int step) {
    int from = half * count / 2;
    int to = (half + 1) * count / 2;
    SeededRandom randoms = new SeededRandom(seed, "mixture", step, half);
    double[] weights = LogSums.shares(Arrays.copyOfRange(logWeights, from, to));
    return Mixture.fit(
        Arrays.stream(randoms.resample(weights, Math.min(to - from, 400 + 50 * domain.size())))
            .mapToObj(i -> Probit.of(points[from + i]))
            .toArray(double[][]::new),
        randoms);
  }

  /** Takes one Metropolis–Hastings step with every particle, and returns the share accepted. */
  private double sweep(List<Mixture> proposals, double stride, int step, int move) {
    double[][] proposed = new double[count][];
    double[] ratios = new double[count];
    IntStream.range(0, count)
        .parallel()
        .forEach(
            i -> {
              Mixture mixture = proposals.get(i < count / 2 ? 0 : 1);
              double[] from = Probit.of(points[i]);
              double[] to =
                  mixture.propose(from, stride, new SeededRandom(seed, "propose", step, move, i));
              proposed[i] = Probit.toUnit(to);
              ratios[i] = excess(proposed[i], to, mixture) - excess(points[i], from, mixture);
            });
    int[] inside = domain.inside(proposed);
    double[] found = workers.logLikelihoods(PriorDomain.rows(proposed, inside));
    SeededRandom randoms = new SeededRandom(seed, "accept", step, move);
    int accepted = 0;
    for (int k = 0; k < inside.length; k++) {
      int i = inside[k];
      if (randoms.accepts(ratios[i] + gamma * (found[k] - likelihoods[i]))) {
        points[i] = proposed[i];
        likelihoods[i] = found[k];
        accepted++;
      }
    }
    return (double) accepted / count;
  }

  /** Returns the log of the prior over the proposal, both on the probit scale. */
  private double excess(double[] point, double[] probit, Mixture mixture) {
    return domain.logDensity(point) - Vectors.dot(probit, probit) / 2 - mixture.logDensity(probit);
  }
}
