package dev.winnow.rare;

import dev.winnow.numeric.Cholesky;
import dev.winnow.numeric.MultivariateNormal;
import dev.winnow.numeric.Triangles;
import dev.winnow.numeric.Vectors;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Divides points into clusters that are each roughly elliptic: the pieces of a region, and the
 * stretches of a bent one. A cluster is cut in two for as long as that predicts the points better.
 */
final class Clusters {
  /** Variances are raised by this share, which limits how thin a fit can be across the axes. */
  private static final double JITTER = 1e-13;

  /** The square of the spacing of doubles near 1: the variance of a coordinate that is fixed. */
  private static final double LEAST_VARIANCE = 1e-32;

  private static final int MAX_CLUSTERS = 12;
  private static final int REFINEMENTS = 3;
  private static final int POWER_STEPS = 8;

  /** Akaike's penalty is raised by this factor, as the points are not quite independent. */
  private static final double CAUTION = 1.5;

  private Clusters() {}

  /** Some points and their fit. */
  record Cluster(double[][] points, MultivariateNormal fit) {
    Cluster(double[][] points) {
      this(points, normalFit(points));
    }

    /** Returns minus the log likelihood, with the small-sample penalty, up to a constant. */
    double cost() {
      double count = points.length;
      int size = fit.mean().length;
      double penalty = size * (size + 3) / 2.0 * count / (count - size - 2);
      return count * (fit.logScale() - StrictMath.log(count)) + CAUTION * penalty;
    }
  }

  private record Cut(Cluster one, Cluster other) {
    double cost() {
      return one.cost() + other.cost();
    }
  }

  /** Returns the cost of clusters that rest on so many further fitted numbers. */
  static double cost(List<Cluster> clusters, int fitted) {
    return clusters.stream().mapToDouble(Cluster::cost).sum() + CAUTION * fitted;
  }

  static List<Cluster> of(double[][] points) {
    List<Cluster> done = new ArrayList<>();
    Deque<Cluster> open = new ArrayDeque<>(List.of(new Cluster(points)));
    while (!open.isEmpty() && done.size() + open.size() < MAX_CLUSTERS) {
      Cluster whole = open.remove();
      cuts(whole)
          .min(Comparator.comparingDouble(Cut::cost))
          .map(cut -> refined(whole, cut))
          .filter(cut -> cut.cost() < whole.cost())
          .ifPresentOrElse(
              cut -> open.addAll(List.of(cut.one(), cut.other())), () -> done.add(whole));
    }
    done.addAll(open);
    return done;
  }

  /**
   * Cuts across three directions. The longest axis parts distant pieces. The whitened points are
   * skewed towards a lesser piece, or out of a bend; and that skew is greatest at the bend's ends.
   */
  private static Stream<Cut> cuts(Cluster whole) {
    double[][] points = whole.points();
    double[] mean = whole.fit().mean();
    double[][] centred = map(points, point -> Vectors.plus(point, -1, mean));
    double[][] white = map(points, whole.fit()::whiten);
    double[] skew = weigh(white, each(white, z -> Vectors.dot(z, z)));
    double[] skewed = each(white, z -> Vectors.dot(z, skew));
    return Stream.of(
            alongAxis(centred, each(centred, point -> 1)), skewed, alongAxis(white, skewed))
        .flatMap(places -> cut(points, places, gap(places)));
  }

  /** Projects points on the leading eigenvector of Σ weight × xxᵀ, by power iteration. */
  private static double[] alongAxis(double[][] points, double[] weights) {
    double[] reach = each(points, point -> Vectors.dot(point, point));
    Arrays.setAll(reach, i -> reach[i] * Math.abs(weights[i]));
    double[] axis = points[Vectors.indexOfGreatest(reach)];
    double[] places = new double[points.length];
    for (int step = 0; step < POWER_STEPS; step++) {
      for (int i = 0; i < places.length; i++) {
        places[i] = weights[i] * Vectors.dot(points[i], axis);
      }
      axis = weigh(points, places);
    }
    double[] found = axis;
    return each(points, point -> Vectors.dot(point, found));
  }

  /** Returns the unit vector along a weighted sum of points, or zero. */
  private static double[] weigh(double[][] points, double[] weights) {
    double[] sum = new double[points[0].length];
    for (int i = 0; i < points.length; i++) {
      for (int p = 0; p < sum.length; p++) {
        sum[p] += weights[i] * points[i][p];
      }
    }
    double length = Math.sqrt(Vectors.dot(sum, sum));
    return length > 0 ? Arrays.stream(sum).map(value -> value / length).toArray() : sum;
  }

  /** Returns the threshold that leaves the least variance on its two sides; the mean must be 0. */
  private static double gap(double[] places) {
    double[] sorted = places.clone();
    Arrays.sort(sorted);
    double[] between = new double[sorted.length];
    double sum = 0;
    for (int i = 0; i + 1 < sorted.length; i++) {
      sum += sorted[i];
      between[i] = sum * sum / ((i + 1.0) * (sorted.length - i - 1));
    }
    return sorted[Vectors.indexOfGreatest(between)];
  }

  /** Gives each point to the side that makes it likelier, and fits the sides again. */
  private static Cut refined(Cluster whole, Cut first) {
    Cut cut = first;
    for (int round = 0; round < REFINEMENTS; round++) {
      Cluster one = cut.one();
      Cluster other = cut.other();
      double[] odds =
          each(whole.points(), x -> other.fit().logDensity(x) - one.fit().logDensity(x));
      double even = StrictMath.log((double) one.points().length / other.points().length);
      Cut next = cut(whole.points(), odds, even).findAny().orElse(cut);
      if (next.cost() >= cut.cost()) {
        break;
      }
      cut = next;
    }
    return cut;
  }

  /** There is no cut if a side would have too few points to fit. */
  private static Stream<Cut> cut(double[][] points, double[] places, double threshold) {
    List<double[]> low = new ArrayList<>();
    List<double[]> high = new ArrayList<>();
    for (int i = 0; i < points.length; i++) {
      (places[i] <= threshold ? low : high).add(points[i]);
    }
    return Math.min(low.size(), high.size()) < points[0].length + 6
        ? Stream.empty()
        : Stream.of(
            new Cut(
                new Cluster(low.toArray(double[][]::new)),
                new Cluster(high.toArray(double[][]::new))));
  }

  private static double[] each(double[][] points, ToDoubleFunction<double[]> function) {
    return Arrays.stream(points).mapToDouble(function).toArray();
  }

  private static double[][] map(double[][] points, UnaryOperator<double[]> function) {
    return Arrays.stream(points).map(function).toArray(double[][]::new);
  }

  private static MultivariateNormal normalFit(double[][] points) {
    double[] mean = Vectors.mean(points);
    double[][] covariance = Triangles.covariance(points, mean);
    // The last round adds more than each variance, which outweighs any rounding.
    for (double jitter = JITTER; jitter < 1000; jitter *= 100) {
      for (int p = 0; p < mean.length; p++) {
        covariance[p][p] += jitter * covariance[p][p] + LEAST_VARIANCE;
      }
      Optional<Cholesky> factor = Cholesky.of(covariance);
      if (factor.isPresent()) {
        return new MultivariateNormal(mean, factor.get());
      }
    }
    throw new IllegalArgumentException("cannot fit points that are not finite");
  }
}
