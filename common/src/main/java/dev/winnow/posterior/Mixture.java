package dev.winnow.posterior;

import dev.winnow.numeric.MultivariateNormal;
import dev.winnow.numeric.SeededRandom;
import dev.winnow.numeric.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A mixture of normal distributions fitted to particles, as a proposal (Bilionis et al. 2015,
 * section 4.6). The heaviest is split and all are refitted by expectation maximisation, while the
 * BIC improves.
 */
record Mixture(List<MultivariateNormal> parts, double[] logWeights) {
  private static final int MAX_PARTS = 6;
  private static final int ROUNDS = 12;

  /** The weight of a wider copy of each part, so that no particle is stranded in a thin tail. */
  private static final double GUARD = 0.1;

  static Mixture fit(double[][] points, SeededRandom randoms) {
    int size = points[0].length;
    MultivariateNormal whole = MultivariateNormal.fit(points, 0.5);
    Mixture best = new Mixture(List.of(whole), new double[] {0});
    // Copies made by resampling tell nothing more, and a part may not shrink onto a few of them.
    long distinct =
        1
            + IntStream.range(1, points.length)
                .filter(i -> !Arrays.equals(points[i], points[i - 1]))
                .count();
    double copies = (double) points.length / distinct;
    double penalty = copies * (size + 1) * (size + 2) / 4 * StrictMath.log((double) distinct);
    double score = best.logDensity(points);
    while (best.parts.size() < MAX_PARTS && distinct >= 5L * (size + 1) * (best.parts.size() + 1)) {
      Mixture next = best.split(points, randoms);
      for (int round = 0; round < ROUNDS; round++) {
        next = next.refit(points, whole.widened(0.2), copies);
      }
      double gained = next.logDensity(points);
      if (!(gained - score > penalty)) {
        break;
      }
      best = next;
      score = gained;
    }
    return best.guarded();
  }

  /** Splits a part along the direction in which its points look least normal, of a few tried. */
  private Mixture split(double[][] points, SeededRandom randoms) {
    int heaviest = Vectors.indexOfGreatest(logWeights);
    MultivariateNormal part = parts.get(heaviest);
    double[][] own =
        Arrays.stream(points)
            .filter(point -> Vectors.indexOfGreatest(terms(point)) == heaviest)
            .map(part::whiten)
            .toArray(double[][]::new);
    double[] best = new double[part.mean().length];
    double most = -1;
    for (int tries = 0; tries < 20 && own.length > 0; tries++) {
      double[] axis = own[randoms.below(own.length)];
      for (int turn = 0; turn < 3; turn++) {
        axis = sharpened(own, axis, tries % 2 == 0 ? 2 : 3);
      }
      double oddness = oddness(own, axis);
      best = oddness > most ? axis : best;
      most = Math.max(most, oddness);
    }
    List<MultivariateNormal> more = new ArrayList<>(parts);
    more.set(heaviest, MultivariateNormal.of(part.colour(best), part.covariance(0.5)));
    more.add(MultivariateNormal.of(part.colour(Vectors.scaled(best, -1)), part.covariance(0.5)));
    double[] weights = Arrays.copyOf(logWeights, more.size());
    weights[heaviest] -= StrictMath.log(2);
    weights[parts.size()] = weights[heaviest];
    return new Mixture(more, weights);
  }

  /** One fixed-point step toward an extreme of the third or fourth moment (Hyvärinen 1999). */
  private static double[] sharpened(double[][] white, double[] axis, int power) {
    double[] unit =
        Vectors.scaled(axis, 1 / Math.sqrt(Vectors.dot(axis, axis) + Double.MIN_NORMAL));
    double[] next = Vectors.scaled(unit, power == 3 ? -3 : 0);
    for (double[] point : white) {
      double along = Vectors.dot(unit, point);
      double weight = along * along * (power == 3 ? along : 1) / white.length;
      for (int p = 0; p < next.length; p++) {
        next[p] += weight * point[p];
      }
    }
    return Vectors.scaled(next, 1 / Math.sqrt(Vectors.dot(next, next) + Double.MIN_NORMAL));
  }

  /** Returns Jarque and Bera's measure of skewness and excess kurtosis along an axis. */
  private static double oddness(double[][] white, double[] axis) {
    double skew = 0;
    double excess = -3;
    for (double[] point : white) {
      double along = Vectors.dot(axis, point);
      skew += along * along * along / white.length;
      excess += along * along * along * along / white.length;
    }
    return skew * skew + excess * excess / 4;
  }

  private Mixture refit(double[][] points, MultivariateNormal guess, double more) {
    double[][] shares =
        Arrays.stream(points).map(point -> LogSums.shares(terms(point))).toArray(double[][]::new);
    List<MultivariateNormal> fitted = new ArrayList<>();
    double[] weights = new double[parts.size()];
    for (int k = 0; k < weights.length; k++) {
      int part = k;
      double[] own = Arrays.stream(shares).mapToDouble(share -> share[part] + 1e-12).toArray();
      fitted.add(MultivariateNormal.fit(points, own, guess, more));
      weights[k] = StrictMath.log(Vectors.sum(own) / points.length);
    }
    return new Mixture(fitted, weights);
  }

  private Mixture guarded() {
    double widening = 1 + 2 / Math.sqrt(parts.get(0).mean().length);
    return new Mixture(
        Stream.concat(parts.stream(), parts.stream().map(part -> part.widened(widening))).toList(),
        DoubleStream.concat(
                Arrays.stream(logWeights).map(log -> log + StrictMath.log(1 - GUARD)),
                Arrays.stream(logWeights).map(log -> log + StrictMath.log(GUARD)))
            .toArray());
  }

  /** Returns how many parts were fitted. */
  int size() {
    return parts.size() / 2;
  }

  private double[] terms(double[] point) {
    double[] terms = new double[parts.size()];
    Arrays.setAll(terms, k -> logWeights[k] + parts.get(k).logDensity(point));
    return terms;
  }

  double logDensity(double[] point) {
    return LogSums.sum(terms(point));
  }

  private double logDensity(double[][] points) {
    return Arrays.stream(points).mapToDouble(this::logDensity).sum();
  }

  /**
   * Proposes a point, by a step that is reversible under the mixture. With a reach of 1 it is a
   * fresh draw; with less, a Crank–Nicolson step within a part to which the present point may
   * belong.
   */
  double[] propose(double[] from, double reach, SeededRandom randoms) {
    MultivariateNormal part =
        parts.get(randoms.resample(LogSums.shares(reach == 1 ? logWeights : terms(from)), 1)[0]);
    double[] noise = Vectors.scaled(randoms.normals(from.length), reach);
    return part.colour(Vectors.plus(noise, Math.sqrt(1 - reach * reach), part.whiten(from)));
  }
}
