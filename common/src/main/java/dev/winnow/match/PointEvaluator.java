package dev.winnow.match;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Evaluates a few given points in full, such as runs that were made earlier. Waves count from 0.
 */
public final class PointEvaluator {
  private PointEvaluator() {}

  /** Returns the value that decides each point, for a wave or for some of its outputs. */
  public static double[] deciding(int wave, WaveCriteria criteria, double[][] points) {
    int[][] kernelBatches = criteria.kernelBatches(IntStream.range(0, criteria.criteria().size()));
    return new FullEvaluation(wave, criteria, kernelBatches).deciding(points);
  }

  /** Returns the rows, rising, that the waves from this one on all keep. */
  public static int[] kept(List<WaveCriteria> waves, int from, double[][] points) {
    int[] rows = IntStream.range(0, points.length).toArray();
    for (int wave = from; wave < waves.size() && rows.length > 0; wave++) {
      rows = sift(wave, waves.get(wave), points, rows, new double[points.length]);
    }
    return rows;
  }

  /**
   * Returns, by wave, each point's greatest deciding value so far. It stays as it is once a wave
   * has ruled the point out, as later emulators know nothing of it.
   */
  public static double[][] history(List<WaveCriteria> waves, double[][] points) {
    int[] rows = IntStream.range(0, points.length).toArray();
    double[] greatest = new double[points.length];
    double[][] history = new double[waves.size()][];
    for (int wave = 0; wave < waves.size(); wave++) {
      rows = sift(wave, waves.get(wave), points, rows, greatest);
      history[wave] = greatest.clone();
    }
    return history;
  }

  private static int[] sift(
      int wave, WaveCriteria criteria, double[][] points, int[] open, double[] greatest) {
    double[] deciding =
        deciding(
            wave,
            criteria,
            Arrays.stream(open).mapToObj(row -> points[row]).toArray(double[][]::new));
    for (int i = 0; i < open.length; i++) {
      greatest[open[i]] = Math.max(greatest[open[i]], deciding[i]);
    }
    return IntStream.range(0, open.length)
        .filter(i -> deciding[i] <= criteria.rule().cutoff())
        .map(i -> open[i])
        .toArray();
  }
}
