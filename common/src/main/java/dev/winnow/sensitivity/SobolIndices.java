package dev.winnow.sensitivity;

import dev.winnow.design.Sobol;
import dev.winnow.model.PriorDomain;
import dev.winnow.numeric.SeededRandom;
import dev.winnow.sensitivity.Experiment.Index;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Sobol's first-order and total indices. The total is half the mean squared change when a parameter
 * alone is redrawn (Jansen 1999); the first is the covariance of runs that share it alone (Saltelli
 * et al. 2010). The intervals are the delta method's, widened on request for an emulator's error.
 *
 * @param points a base sample, then that with each parameter redrawn, then perhaps a second sample
 * @param orders where parameters depend on each other, the base's distinct rows in order of each
 */
record SobolIndices(double[][] points, int count, int[][] orders) implements Experiment {
  private static final double NORMAL_95 = 1.959963984540054;

  static SobolIndices independent(PriorDomain domain, int count, long seed) {
    int size = domain.size();
    Sobol sequence = new Sobol(2 * size, new Random(seed));
    double[][] points = new double[count * (size + 2)][];
    for (int i = 0; i < count; i++) {
      double[] shares = sequence.get();
      double[] other = domain.at(Arrays.copyOfRange(shares, size, 2 * size));
      points[i] = domain.at(Arrays.copyOf(shares, size));
      points[(size + 1) * count + i] = other;
      for (int p = 0; p < size; p++) {
        points[(p + 1) * count + i] = AxisMoves.with(points[i], p, other[p]);
      }
    }
    return new SobolIndices(points, count, new int[0][]);
  }

  /**
   * Under constraints, a parameter is redrawn given the others (Kucherenko et al. 2012), and runs
   * that are neighbours in it stand for runs that share it (Gamboa et al. 2022).
   */
  static SobolIndices dependent(PriorDomain domain, int count, SeededRandom randoms) {
    double[][] base = domain.draw(count, randoms);
    List<double[]> points = new ArrayList<>(List.of(base));
    int[][] orders = new int[domain.size()][];
    for (int p = 0; p < orders.length; p++) {
      int parameter = p;
      Collections.addAll(points, AxisMoves.redraw(domain, base, p, randoms));
      SortedMap<Double, Integer> rows = new TreeMap<>();
      IntStream.range(0, count).forEach(i -> rows.putIfAbsent(base[i][parameter], i));
      orders[p] = rows.values().stream().mapToInt(Integer::intValue).toArray();
    }
    return new SobolIndices(points.toArray(double[][]::new), count, orders);
  }

  @Override
  public List<Index> indices(double[] values) {
    int size = points[0].length;
    double mean = Arrays.stream(values, 0, count).filter(Double::isFinite).average().orElse(0);
    double[] y = Arrays.stream(values).map(value -> value - mean).toArray();
    List<Index> indices = new ArrayList<>();
    for (int p = 0; p < size; p++) {
      Ratio first = new Ratio();
      Ratio total = new Ratio();
      for (int i = 0; i < count; i++) {
        double moved = y[(p + 1) * count + i];
        total.add((y[i] - moved) * (y[i] - moved) / 2, (y[i] * y[i] + moved * moved) / 2);
        if (orders.length == 0) {
          double other = y[(size + 1) * count + i];
          first.add(other * (moved - y[i]), (y[i] * y[i] + other * other) / 2);
        } else if (i + 1 < orders[p].length) {
          double one = y[orders[p][i]];
          double next = y[orders[p][i + 1]];
          first.add(one * next, (one * one + next * next) / 2);
        }
      }
      // Neighbouring pairs share a run, which at most doubles the variance.
      indices.add(first.index(p, "first", orders.length == 0 ? 1 : 2));
      indices.add(total.index(p, "total", 1));
    }
    return indices;
  }

  /**
   * An emulator's error holds a share ρ of the true variance. All of that or none may belong to a
   * parameter, so its index lies between S (1 − ρ) and that plus ρ. The error may also move with
   * the parameter's emulated effect, as a regression coefficient from so many members errs.
   */
  @Override
  public List<Index> widened(
      List<Index> indices, double[] values, double errorVariance, int members) {
    double share = errorVariance / (errorVariance + StatUtils.variance(values, 0, count));
    return indices.stream()
        .map(
            one -> {
              double index = Math.max(0, Math.min(1, one.value()));
              double overlap = 2 * NORMAL_95 * Math.sqrt(index * (1 - index) * share / members);
              double reach = Math.hypot(one.high() - one.value(), overlap);
              return new Index(
                  one.parameter(),
                  one.name(),
                  one.value(),
                  one.value() - index * share - reach,
                  one.value() + (1 - index) * share + reach);
            })
        .toList();
  }

  /** A ratio of two means. */
  private static final class Ratio {
    private double top;
    private double bottom;
    private double topSquares;
    private double products;
    private double bottomSquares;

    void add(double above, double below) {
      if (!Double.isNaN(above + below)) {
        top += above;
        bottom += below;
        topSquares += above * above;
        products += above * below;
        bottomSquares += below * below;
      }
    }

    Index index(int parameter, String name, double inflation) {
      double value = top / bottom;
      double squares = topSquares - 2 * value * products + value * value * bottomSquares;
      double reach = NORMAL_95 * Math.sqrt(inflation * Math.max(0, squares)) / bottom;
      return new Index(parameter, name, value, value - reach, value + reach);
    }
  }
}
