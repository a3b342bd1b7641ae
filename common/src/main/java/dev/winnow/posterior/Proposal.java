package dev.winnow.posterior;

import static dev.winnow.numeric.Block.LANES;

import dev.winnow.model.PriorDomain;
import dev.winnow.numeric.Block;
import dev.winnow.numeric.MultivariateNormal;
import dev.winnow.numeric.SeededRandom;
import dev.winnow.numeric.Squares;
import dev.winnow.numeric.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A mixture of Student's t distributions, which is refitted to weighted points (Cappé et al. 2008).
 * It is on the unit scale, where a posterior has no long tails; a draw beyond a bound costs little.
 */
final class Proposal {
  /** A point moves only the parts that have at least this share in it. */
  private static final double LEAST_SHARE = 0.02;

  /** Each part's centre and scale matrix. */
  private final List<MultivariateNormal> parts;

  private final double[] weights;
  private final int size;

  /** The degrees of freedom: even, and rising with the dimension so that the tails waste little. */
  private final int freedom;

  private final Squares[] whitening;
  private final double[] heights;
  private final double logHeight;

  Proposal(List<MultivariateNormal> parts, double[] weights) {
    this.parts = parts;
    this.weights = Vectors.scaled(weights, 1 / Vectors.sum(weights));
    size = parts.get(0).mean().length;
    freedom = 2 * (size / 2 + 2);
    whitening = parts.stream().map(MultivariateNormal::whitening).toArray(Squares[]::new);
    double[] logs = new double[weights.length];
    Arrays.setAll(logs, k -> StrictMath.log(this.weights[k]) - parts.get(k).logScale());
    logHeight = LogSums.sum(logs);
    heights = LogSums.shares(logs);
  }

  /** Returns the even mixture of several. */
  static Proposal pooled(List<Proposal> some) {
    return new Proposal(
        some.stream().flatMap(one -> one.parts.stream()).toList(),
        some.stream().flatMapToDouble(one -> Arrays.stream(one.weights)).toArray());
  }

  int parts() {
    return parts.size();
  }

  double[] draw(SeededRandom randoms) {
    int k = 0;
    for (double left = randoms.uniform() - weights[0]; left > 0 && k + 1 < weights.length; ) {
      left -= weights[++k];
    }
    double stretch = Math.sqrt(freedom / randoms.chiSquared(freedom));
    return parts.get(k).colour(Vectors.scaled(randoms.normals(size), stretch));
  }

  /** Returns the log densities, but for a constant that depends only on the dimension. */
  double[] logDensities(double[][] points) {
    double[] sums = sums(terms(points, new double[parts()][points.length]));
    Arrays.setAll(sums, i -> StrictMath.log(sums[i]) + logHeight);
    return sums;
  }

  private static double[] sums(double[][] terms) {
    double[] sums = new double[terms[0].length];
    for (double[] term : terms) {
      for (int i = 0; i < sums.length; i++) {
        sums[i] += term[i];
      }
    }
    return sums;
  }

  /** Returns each part's term in each point's density, and sets the closeness 1 / (1 + r²/ν). */
  private double[][] terms(double[][] points, double[][] closeness) {
    double[] block = Block.ofRows(size + 1);
    Arrays.fill(block, size * LANES, block.length, 1);
    double[] lanes = Block.ofRows(1);
    for (int from = 0; from < points.length; from += LANES) {
      int count = Block.load(points, from, block);
      for (int k = 0; k < parts(); k++) {
        Arrays.fill(lanes, -freedom);
        whitening[k].subtract(block, 0, whitening[k].pairs(), lanes);
        System.arraycopy(lanes, 0, closeness[k], from, count);
      }
    }
    double[][] terms = new double[parts()][];
    Arrays.setAll(terms, k -> term(heights[k], closeness[k]));
    return terms;
  }

  /** Turns −(ν + r²) into the closeness, and returns the height times its power (ν + d) / 2. */
  private double[] term(double height, double[] closeness) {
    double[] term = new double[closeness.length];
    for (int i = 0; i < term.length; i++) {
      closeness[i] = -freedom / closeness[i];
      term[i] = size % 2 == 0 ? height : height * Math.sqrt(closeness[i]);
    }
    for (int power = 0; power < (freedom + size) / 2; power++) {
      for (int i = 0; i < term.length; i++) {
        term[i] *= closeness[i];
      }
    }
    return term;
  }

  /** Returns this with a further part at each point: a smaller copy of the one nearest to it. */
  Proposal grown(double[][] points) {
    double[][] terms = terms(points, new double[parts()][points.length]);
    List<MultivariateNormal> more = new ArrayList<>(parts);
    for (int i = 0; i < points.length; i++) {
      int point = i;
      double[] own = Arrays.stream(terms).mapToDouble(term -> term[point]).toArray();
      more.add(
          MultivariateNormal.of(
              points[i], parts.get(Vectors.indexOfGreatest(own)).covariance(0.5)));
    }
    double[] shares = Arrays.copyOf(weights, more.size());
    Arrays.fill(shares, parts(), shares.length, 0.5 / shares.length);
    return new Proposal(more, shares);
  }

  /**
   * Takes a step of expectation maximisation. Each part's old shape counts for a few points, and a
   * part that is left with fewer is dropped.
   *
   * @param counts how many independent points each is worth
   */
  Proposal refitted(double[][] points, double[] counts) {
    double[][] closeness = new double[parts()][points.length];
    double[][] terms = terms(points, closeness);
    double[] sums = sums(terms);
    double few = size + 2;
    List<MultivariateNormal> fitted = new ArrayList<>();
    double[] shares = new double[parts()];
    for (int k = 0; k < parts(); k++) {
      double[] term = terms[k];
      int[] own =
          IntStream.range(0, points.length).filter(i -> term[i] > LEAST_SHARE * sums[i]).toArray();
      double[] pulls = new double[own.length];
      double total = 0;
      for (int j = 0; j < own.length; j++) {
        double count = counts[own[j]] * term[own[j]] / sums[own[j]];
        total += count;
        pulls[j] = count * closeness[k][own[j]] * (freedom + size) / freedom;
      }
      if (total > few / 2) {
        // A part that is too light holds a chain up far longer than one that is too heavy.
        shares[fitted.size()] = Math.sqrt(total + few);
        fitted.add(MultivariateNormal.fit(PriorDomain.rows(points, own), pulls, parts.get(k), few));
      }
    }
    return fitted.isEmpty() ? this : new Proposal(fitted, Arrays.copyOf(shares, fitted.size()));
  }
}
