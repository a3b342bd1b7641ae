package dev.winnow.posterior;

import dev.winnow.numeric.Order;
import dev.winnow.numeric.Vectors;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Split R-hat and the bulk effective sample size, on normalised ranks (Vehtari et al. 2021). R-hat
 * is the greater of that of the values and that of their distances from the median.
 */
record Convergence(double rHat, double ess) {
  static Convergence of(double[][] chains) {
    int half = chains[0].length / 2;
    double[] all =
        Arrays.stream(chains)
            .flatMapToDouble(
                chain ->
                    DoubleStream.concat(
                        Arrays.stream(chain, 0, half),
                        Arrays.stream(chain, chain.length - half, chain.length)))
            .toArray();
    double median = StatUtils.percentile(all, 50);
    double[][] bulk = normalised(all, half);
    double[][] tails =
        normalised(Arrays.stream(all).map(x -> Math.abs(x - median)).toArray(), half);
    return new Convergence(
        Math.sqrt(Math.max(pooled(bulk) / within(bulk), pooled(tails) / within(tails))), ess(bulk));
  }

  private static double[][] normalised(double[] all, int length) {
    int[] order = Order.rising(all);
    double[][] halves = new double[all.length / length][length];
    for (int from = 0, to = 0; from < all.length; from = to) {
      do {
        to++;
      } while (to < all.length && all[order[to]] == all[order[from]]);
      // Equal values share the mean of their ranks.
      double score = Probit.of(((from + 1 + to) / 2.0 - 0.375) / (all.length + 0.25));
      for (int i = from; i < to; i++) {
        halves[order[i] / length][order[i] % length] = score;
      }
    }
    return halves;
  }

  private static double within(double[][] chains) {
    return Arrays.stream(chains).mapToDouble(StatUtils::variance).average().orElseThrow();
  }

  private static double pooled(double[][] chains) {
    double between =
        StatUtils.variance(Arrays.stream(chains).mapToDouble(StatUtils::mean).toArray());
    return within(chains) * (chains[0].length - 1) / chains[0].length + between;
  }

  /** Sums the autocorrelations in pairs, while those are positive and falling (Geyer 1992). */
  private static double ess(double[][] chains) {
    int length = chains[0].length;
    double within = within(chains);
    double pooled = pooled(chains);
    double[][] centred =
        Arrays.stream(chains)
            .map(chain -> Vectors.plus(chain, -StatUtils.mean(chain), Vectors.filled(length, 1)))
            .toArray(double[][]::new);
    IntToDoubleFunction correlation =
        lag -> lag == 0 ? 1 : 1 - (within - covariance(centred, lag)) / pooled;
    double time = -1;
    double pair = Double.POSITIVE_INFINITY;
    for (int lag = 0; lag + 1 < length; lag += 2) {
      pair = Math.min(pair, correlation.applyAsDouble(lag) + correlation.applyAsDouble(lag + 1));
      if (!(pair > 0)) {
        break;
      }
      time += 2 * pair;
    }
    double draws = (double) chains.length * length;
    return pooled > 0 ? draws / Math.max(time, 1 / Math.log10(draws)) : 1;
  }

  private static double covariance(double[][] centred, int lag) {
    double sum = 0;
    for (double[] chain : centred) {
      for (int i = lag; i < chain.length; i++) {
        sum += chain[i] * chain[i - lag];
      }
    }
    return sum / centred.length / centred[0].length;
  }
}
