package dev.winnow.match;

import static dev.winnow.numeric.Block.LANES;

import dev.winnow.emulator.Estimate;
import dev.winnow.emulator.SharedKernelBatches;
import dev.winnow.numeric.Block;
import dev.winnow.numeric.Order;
import java.util.Arrays;

/**
 * One wave's implausibilities with no shortcut, for the few points whose values are wanted.
 *
 * @param kernelBatches all the wave's outputs, as {@link SharedKernelBatches}
 */
record FullEvaluation(int wave, WaveCriteria criteria, int[][] kernelBatches) {
  /** Points are taken in slices, for which at most so many values are held. */
  private static final int MAX_VALUES = 1 << 22;

  private interface Sink {
    void accept(int point, int output, double implausibility);
  }

  /** Gathers values in twice the room that a rank needs, and cuts them down when that is full. */
  private static final class Largest {
    private final int rank;
    private final double[] values;
    private int count;
    private double least = -1;

    Largest(int rank) {
      this.rank = rank;
      values = new double[2 * rank];
    }

    void offer(double value) {
      values[count] = value;
      count += value > least ? 1 : 0;
      if (count == values.length) {
        cut();
      }
    }

    /** Returns the value of that rank. */
    double cut() {
      least = Order.select(values, 0, count, count - rank);
      System.arraycopy(values, count - rank, values, 0, rank);
      count = rank;
      return least;
    }
  }

  /**
   * Returns each point's (allowed + 1)-th largest implausibility, or a further test's if greater.
   */
  double[] deciding(double[][] points) {
    int rank = criteria.rule().allowed() + 1;
    double[] deciding = criteria.further(points);
    int most = Math.max(LANES, MAX_VALUES / rank / 2);
    for (int from = 0; from < points.length && rank <= criteria.criteria().size(); from += most) {
      double[][] slice = Arrays.copyOfRange(points, from, Math.min(points.length, from + most));
      Largest[] largest = new Largest[slice.length];
      Arrays.setAll(largest, i -> new Largest(rank));
      evaluate(slice, (point, output, value) -> largest[point].offer(value));
      for (int i = 0; i < slice.length; i++) {
        deciding[from + i] = Math.max(deciding[from + i], largest[i].cut());
      }
    }
    return deciding;
  }

  /** Returns, for each output, how many of the points it puts above the cutoff. */
  long[] ruledOut(double[][] points) {
    double cutoff = criteria.rule().cutoff();
    long[] counts = new long[criteria.criteria().size()];
    evaluate(points, (point, output, value) -> counts[output] += value > cutoff ? 1 : 0);
    return counts;
  }

  private void evaluate(double[][] points, Sink sink) {
    double[] block = Block.ofRows(points.length == 0 ? 0 : points[0].length);
    Estimate estimate = new Estimate();
    for (int[] kernelBatch : kernelBatches) {
      for (int from = 0; from < points.length; from += LANES) {
        int count = Block.load(points, from, block);
        for (int output : kernelBatch) {
          Criterion criterion = criteria.criteria().get(output);
          criterion.emulator().estimate(block, estimate);
          while (criterion.emulator().tighten(estimate)) {
            // Each call is a step towards the variance.
          }
          for (int lane = 0; lane < count; lane++) {
            double value =
                criterion.implausibility(estimate.mean()[lane], estimate.mostVariance()[lane]);
            if (Double.isNaN(value)) {
              throw new UndefinedImplausibility(wave, output);
            }
            sink.accept(from + lane, output, value);
          }
        }
      }
    }
  }
}
