package dev.winnow.posterior;

import dev.winnow.numeric.Order;
import dev.winnow.numeric.SeededRandom;
import dev.winnow.numeric.Vectors;
import dev.winnow.study.CalibrationOption;
import dev.winnow.study.CalibrationOption.Count;
import dev.winnow.study.CalibrationOption.Share;
import dev.winnow.study.CalibrationSettings;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * A genetic algorithm on real genes. A child is its parent moved toward one of the fittest and
 * along the difference of two others, which follows a correlated valley as swapping genes cannot.
 * It may then have one gene mutated, and takes its parent's place if it is no worse.
 */
final class GeneticOptimiser {
  private static final Count POPULATION = new Count("population", 4, 10_000);
  private static final Share MUTATION = new Share("mutation", true, true);
  static final List<CalibrationOption> OPTIONS =
      Stream.concat(Optima.OPTIONS.stream(), Stream.of(POPULATION, MUTATION)).toList();

  /** The spread of costs at which a population lies within about a twentieth of a posterior sd. */
  private static final double SETTLED = 2e-3;

  private final Cost cost;
  private final double mutation;
  private final SeededRandom randoms;
  private final double[][] population;
  private double[] costs = {};

  /** Returns the sampler that searches this way. */
  static Sampler sampler(Sampler.Inputs inputs) {
    return new Optima(inputs, new Method(inputs.settings()));
  }

  private record Method(CalibrationSettings settings) implements Optima.Minimisation {
    @Override
    public int points(int parameters) {
      return settings.count(POPULATION, Math.max(24, 5 * parameters));
    }

    @Override
    public int costlyStarts() {
      return 1;
    }

    @Override
    public Optimum from(double[][] points, Cost cost, SeededRandom randoms) {
      return new GeneticOptimiser(points, cost, settings.share(MUTATION, 0.2), randoms)
          .run(settings.count(Optima.ITERATIONS, 50 + 40 * cost.domain().size()));
    }
  }

  private GeneticOptimiser(
      double[][] population, Cost cost, double mutation, SeededRandom randoms) {
    this.cost = cost;
    this.mutation = mutation;
    this.randoms = randoms;
    this.population = population;
  }

  private Optimum run(int generations) {
    costs = cost.values(population);
    int[] ranked = ranked();
    if (costs[ranked[0]] == Double.POSITIVE_INFINITY) {
      return Optimum.failed(population[0], cost.evaluations());
    }
    DoubleStream.Builder path = DoubleStream.builder().add(costs[ranked[0]]);
    for (int g = 0; g < generations && !isSettled(ranked); g++) {
      int[] order = ranked;
      double[][] children = new double[population.length][];
      Arrays.setAll(children, i -> child(population[i], order));
      double[] found = cost.values(children);
      for (int i = 0; i < children.length; i++) {
        if (found[i] <= costs[i] && Double.isFinite(found[i])) {
          population[i] = children[i];
          costs[i] = found[i];
        }
      }
      ranked = ranked();
      path.add(costs[ranked[0]]);
    }
    return new Optimum(
        population[ranked[0]], path.build().toArray(), isSettled(ranked), cost.evaluations());
  }

  private int[] ranked() {
    return Order.rising(costs);
  }

  private boolean isSettled(int[] ranked) {
    return costs[ranked[3 * ranked.length / 4]] - costs[ranked[0]] < SETTLED;
  }

  private double[] child(double[] parent, int[] ranked) {
    int count = population.length;
    double[] fit = population[ranked[randoms.below(Math.max(2, count / 5))]];
    int one = randoms.below(count);
    int other = (one + 1 + randoms.below(count - 1)) % count;
    double[] difference = Vectors.plus(population[one], -1, population[other]);
    double reach = 0.5 + 0.5 * randoms.uniform();
    double[] child =
        Vectors.plus(Vectors.plus(parent, reach, Vectors.plus(fit, -1, parent)), reach, difference);
    if (randoms.uniform() < mutation) {
      // By anything from the population's own spread to the whole range.
      int gene = randoms.below(child.length);
      child[gene] +=
          randoms.normal()
              * StrictMath.pow(Math.abs(difference[gene]) + 1e-9, Math.sqrt(randoms.uniform()));
    }
    Arrays.setAll(
        child, p -> child[p] < 0 ? parent[p] / 2 : child[p] > 1 ? (1 + parent[p]) / 2 : child[p]);
    return child;
  }
}
