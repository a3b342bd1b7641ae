package dev.winnow.emulator.forest;

import static dev.winnow.numeric.Block.LANES;

import dev.winnow.emulator.Emulator;
import dev.winnow.emulator.EmulatorState;
import dev.winnow.emulator.Estimate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A random-forest emulator, whose trees are stored breadth first in flat arrays. With m and s² the
 * mean and variance of the trees' values, the mean is offset + scale × m and the variance is factor
 * × (s² + residual).
 */
public final class Forest implements Emulator {
  public static final String KIND = "forest";

  private static final int LEAF = -1;

  /** Each node's threshold or, for a leaf, its value. */
  private final double[] values;

  /** Where the row of a split's parameter starts in a block. */
  private final int[] rows;

  /** For a split, twice its low child's place plus 1; for a leaf, twice its own place. */
  private final int[] links;

  private final int[] roots;
  private final int[] depths;
  private final Scaling scaling;

  record Scaling(double offset, double scale, double residual, double factor) {}

  private Forest(int[] splits, double[] values, Scaling scaling) {
    this.values = values;
    this.scaling = scaling;
    rows = new int[splits.length];
    links = new int[splits.length];
    IntStream.Builder starts = IntStream.builder();
    IntStream.Builder heights = IntStream.builder();
    int node = 0;
    while (node < splits.length) {
      starts.add(node);
      int free = node + 1;
      int depth = -1;
      for (; node < free; depth++) {
        if (free > splits.length) {
          throw new IllegalArgumentException("the stored forest ends in the middle of a tree");
        }
        for (int levelEnd = free; node < levelEnd; node++) {
          if (splits[node] == LEAF) {
            links[node] = 2 * node;
          } else {
            rows[node] = splits[node] * LANES;
            links[node] = 2 * free + 1;
            free += 2;
          }
        }
      }
      heights.add(depth);
    }
    roots = starts.build().toArray();
    depths = heights.build().toArray();
  }

  /** Returns the forest whose mean and variance are just those of the trees' values. */
  public static Forest of(List<Tree> trees) {
    return of(trees, new Scaling(0, 1, 0, 1));
  }

  static Forest of(List<Tree> trees, Scaling scaling) {
    List<Tree> nodes = new ArrayList<>();
    for (Tree tree : trees) {
      nodes.add(tree);
      for (int next = nodes.size() - 1; next < nodes.size(); next++) {
        if (nodes.get(next) instanceof Tree.Split split) {
          nodes.add(split.low());
          nodes.add(split.high());
        }
      }
    }
    int[] splits = new int[nodes.size()];
    double[] values = new double[nodes.size()];
    for (int node = 0; node < splits.length; node++) {
      if (nodes.get(node) instanceof Tree.Split split) {
        splits[node] = split.parameter();
        // Adding 0 turns −0, whose sign would mislead the descent, into 0.
        values[node] = split.threshold() + 0.0;
      } else if (nodes.get(node) instanceof Tree.Leaf leaf) {
        splits[node] = LEAF;
        values[node] = leaf.value();
      }
    }
    return new Forest(splits, values, scaling);
  }

  /** Returns the forest whose {@link #state} this is. */
  public static Forest restore(EmulatorState state) {
    int[] splits = Arrays.stream(state.array("splits")).mapToInt(p -> (int) p).toArray();
    return new Forest(
        splits,
        state.array("values", splits.length),
        new Scaling(
            state.number("offset"),
            state.number("scale"),
            state.number("residual"),
            state.number("factor")));
  }

  @Override
  public EmulatorState state() {
    double[] splits = new double[links.length];
    Arrays.setAll(splits, node -> links[node] % 2 == 0 ? LEAF : rows[node] / LANES);
    return new EmulatorState(
        KIND,
        Map.of(
            "splits", splits,
            "values", values.clone(),
            "offset", new double[] {scaling.offset()},
            "scale", new double[] {scaling.scale()},
            "residual", new double[] {scaling.residual()},
            "factor", new double[] {scaling.factor()}));
  }

  @Override
  public void estimate(double[] points, Estimate estimate) {
    double[] sums = estimate.mean();
    double[] squares = estimate.mostVariance();
    double[] leaves = estimate.partialSum();
    Arrays.fill(sums, 0);
    Arrays.fill(squares, 0);
    for (int tree = 0; tree < roots.length; tree++) {
      descend(tree, points, leaves);
      for (int lane = 0; lane < LANES; lane++) {
        sums[lane] += leaves[lane];
        squares[lane] += leaves[lane] * leaves[lane];
      }
    }
    for (int lane = 0; lane < LANES; lane++) {
      double mean = sums[lane] / roots.length;
      double spread = Math.max(0, squares[lane] / roots.length - mean * mean);
      sums[lane] = scaling.offset() + scaling.scale() * mean;
      squares[lane] = scaling.factor() * (spread + scaling.residual());
    }
    System.arraycopy(squares, 0, estimate.leastVariance(), 0, LANES);
  }

  /** Four lanes go down together, so that each one's loads overlap the others'. */
  private void descend(int tree, double[] points, double[] leaves) {
    for (int lane = 0; lane < LANES; lane += 4) {
      int a = roots[tree];
      int b = a;
      int c = a;
      int d = a;
      for (int level = depths[tree]; level > 0; level--) {
        a = child(a, points, lane);
        b = child(b, points, lane + 1);
        c = child(c, points, lane + 2);
        d = child(d, points, lane + 3);
      }
      leaves[lane] = values[a];
      leaves[lane + 1] = values[b];
      leaves[lane + 2] = values[c];
      leaves[lane + 3] = values[d];
    }
  }

  /** Reads the side from a sign bit, as a branch would be mispredicted half the time. */
  private int child(int node, double[] points, int lane) {
    int above = (int) (Double.doubleToRawLongBits(values[node] - points[rows[node] + lane]) >>> 63);
    return (links[node] >>> 1) + (above & links[node]);
  }
}
