package dev.winnow.rare;

import dev.winnow.numeric.MultivariateNormal;
import dev.winnow.numeric.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The Metropolis–Hastings proposals that are fitted to a region's shape: a shear that straightens
 * it, a mixture of normal distributions, and a few of its points. A poor fit slows the moves, and
 * never changes the distribution that they preserve.
 */
final class ProposalFit implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int LANDMARKS = 256;

  private final Shear shear;
  private final MultivariateNormal[] parts;
  private final double[] weights;
  private final int count;
  private final double[][] landmarks;

  /**
   * The mixture at a point.
   *
   * @param logDensity up to a constant
   * @param shares each part's share of the density
   * @param outpost the likeliest part, if that rests on few points or is far away; or else −1
   */
  record Reading(double logDensity, double[] shares, int outpost) {}

  ProposalFit(double[][] points) {
    List<Clusters.Cluster> plain = Clusters.of(points);
    Shear fitted = Shear.fit(points).orElse(Shear.NONE);
    double[][] sheared = Arrays.stream(points).map(fitted::straighten).toArray(double[][]::new);
    List<Clusters.Cluster> straight = fitted.size() == 0 ? plain : Clusters.of(sheared);
    // A quadratic through separate pieces bends each of them, and then predicts worse.
    boolean helps = Clusters.cost(straight, fitted.size()) < Clusters.cost(plain, 0);
    shear = helps ? fitted : Shear.NONE;
    List<Clusters.Cluster> clusters = helps ? straight : plain;
    parts = clusters.stream().map(Clusters.Cluster::fit).toArray(MultivariateNormal[]::new);
    weights =
        clusters.stream().mapToDouble(c -> (double) c.points().length / points.length).toArray();
    count = points.length;
    landmarks = new double[Math.min(LANDMARKS, points.length)][];
    Arrays.setAll(landmarks, i -> shear.straighten(points[i * points.length / landmarks.length]));
  }

  /** Returns the map to the coordinates in which all the other methods work. */
  Shear shear() {
    return shear;
  }

  Reading read(double[] point) {
    double[] shares = new double[parts.length];
    Arrays.setAll(shares, k -> parts[k].logDensity(point));
    int best = Vectors.indexOfGreatest(shares);
    double greatest = shares[best];
    int size = point.length;
    // A fit needs about d² points, and squared distances from it are χ² with d degrees of freedom.
    boolean scant = weights[best] * count < size * size;
    boolean far = -2 * (greatest + parts[best].logScale()) > size + 4 * Math.sqrt(2.0 * size);
    double sum = 0;
    for (int k = 0; k < shares.length; k++) {
      double log = shares[k] - greatest;
      // Beyond this a part adds less than the last bit.
      shares[k] = log < -50 ? 0 : weights[k] * StrictMath.exp(log);
      sum += shares[k];
    }
    for (int k = 0; k < shares.length; k++) {
      shares[k] /= sum;
    }
    return new Reading(greatest + StrictMath.log(sum), shares, scant || far ? best : -1);
  }

  /** Draws a point from the mixture. */
  double[] draw(SplittableRandom random) {
    double[] white = new double[landmarks[0].length];
    Arrays.setAll(white, p -> random.nextGaussian());
    return parts[pick(weights, random)].colour(white);
  }

  /**
   * Takes a Crank–Nicolson step of a size up to 1, in a part that is picked by its share at the
   * point. The step is reversible with respect to the mixture.
   */
  double[] drift(double[] point, Reading here, double size, SplittableRandom random) {
    MultivariateNormal part = parts[pick(here.shares(), random)];
    double[] white = part.whiten(point);
    double kept = Math.sqrt(1 - size * size);
    Arrays.setAll(white, p -> kept * white[p] + size * random.nextGaussian());
    return part.colour(white);
  }

  /** Takes a symmetric step of the shape of one part, and of a length that suits its dimension. */
  double[] wander(double[] point, int part, SplittableRandom random) {
    double size = (1 + 2 * random.nextDouble()) / Math.sqrt(point.length);
    double[] white = parts[part].whiten(point);
    Arrays.setAll(white, p -> white[p] + size * random.nextGaussian());
    return parts[part].colour(white);
  }

  /** Returns the difference of two random landmarks, which is as likely as its negative. */
  double[] difference(SplittableRandom random) {
    return Vectors.plus(
        landmarks[random.nextInt(landmarks.length)],
        -1,
        landmarks[random.nextInt(landmarks.length)]);
  }

  /** Returns an index, given the chance of each. */
  static int pick(double[] chances, SplittableRandom random) {
    double left = random.nextDouble();
    int index = 0;
    while (index + 1 < chances.length && left >= chances[index]) {
      left -= chances[index++];
    }
    return index;
  }
}
