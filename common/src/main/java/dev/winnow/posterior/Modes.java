package dev.winnow.posterior;

import dev.winnow.emulator.Prediction;
import dev.winnow.emulator.Slopes;
import dev.winnow.model.Model;
import dev.winnow.model.PriorDomain;
import dev.winnow.numeric.MultivariateNormal;
import dev.winnow.numeric.Order;
import dev.winnow.numeric.SeededRandom;
import dev.winnow.numeric.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The distinct optima that some searches reached, and the mixture of the normal posteriors about
 * them. Searches are compared by where they ended, since two modes may have the same cost.
 */
final class Modes {
  /** An optimum that costs so much more than the best has no weight worth a Jacobian. */
  private static final double NEGLIGIBLE = 25;

  private static final int DRAWS = 2000;

  private final List<Mode> modes = new ArrayList<>();
  private final int[] ofSearch;
  private final double[] weights;
  private final PriorDomain domain;

  /** An optimum, and the normal posterior about it. */
  record Mode(Cost.At at, MultivariateNormal normal) {
    /** Returns whether a point is as near as a draw from the posterior usually is. */
    boolean holds(double[] point) {
      double[] white = normal.whiten(point);
      return Vectors.dot(white, white) < point.length + 2 * Math.sqrt(2.0 * point.length);
    }
  }

  /** Takes searches of which at least one has a finite cost. */
  Modes(List<Optimum> searches, Cost cost, long seed) {
    domain = cost.domain();
    ofSearch = new int[searches.size()];
    int[] order = Order.by(searches.size(), s -> searches.get(s).cost());
    for (int s : order) {
      double[] end = searches.get(s).point();
      if (searches.get(s).cost() < searches.get(order[0]).cost() + NEGLIGIBLE) {
        int known =
            IntStream.range(0, modes.size())
                .filter(m -> modes.get(m).holds(end))
                .findFirst()
                .orElse(modes.size());
        if (known == modes.size()) {
          Cost.At at = cost.at(end);
          modes.add(
              new Mode(
                  at,
                  MultivariateNormal.of(
                      end, Cost.factor(cost.precision(at, output -> true)).inverse())));
        }
        ofSearch[s] = known + 1;
      }
    }
    SeededRandom randoms = new SeededRandom(seed, "modes");
    weights =
        modes.size() == 1
            ? new double[] {1}
            : LogSums.shares(modes.stream().mapToDouble(mode -> logMass(mode, randoms)).toArray());
  }

  /**
   * Returns the logarithm of a mode's height times its width, as far as that is inside the prior.
   */
  private double logMass(Mode mode, SeededRandom randoms) {
    double[][] draws =
        Stream.generate(() -> mode.normal().colour(randoms.normals(domain.size())))
            .limit(DRAWS)
            .toArray(double[][]::new);
    return mode.normal().logScale()
        - mode.at().value()
        + StrictMath.log(domain.inside(draws).length + 0.5);
  }

  /** Returns the mode of least cost. */
  Mode best() {
    return modes.get(0);
  }

  /** Returns the number of the mode at which a search ended, from 1; 0 if it cost far more. */
  int of(int search) {
    return ofSearch[search];
  }

  /** Returns each mode's share of the posterior. */
  double[] weights() {
    return weights;
  }

  double[][] sample(int count, long seed) {
    int[] counts = new int[modes.size()];
    Arrays.stream(new SeededRandom(seed, "mode").resample(weights, count))
        .forEach(m -> counts[m]++);
    return IntStream.range(0, counts.length)
        .mapToObj(m -> Laplace.sample(modes.get(m).normal(), domain, counts[m], seed + m))
        .flatMap(Arrays::stream)
        .toArray(double[][]::new);
  }

  /** Returns the outputs' tangent planes at the mode under which a point is likeliest. */
  Model linear() {
    return points -> {
      List<Cost.At> nearest =
          Arrays.stream(points)
              .map(
                  point ->
                      Collections.max(
                              modes,
                              Comparator.comparingDouble(mode -> mode.normal().logDensity(point)))
                          .at())
              .toList();
      return IntStream.range(0, best().at().outputs().size())
          .mapToObj(
              o -> {
                Prediction own =
                    new Prediction(new double[points.length], new double[points.length]);
                for (int i = 0; i < points.length; i++) {
                  Slopes slopes = nearest.get(i).outputs().get(o);
                  own.mean()[i] =
                      slopes.mean()
                          + Vectors.dot(
                              slopes.ofMean(), Vectors.plus(points[i], -1, nearest.get(i).point()));
                  own.variance()[i] = slopes.variance();
                }
                return own;
              })
          .toList();
    };
  }
}
