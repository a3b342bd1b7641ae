package dev.winnow.emulator.gp;

import static dev.winnow.numeric.Block.LANES;

import dev.winnow.numeric.Block;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The working memory in which one thread evaluates a Gaussian process. It remembers which {@link
 * Basis} and which points they are for, so that the next output with the same ones finds its
 * features and its variance ready.
 */
final class ScratchBlocks {
  private final List<double[]> spares = new ArrayList<>();
  private final double[] row = Block.ofRows(1);
  private final double[] ceiling = Block.ofRows(1);
  private final double[] remaining = Block.ofRows(1);
  private double[] framed = Block.ofRows(0);
  private double[] features = Block.ofRows(0);
  private double[] points = Block.ofRows(0);
  private @Nullable Basis basis;
  private int pairsDone;

  boolean holds(Basis wanted, double[] block) {
    return wanted.equals(basis) && Arrays.equals(points, block);
  }

  void remember(Basis owner, double[] block) {
    basis = owner;
    if (points.length != block.length) {
      points = new double[block.length];
    }
    System.arraycopy(block, 0, points, 0, block.length);
    pairsDone = 0;
  }

  void reserve(int parameters, int featureRows) {
    framed = atLeast(framed, parameters);
    features = atLeast(features, featureRows);
  }

  /** Returns the points in their {@link DesignScaling}. */
  double[] framed() {
    return framed;
  }

  double[] features() {
    return features;
  }

  /** Returns the prior variance, nugget included. */
  double[] ceiling() {
    return ceiling;
  }

  /** Returns the variance that the rows done so far leave. */
  double[] remaining() {
    return remaining;
  }

  int pairsDone() {
    return pairsDone;
  }

  void advanceTo(int pairs) {
    pairsDone = pairs;
  }

  /** Returns a row for passing use. */
  double[] row() {
    return row;
  }

  /** Returns a block for passing use; each depth has its own. */
  double[] spare(int depth, int rows) {
    while (spares.size() <= depth) {
      spares.add(Block.ofRows(0));
    }
    spares.set(depth, atLeast(spares.get(depth), rows));
    return spares.get(depth);
  }

  private static double[] atLeast(double[] block, int rows) {
    return block.length < rows * LANES ? Block.ofRows(rows) : block;
  }
}
