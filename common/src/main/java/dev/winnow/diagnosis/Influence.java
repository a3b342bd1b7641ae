package dev.winnow.diagnosis;

import dev.winnow.numeric.Order;
import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.ranking.NaturalRanking;

/** The share of a metric's implausibility that each parameter explains. */
public final class Influence {
  private static final int GROUPS = 10;

  private Influence() {}

  /**
   * Returns, for each parameter, the share of the variance of the misfit's ranks that its deciles
   * explain, less what chance would (Kelley's ε²); all zero if there is too little to go on.
   */
  public static double[] of(double[][] points, double[] misfit, int parameters) {
    int n = points.length;
    double[] shares = new double[parameters];
    if (n <= 2 * GROUPS) {
      return shares;
    }
    double[] ranks = new NaturalRanking().rank(misfit);
    double total = StatUtils.variance(ranks);
    for (int p = 0; p < parameters && total > 0; p++) {
      int column = p;
      double[] ordered =
          Arrays.stream(Order.by(n, i -> points[i][column])).mapToDouble(i -> ranks[i]).toArray();
      double within = 0;
      for (int g = 0; g < GROUPS; g++) {
        double[] group = Arrays.copyOfRange(ordered, g * n / GROUPS, (g + 1) * n / GROUPS);
        within += StatUtils.populationVariance(group) * group.length;
      }
      shares[p] = Math.max(0, 1 - within / (n - GROUPS) / total);
    }
    return shares;
  }
}
