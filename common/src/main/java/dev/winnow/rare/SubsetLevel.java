package dev.winnow.rare;

import java.io.Serializable;
import java.util.Arrays;

/**
 * One of the falling thresholds of implausibility by which subset simulation reaches a wave's
 * cutoff. It defines a density: 1 where the implausibility is below the value, {@code ties} where
 * it is equal, and 0 above. Thinning ties lets the descent cross the plateaus of a forest as it
 * does a slope.
 */
record SubsetLevel(double value, double ties) implements Serializable {
  /** The level that keeps everything. */
  static final SubsetLevel TOP = new SubsetLevel(Double.POSITIVE_INFINITY, 1);

  /** Returns the lower level that keeps a share of the points that follow this one. */
  SubsetLevel next(double[] scores, double share) {
    double[] sorted = scores.clone();
    Arrays.sort(sorted);
    int wanted = (int) (share * sorted.length);
    double bar = sorted[wanted];
    long below = Arrays.stream(sorted).filter(score -> score < bar).count();
    long equal = Arrays.stream(sorted).filter(score -> score == bar).count();
    return new SubsetLevel(bar, density(bar) * (wanted - below) / equal);
  }

  /** Returns the weights that turn a sample of a higher level into a sample of this one. */
  double[] weights(double[] scores, SubsetLevel higher) {
    return Arrays.stream(scores)
        .map(score -> density(score) == 0 ? 0 : density(score) / higher.density(score))
        .toArray();
  }

  private double density(double score) {
    if (score == value) {
      return ties;
    }
    return score < value ? 1 : 0;
  }
}
