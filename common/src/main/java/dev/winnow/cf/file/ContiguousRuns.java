package dev.winnow.cf.file;

import java.io.IOException;
import java.util.Arrays;

/**
 * Copies a box of an array's elements in the longest stretches that are contiguous in both source
 * and target.
 */
public final class ContiguousRuns {
  /** Takes a run: its byte in the source, its element in the slab, and its length. */
  public interface Action {
    void take(long from, int to, int count) throws IOException;
  }

  private ContiguousRuns() {}

  /**
   * Gives the action each run of the part of a slab that lies in a stored block.
   *
   * @param block the block's place among the variable's elements
   * @param strides the bytes between the block's neighbours along each dimension
   * @param width the bytes in an element
   */
  public static void forEach(Slab slab, Slab block, long[] strides, int width, Action action)
      throws IOException {
    long[] steps = slab.strides();
    int[] shape = new int[steps.length];
    long from = 0;
    long to = 0;
    for (int d = 0; d < shape.length; d++) {
      int start = Math.max(slab.origin()[d], block.origin()[d]);
      shape[d] = Math.min(end(slab, d), end(block, d)) - start;
      if (shape[d] <= 0) {
        return;
      }
      from += (start - block.origin()[d]) * strides[d];
      to += (start - slab.origin()[d]) * steps[d];
    }
    int outer = shape.length;
    long run = 1;
    while (outer > 0 && strides[outer - 1] == run * width && steps[outer - 1] == run) {
      run *= shape[--outer];
    }
    int[] index = new int[outer];
    int moved;
    do {
      action.take(from, (int) to, (int) run);
      for (moved = outer - 1; moved >= 0 && ++index[moved] == shape[moved]; moved--) {
        index[moved] = 0;
        from -= (shape[moved] - 1) * strides[moved];
        to -= (shape[moved] - 1) * steps[moved];
      }
      if (moved >= 0) {
        from += strides[moved];
        to += steps[moved];
      }
    } while (moved >= 0);
  }

  /** Returns the bytes between neighbours in an array with no gaps. */
  public static long[] strides(int[] shape, int width) {
    return Arrays.stream(Slab.whole(shape).strides()).map(stride -> stride * width).toArray();
  }

  private static int end(Slab slab, int dimension) {
    return slab.origin()[dimension] + slab.shape()[dimension];
  }
}
