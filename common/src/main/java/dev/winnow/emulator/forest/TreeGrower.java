package dev.winnow.emulator.forest;

import dev.winnow.numeric.Order;
import dev.winnow.study.FamilyOptions;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/** Grows trees on samples of one ensemble, taking each time the split that most cuts the misfit. */
final class TreeGrower {
  /** On standardised values, a smaller gain is only rounding. */
  private static final double LEAST_GAIN = 1e-20;

  private final double[][] columns;
  private final double[] y;
  private final FamilyOptions options;
  private final Random random;

  /** For each parameter, the members in its order; then once more in their own. */
  private final int[][] sorted;

  TreeGrower(double[][] x, double[] y, FamilyOptions options, Random random) {
    this.y = y;
    this.options = options;
    this.random = random;
    columns = new double[x[0].length][];
    sorted = new int[columns.length + 1][];
    for (int p = 0; p < columns.length; p++) {
      int parameter = p;
      columns[p] = Arrays.stream(x).mapToDouble(row -> row[parameter]).toArray();
      sorted[p] = Order.by(y.length, m -> x[m][parameter]);
    }
    sorted[columns.length] = IntStream.range(0, y.length).toArray();
  }

  private record Cut(int parameter, double threshold, int below, double gain) {}

  /** Grows a tree on a sample that holds each member this many times. */
  Tree grow(int[] counts) {
    int[][] sample = new int[sorted.length][];
    Arrays.setAll(sample, p -> Arrays.stream(sorted[p]).filter(m -> counts[m] > 0).toArray());
    return grow(sample, counts, options.depth());
  }

  private Tree grow(int[][] sample, int[] counts, int depth) {
    int[] members = sample[columns.length];
    double weight = 0;
    double sum = 0;
    for (int m : members) {
      weight += counts[m];
      sum += counts[m] * y[m];
    }
    double mean = sum / weight;
    if (depth == 0 || members.length < 2 * options.leaf() || columns.length == 0) {
      return new Tree.Leaf(mean);
    }
    Cut best = new Cut(0, 0, 0, LEAST_GAIN);
    // Small nodes often tie, and a fixed start would favour the first parameter.
    int start = random.nextInt(columns.length);
    for (int i = 0; i < columns.length; i++) {
      int p = (start + i) % columns.length;
      best = improve(best, p, sample[p], counts, weight, mean);
    }
    if (best.below() == 0) {
      return new Tree.Leaf(mean);
    }
    int[][] low = new int[sample.length][best.below()];
    int[][] high = new int[sample.length][members.length - best.below()];
    for (int p = 0; p < sample.length; p++) {
      divide(sample[p], best, low[p], high[p]);
    }
    return new Tree.Split(
        best.parameter(),
        best.threshold(),
        grow(low, counts, depth - 1),
        grow(high, counts, depth - 1));
  }

  private Cut improve(
      Cut rival, int parameter, int[] order, int[] counts, double weight, double mean) {
    double[] column = columns[parameter];
    Cut best = rival;
    double lowWeight = 0;
    double excess = 0;
    for (int below = 1; below <= order.length - options.leaf(); below++) {
      int member = order[below - 1];
      lowWeight += counts[member];
      excess += counts[member] * (y[member] - mean);
      double gain = excess * excess * weight / (lowWeight * (weight - lowWeight));
      double next = column[order[below]];
      if (gain > best.gain() && below >= options.leaf() && column[member] < next) {
        double middle = (column[member] + next) / 2;
        best = new Cut(parameter, middle < next ? middle : column[member], below, gain);
      }
    }
    return best;
  }

  private void divide(int[] members, Cut cut, int[] low, int[] high) {
    int lows = 0;
    int highs = 0;
    for (int member : members) {
      if (columns[cut.parameter()][member] <= cut.threshold()) {
        low[lows++] = member;
      } else {
        high[highs++] = member;
      }
    }
  }
}
