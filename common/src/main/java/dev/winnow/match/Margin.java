package dev.winnow.match;

import dev.winnow.emulator.PointFolds;
import dev.winnow.numeric.Seeds;
import dev.winnow.numeric.Vectors;
import dev.winnow.space.Candidates;
import dev.winnow.space.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Finds points just outside the NROY space, whose runs can show that a wave was mistaken. */
public final class Margin {
  /** A point is just outside if no wave's implausibility is over this multiple of its cutoff. */
  private static final double REACH = 4.0 / 3;

  private static final int LINES = 256;
  private static final int HALVINGS = 12;

  private Margin() {}

  /**
   * Searches lines from points of the space to random ones, starting at their far ends, so that a
   * separate piece which was nearly kept is found too. Where runs would fail is left alone.
   */
  public static double[][] of(List<WaveCriteria> waves, Space space, double[][] kept, long seed) {
    if (kept.length == 0) {
      return kept;
    }
    Candidates candidates = new Candidates(space, Seeds.derive(seed, waves.size()));
    double[][] far = candidates.points(LongStream.range(0, LINES).toArray());
    double[][] near = new double[LINES][];
    Arrays.setAll(near, line -> kept[line % kept.length]);
    double[][] tried = far.clone();
    List<double[]> found = new ArrayList<>();
    int[] open = IntStream.range(0, LINES).toArray();
    for (int step = 0; step <= HALVINGS && open.length > 0; step++) {
      double[] ratios = ratios(waves, PointFolds.rows(tried, open));
      IntStream.Builder left = IntStream.builder();
      for (int i = 0; i < open.length; i++) {
        int line = open[i];
        if (ratios[i] > 1 && ratios[i] <= REACH && candidates.allows(tried[line])) {
          found.add(tried[line]);
        } else if (step > 0 || ratios[i] > 1) {
          (ratios[i] > 1 ? far : near)[line] = tried[line];
          tried[line] = Vectors.mean(new double[][] {near[line], far[line]});
          left.add(line);
        }
      }
      open = left.build().toArray();
    }
    return found.toArray(double[][]::new);
  }

  private static double[] ratios(List<WaveCriteria> waves, double[][] points) {
    double[] ratios = new double[points.length];
    for (int w = 0; w < waves.size(); w++) {
      double cutoff = waves.get(w).rule().cutoff();
      FailureTest failures = waves.get(w).failures();
      double[] deciding = PointEvaluator.deciding(w, waves.get(w), points);
      double[] failing =
          failures == null ? new double[points.length] : failures.implausibility(points);
      Arrays.setAll(
          ratios,
          i ->
              failing[i] > cutoff
                  ? Double.POSITIVE_INFINITY
                  : Math.max(ratios[i], deciding[i] / cutoff));
    }
    return ratios;
  }
}
