package dev.winnow.metric;

import dev.winnow.numeric.Order;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * A centred moving average along each of several series. A record exactly on the edge of a window
 * counts half, so the average is that of two windows together: one with its edges and one without.
 */
final class Smoother {
  /** Half a window, and the rounding allowed in deciding that a record lies on its edge. */
  private static final double[] REACH = {0.5 + 1e-6, 0.5 - 1e-6};

  /** Each record's slot. Slots run through each series in time, with a spare after each series. */
  private final int[] slots;

  private final BitSet spares = new BitSet();

  /** For each of the two windows and each record, its first slot and the one after its last. */
  private final int[][] from;

  private final int[][] to;

  /** Takes the records of each series, and every record's time in widths of the window. */
  Smoother(List<int[]> series, double[] times) {
    slots = new int[times.length];
    from = new int[REACH.length][times.length];
    to = new int[REACH.length][times.length];
    int start = 0;
    for (int[] records : series) {
      double[] own = Indices.pick(times, records);
      int[] order = Order.rising(own);
      double[] sorted = Indices.pick(own, order);
      for (int k = 0; k < order.length; k++) {
        int record = records[order[k]];
        slots[record] = start + k;
        for (int w = 0; w < REACH.length; w++) {
          from[w][record] = start + Indices.countBelow(sorted, sorted[k] - REACH[w]);
          to[w][record] = start + Indices.countBelow(sorted, sorted[k] + REACH[w]);
        }
      }
      start += order.length;
      spares.set(start++);
    }
  }

  double[] smooth(double[] values) {
    double[] sums = runningSums(r -> values[r]);
    double[] smoothed = new double[values.length];
    Arrays.setAll(smoothed, r -> (within(sums, 0, r) + within(sums, 1, r)) / count(r));
    return smoothed;
  }

  /** Returns for each slot the sum over those before it in its series. */
  private double[] runningSums(IntToDoubleFunction term) {
    double[] sums = new double[spares.length()];
    for (int r = 0; r < slots.length; r++) {
      sums[slots[r] + 1] = term.applyAsDouble(r);
    }
    for (int slot = 1; slot < sums.length; slot++) {
      sums[slot] += spares.get(slot - 1) ? 0 : sums[slot - 1];
    }
    return sums;
  }

  private double within(double[] sums, int window, int record) {
    return sums[to[window][record]] - sums[from[window][record]];
  }

  private double count(int record) {
    return to[0][record] - from[0][record] + to[1][record] - from[1][record];
  }

  /** The errors of smoothed values, which share the independent errors of the records. */
  final class Errors {
    private final double[] squares;
    private final double[] steps = new double[spares.length()];
    private final int[] opened = new int[spares.length()];

    Errors(double[] errors) {
      squares = runningSums(r -> errors[r] * errors[r]);
    }

    double variance(int record) {
      double count = count(record);
      return (within(squares, 0, record) + 3 * within(squares, 1, record)) / (count * count);
    }

    /** Returns the variance of a sum of these records' smoothed values, each times its factor. */
    double variance(int[] records, IntToDoubleFunction factors) {
      // A raw record's factor in that sum changes only where a window opens or closes.
      BitSet edges = new BitSet();
      for (int i = 0; i < records.length; i++) {
        double share = factors.applyAsDouble(i) / count(records[i]);
        for (int w = 0; w < REACH.length; w++) {
          mark(edges, from[w][records[i]], share, 1);
          mark(edges, to[w][records[i]], share, -1);
        }
      }
      double variance = 0;
      double factor = 0;
      int open = 0;
      int previous = 0;
      for (int slot = edges.nextSetBit(0); slot >= 0; slot = edges.nextSetBit(slot + 1)) {
        if (open > 0) {
          variance += factor * factor * (squares[slot] - squares[previous]);
        }
        open += opened[slot];
        factor = open > 0 ? factor + steps[slot] : 0;
        steps[slot] = 0;
        opened[slot] = 0;
        previous = slot;
      }
      return variance;
    }

    private void mark(BitSet edges, int slot, double share, int sign) {
      edges.set(slot);
      steps[slot] += sign * share;
      opened[slot] += sign;
    }
  }
}
