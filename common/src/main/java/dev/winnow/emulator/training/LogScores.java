package dev.winnow.emulator.training;

import dev.winnow.emulator.Prediction;
import dev.winnow.numeric.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The log scores of several rivals at each member, from which one is chosen. */
final class LogScores {
  private final List<double[]> byRival = new ArrayList<>();
  private final List<Double> totals = new ArrayList<>();

  /** Returns the log density of each value under its normal prediction, less a constant. */
  static double[] of(double[] values, Prediction prediction) {
    // A fold whose members are all alike predicts with no variance, which would score infinitely.
    double floor = Math.max(1e-280, 1e-24 * Arrays.stream(values).map(y -> y * y).max().orElse(0));
    double[] scores = new double[values.length];
    for (int m = 0; m < scores.length; m++) {
      double variance = Math.max(floor, prediction.variance()[m]);
      double miss = values[m] - prediction.mean()[m];
      scores[m] = -(StrictMath.log(variance) + miss * miss / variance) / 2;
    }
    return scores;
  }

  /** Adds a rival, which must beat those without a handicap by so much. */
  void add(double[] scores, double handicap) {
    byRival.add(scores);
    totals.add(Vectors.sum(scores) - handicap);
  }

  /** Returns the place of the best, and of the first in a tie. */
  int best() {
    return Vectors.indexOfGreatest(totals.stream().mapToDouble(total -> total).toArray());
  }

  /** Returns the best by the other members alone, so that validation tests the choice too. */
  int bestWithout(int member) {
    return Vectors.indexOfGreatest(
        IntStream.range(0, totals.size())
            .mapToDouble(r -> totals.get(r) - byRival.get(r)[member])
            .toArray());
  }
}
