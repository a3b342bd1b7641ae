package dev.winnow.design;

import dev.winnow.numeric.Vectors;
import java.util.Arrays;
import java.util.Random;
import java.util.function.Predicate;

/**
 * Moves points apart by exchanging one coordinate between two of them, which leaves each column's
 * values as they were. It anneals the sum over pairs of distance to the power −32, a smooth
 * stand-in for the least distance (Morris and Mitchell, 1995).
 *
 * <p>A trial takes two points and tries every coordinate, so their distances to the rest are found
 * once for all those exchanges, and no matrix of distances is kept.
 */
final class Maximin {
  /** The trials' share of the work, in coordinates visited. */
  private static final double TRIAL_WORK = 4e8;

  /** The first look for close pairs does far less with each coordinate. */
  private static final double SURVEY_WORK = 4e9;

  private static final int TRIALS_PER_POINT = 400;

  /** At first an exchange may raise its two points' sum by up to this share. */
  private static final double FIRST_TOLERANCE = 0.5;

  private final PointColumns cloud;
  private final Predicate<double[]> allowed;
  private final Random random;
  private final int size;

  /** Each point's inverse squared distance to its nearest, when that was last seen. */
  private final double[] crowding;

  private final double[] fromOne;
  private final double[] fromOther;
  private final double[] terms;

  private Maximin(PointColumns cloud, Predicate<double[]> allowed, Random random) {
    this.cloud = cloud;
    this.allowed = allowed;
    this.random = random;
    size = cloud.size();
    crowding = new double[size];
    fromOne = new double[size];
    fromOther = new double[size];
    terms = new double[size];
  }

  /** Spreads these points, in place. They are all allowed, and stay so. */
  static void spread(PointColumns cloud, Predicate<double[]> allowed, Random random) {
    if (cloud.size() > 2 && cloud.columns().length > 1) {
      new Maximin(cloud, allowed, random).anneal();
    }
  }

  private void anneal() {
    double coordinates = (double) size * cloud.columns().length;
    for (int i = 0; i < Math.min(size, SURVEY_WORK / coordinates); i++) {
      cloud.squaredDistances(cloud.point(i), fromOne);
      fromOne[i] = Double.POSITIVE_INFINITY;
      note(i, fromOne);
    }
    int trials = (int) Math.min((double) TRIALS_PER_POINT * size, TRIAL_WORK / coordinates);
    // With few trials for each point, none can be spared for a step back.
    double first = FIRST_TOLERANCE * trials / TRIALS_PER_POINT / size;
    for (int trial = 0; trial < trials; trial++) {
      int one = trial % 2 == 0 ? Vectors.indexOfGreatest(crowding) : random.nextInt(size);
      int other = (one + 1 + random.nextInt(size - 1)) % size;
      exchange(one, other, first * (trials - trial) / trials);
    }
  }

  private void exchange(int one, int other, double tolerance) {
    double[] a = cloud.point(one);
    double[] b = cloud.point(other);
    cloud.squaredDistances(a, fromOne);
    cloud.squaredDistances(b, fromOther);
    double between = fromOne[other];
    // No exchange changes the distance between the two.
    for (double[] from : new double[][] {fromOne, fromOther}) {
      from[one] = Double.POSITIVE_INFINITY;
      from[other] = Double.POSITIVE_INFINITY;
    }
    double scale = Math.min(least(fromOne), least(fromOther));
    double sum = sum(cloud.columns()[0], 0, 0, scale);
    for (int c = 0; c < a.length; c++) {
      double[] column = cloud.columns()[c];
      double after = sum(column, a[c], b[c], scale);
      if (after < sum * (1 + tolerance * random.nextDouble()) && swap(a, b, c)) {
        for (int i = 0; i < size; i++) {
          double change = (a[c] - b[c]) * (a[c] + b[c] - 2 * column[i]);
          fromOne[i] += change;
          fromOther[i] -= change;
        }
        column[one] = a[c];
        column[other] = b[c];
        sum = after;
      }
    }
    fromOne[other] = between;
    fromOther[one] = between;
    note(one, fromOne);
    note(other, fromOther);
  }

  /** Returns the two points' sum if they exchanged these values of a column. */
  private double sum(double[] column, double ofOne, double ofOther, double scale) {
    double step = ofOther - ofOne;
    double both = ofOther + ofOne;
    for (int i = 0; i < size; i++) {
      terms[i] = power(scale / (fromOne[i] + step * (both - 2 * column[i])));
    }
    for (int i = 0; i < size; i++) {
      terms[i] += power(scale / (fromOther[i] - step * (both - 2 * column[i])));
    }
    return Vectors.sum(terms);
  }

  private static double power(double ratio) {
    double second = ratio * ratio;
    double fourth = second * second;
    double eighth = fourth * fourth;
    return eighth * eighth;
  }

  /** Exchanges a coordinate of two points, unless either would then be forbidden. */
  private boolean swap(double[] a, double[] b, int c) {
    double ofA = a[c];
    double ofB = b[c];
    a[c] = ofB;
    b[c] = ofA;
    if (allowed.test(a) && allowed.test(b)) {
      return true;
    }
    a[c] = ofA;
    b[c] = ofB;
    return false;
  }

  private void note(int point, double[] squaredDistances) {
    crowding[point] = 1 / least(squaredDistances);
  }

  private static double least(double[] values) {
    return Arrays.stream(values).min().orElseThrow();
  }
}
