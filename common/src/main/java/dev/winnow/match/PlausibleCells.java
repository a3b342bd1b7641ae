package dev.winnow.match;

import static dev.winnow.numeric.Block.LANES;

import dev.winnow.emulator.CurvatureBounds;
import dev.winnow.emulator.Estimate;
import dev.winnow.numeric.Block;
import dev.winnow.numeric.Vectors;
import dev.winnow.space.Candidates;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The cells of the unit cube that a wave's most selective outputs cannot rule out whole. It is
 * worked out once, and then spares most candidates any emulator. It is immutable.
 */
final class PlausibleCells {
  /** With a node for so many of a core's candidates, the cells cost a few percent of the screen. */
  private static final int CANDIDATES_A_NODE = 100;

  private static final int LEAST_NODES = 1 << 12;
  private static final int MAX_NODES = 1 << 23;
  private static final int MAX_OUTPUTS = 12;

  private final CellLattice lattice;

  /** A bit for each cell. */
  private final long[] open;

  private final Slab slab;

  /** An interval of one parameter that holds all the open cells. */
  private record Slab(int parameter, double low, double high) {
    static Slab of(CellLattice lattice, BitSet open, int p) {
      var steps = open.stream().map(cell -> lattice.below(cell, p)).summaryStatistics();
      double width = lattice.widths()[p];
      return open.isEmpty()
          ? new Slab(p, 0, 0)
          : new Slab(p, steps.getMin() * width, (steps.getMax() + 1) * width);
    }
  }

  private record Test(Criterion criterion, CurvatureBounds curvatureBounds) {}

  private PlausibleCells(CellLattice lattice, BitSet open) {
    this.lattice = lattice;
    this.open = Arrays.copyOf(open.toLongArray(), lattice.nodes() / Long.SIZE + 1);
    slab =
        IntStream.range(0, lattice.widths().length)
            .mapToObj(p -> Slab.of(lattice, open, p))
            .min(Comparator.comparingDouble(one -> one.high() - one.low()))
            .orElseThrow();
  }

  /** Returns the boxes, if they would repay a core that screens so many points like the pilot's. */
  static Optional<PlausibleCells> of(BatchScreen.Plan plan, double[][] pilot, long candidates) {
    int size = pilot[0].length;
    long nodes = Math.min(MAX_NODES, candidates / CANDIDATES_A_NODE);
    Rule rule = plan.criteria().rule();
    if (nodes < LEAST_NODES || Math.pow(3, size) > (double) nodes) {
      return Optional.empty();
    }
    List<Test> tests =
        Arrays.stream(plan.kernelBatches())
            .flatMapToInt(Arrays::stream)
            .limit(MAX_OUTPUTS)
            .mapToObj(plan.criteria().criteria()::get)
            .flatMap(
                one ->
                    one
                        .emulator()
                        .curvatureBounds()
                        .map(curvatureBounds -> new Test(one, curvatureBounds))
                        .stream())
            .toList();
    if (tests.size() <= 2L * rule.allowed()) {
      return Optional.empty();
    }
    int[] cells = cells(tests, rule.cutoff(), pilot, nodes);
    CellLattice lattice = new CellLattice(new double[size], Vectors.filled(size, 1), cells);
    BitSet open = open(lattice, tests, rule);
    int all = Arrays.stream(cells).reduce(1, (a, b) -> a * b);
    return open.cardinality() > 0.8 * all
        ? Optional.empty()
        : Optional.of(new PlausibleCells(lattice, open));
  }

  /**
   * Finds which of some consecutive candidates are in open cells. It writes their places among
   * these, and returns their number.
   */
  int sift(Candidates candidates, long first, int count, int[] places, int[] spare) {
    int near = candidates.between(first, count, slab.parameter(), slab.low(), slab.high(), places);
    lattice.locate(candidates, first, places, near, spare);
    // Apart from the packing, the loads can overlap.
    for (int i = 0; i < near; i++) {
      spare[i] = (int) (open[spare[i] >>> 6] >>> spare[i]) & 1;
    }
    int kept = 0;
    for (int i = 0; i < near; i++) {
      places[kept] = places[i];
      kept += spare[i];
    }
    return kept;
  }

  /** Cuts most finely along the parameters in which the outputs slope and bend the most. */
  private static int[] cells(List<Test> tests, double cutoff, double[][] pilot, long most) {
    int size = pilot[0].length;
    double[] slopes = new double[size];
    double[] curves = new double[size];
    for (int t = 0; t < tests.size(); t++) {
      Test test = tests.get(t);
      double[] means = test.criterion().emulator().predict(pilot).mean();
      double weight = 1 / ((t + 1) * Math.sqrt(StatUtils.variance(means)));
      for (int p = 0; p < size && Double.isFinite(weight); p++) {
        double[] step = new double[size];
        step[p] = 0.01;
        double[][] moved =
            Arrays.stream(pilot).map(x -> Vectors.plus(x, 1, step)).toArray(double[][]::new);
        double[] rises = Vectors.plus(test.criterion().emulator().predict(moved).mean(), -1, means);
        slopes[p] += weight * Arrays.stream(rises).map(Math::abs).average().orElseThrow() / 0.02;
        CurvatureBounds curvatureBounds = test.curvatureBounds();
        curves[p] +=
            weight
                * (curvatureBounds.meanNorm() + cutoff * curvatureBounds.sdNorm())
                * curvatureBounds.departure(step)
                * 1e4;
      }
    }
    int[] cells = IntStream.range(0, size).map(p -> 1).toArray();
    double[] gains = new double[size];
    for (long nodes = 1L << size; ; ) {
      Arrays.setAll(gains, p -> (slopes[p] + 2 * curves[p] / cells[p]) / cells[p]);
      int p = Vectors.indexOfGreatest(gains);
      nodes = nodes / (cells[p] + 1) * (cells[p] + 2);
      if (nodes > most) {
        return cells;
      }
      cells[p]++;
    }
  }

  /** Each output is evaluated only at the corners of the cells that are still open. */
  private static BitSet open(CellLattice lattice, List<Test> tests, Rule rule) {
    BitSet open = new BitSet();
    IntStream.range(0, lattice.nodes()).filter(lattice::isCell).forEach(open::set);
    byte[] misses = new byte[lattice.nodes()];
    int before = Integer.MAX_VALUE;
    for (int t = 0; t < tests.size(); t++) {
      // The first outputs cannot close a cell alone; after them, each must close a tenth.
      if (t > rule.allowed() + 2 && open.cardinality() > 0.9 * before) {
        break;
      }
      before = open.cardinality();
      byte[] flags = new byte[lattice.nodes()];
      open.stream().forEach(cell -> flags[cell] = 1);
      lattice.spread(flags);
      flag(lattice, tests.get(t), rule.cutoff(), flags);
      lattice.keepCommon(flags);
      for (int cell = open.nextSetBit(0); cell >= 0; cell = open.nextSetBit(cell + 1)) {
        if (Corners.misses(flags[cell]) && ++misses[cell] > rule.allowed()) {
          open.clear(cell);
        }
      }
    }
    return open;
  }

  /** Replaces each mark by the node's flag. */
  private static void flag(CellLattice lattice, Test test, double cutoff, byte[] flags) {
    Corners corners =
        new Corners(test.criterion(), test.curvatureBounds(), cutoff, lattice.widths());
    double[] block = Block.ofRows(lattice.widths().length);
    Estimate estimate = new Estimate();
    int[] nodes = new int[LANES];
    for (int node = 0; node < flags.length; ) {
      int count = 0;
      for (; count < LANES && node < flags.length; node++) {
        if (flags[node] != 0) {
          lattice.load(node, block, count);
          nodes[count++] = node;
        }
      }
      test.criterion().emulator().estimateFully(block, estimate);
      for (int lane = 0; lane < count; lane++) {
        flags[nodes[lane]] = corners.flag(estimate, lane);
      }
    }
  }
}
