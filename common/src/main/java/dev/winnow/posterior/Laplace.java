package dev.winnow.posterior;

import dev.winnow.model.PriorDomain;
import dev.winnow.numeric.MultivariateNormal;
import dev.winnow.numeric.SeededRandom;
import dev.winnow.numeric.Vectors;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/**
 * The Laplace approximation: the normal posterior of a model that is taken to be linear about an
 * optimum.
 */
final class Laplace {
  /** Rejection is given up when fewer than one draw in so many lies inside. */
  private static final int RAREST = 200;

  private Laplace() {}

  /** Draws from a normal distribution cut to the domain, in which its mean lies. */
  static double[][] sample(MultivariateNormal normal, PriorDomain domain, int count, long seed) {
    SeededRandom randoms = new SeededRandom(seed, "laplace");
    List<double[]> kept = new ArrayList<>();
    for (long drawn = 0; kept.size() < count; drawn += 4096) {
      if (drawn > (long) RAREST * kept.size()) {
        return walk(normal, domain, count, randoms);
      }
      double[][] points =
          Stream.generate(() -> normal.colour(randoms.normals(domain.size())))
              .limit(4096)
              .toArray(double[][]::new);
      Collections.addAll(kept, PriorDomain.rows(points, domain.inside(points)));
    }
    return kept.subList(0, count).toArray(double[][]::new);
  }

  /** Slice sampling (Neal 2003) along the parameters, and along the distribution's own axes. */
  private static double[][] walk(
      MultivariateNormal normal, PriorDomain domain, int count, SeededRandom randoms) {
    int size = domain.size();
    double[] point = normal.mean();
    double[][] points = new double[count][];
    for (int i = -100; i < count; i++) {
      for (int p = 0; p < size; p++) {
        double[] axis = new double[size];
        axis[p] = 1;
        point = slice(normal, domain, point, axis, randoms);
        point =
            slice(
                normal,
                domain,
                point,
                Vectors.plus(normal.colour(axis), -1, normal.mean()),
                randoms);
      }
      points[Math.max(0, i)] = point;
    }
    return points;
  }

  private static double[] slice(
      MultivariateNormal normal,
      PriorDomain domain,
      double[] from,
      double[] axis,
      SeededRandom randoms) {
    double[] white = normal.whiten(from);
    double[] along = normal.whiten(Vectors.plus(normal.mean(), 1, axis));
    double squared = Vectors.dot(along, along);
    double centre = -Vectors.dot(white, along) / squared;
    double reach = Math.sqrt(centre * centre - 2 * StrictMath.log(randoms.uniform()) / squared);
    double low = centre - reach;
    double high = centre + reach;
    for (int tries = 0; tries < 60; tries++) {
      double step = low + (high - low) * randoms.uniform();
      double[] point = Vectors.plus(from, step, axis);
      if (domain.contains(point)) {
        return point;
      }
      low = step < 0 ? step : low;
      high = step < 0 ? high : step;
    }
    return from;
  }
}
