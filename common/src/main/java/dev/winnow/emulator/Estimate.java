package dev.winnow.emulator;

import dev.winnow.numeric.Block;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * An emulator's means and variance bounds for a block of points, which it can tighten step by step.
 * One thread reuses it for any number of blocks and emulators, so that predicting allocates
 * nothing.
 */
public final class Estimate {
  private final double[] mean = Block.ofRows(1);
  private final double[] leastVariance = Block.ofRows(1);
  private final double[] mostVariance = Block.ofRows(1);
  private final double[] partialSum = Block.ofRows(1);
  private final List<Object> memories = new ArrayList<>();
  private double[] scratch = Block.ofRows(0);
  private int progress;

  public double[] mean() {
    return mean;
  }

  public double[] leastVariance() {
    return leastVariance;
  }

  public double[] mostVariance() {
    return mostVariance;
  }

  /** Returns a row in which the emulator keeps a sum between its steps. */
  public double[] partialSum() {
    return partialSum;
  }

  /** Returns a block for the emulator's own use; it keeps its contents unless it has to grow. */
  public double[] scratch(int rows) {
    if (scratch.length < rows * Block.LANES) {
      scratch = Block.ofRows(rows);
    }
    return scratch;
  }

  /**
   * Returns this estimate's one object of a type, made on first use. Unlike the scratch block it
   * outlasts other families' turns, so emulators can leave work in it for those that share a part.
   */
  public <T> T memory(Class<T> type, Supplier<T> create) {
    for (int i = 0; i < memories.size(); i++) {
      if (type.isInstance(memories.get(i))) {
        return type.cast(memories.get(i));
      }
    }
    T memory = create.get();
    memories.add(memory);
    return memory;
  }

  /** Returns how far the emulator has got, in its own measure. */
  public int progress() {
    return progress;
  }

  public void advanceTo(int progress) {
    this.progress = progress;
  }
}
