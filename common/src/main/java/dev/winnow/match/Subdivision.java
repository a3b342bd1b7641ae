package dev.winnow.match;

import static dev.winnow.numeric.Block.LANES;

import dev.winnow.emulator.CurvatureBounds;
import dev.winnow.emulator.Estimate;
import dev.winnow.numeric.Block;
import dev.winnow.numeric.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Screens a batch by settling whole boxes of candidates, for a wave that lets many outputs exceed
 * its cutoff. It halves the cube along every parameter, again and again. An output that a cell's
 * corners settle is counted once for all the candidates inside, and only the rest go further. It is
 * immutable.
 */
final class Subdivision {
  private static final int LEAST_OUTPUTS = 100;
  private static final double LEAST_TOLERANCE = 0.02;

  /** Beyond this, a batch is too small for cells that settle anything. */
  private static final int MAX_PARAMETERS = 6;

  /** A box is halved if it has this many candidates for each node. */
  private static final int CANDIDATES_A_NODE = 4;

  /** Copies of one point would be halved for ever. */
  private static final double LEAST_WIDTH = 1e-4;

  private final BatchScreen.Plan plan;
  private final int parameters;
  private final int[] order;
  private final @Nullable CurvatureBounds[] curvatureBounds;
  private final @Nullable Object[] shared;

  /** What is known in a box: how many outputs miss throughout it, and which are open. */
  private record Known(int misses, int[] open) {}

  Subdivision(BatchScreen.Plan plan, int parameters) {
    this.plan = plan;
    this.parameters = parameters;
    List<Criterion> criteria = plan.criteria().criteria();
    order = Arrays.stream(plan.kernelBatches()).flatMapToInt(Arrays::stream).toArray();
    curvatureBounds = new CurvatureBounds[order.length];
    shared = new Object[order.length];
    for (int output : order) {
      curvatureBounds[output] = criteria.get(output).emulator().curvatureBounds().orElse(null);
      shared[output] = criteria.get(output).emulator().sharedPart();
    }
  }

  static boolean suits(WaveCriteria wave, int parameters) {
    int outputs = wave.criteria().size();
    return parameters <= MAX_PARAMETERS
        && outputs >= LEAST_OUTPUTS
        && wave.rule().allowed() >= LEAST_TOLERANCE * outputs
        && wave.criteria().stream().anyMatch(one -> one.emulator().curvatureBounds().isPresent());
  }

  /**
   * Has the batch screen count the misses of each candidate, as far as its fate depends on them.
   */
  void count(Batch batch, BatchScreen batchScreen) {
    int[] halves = IntStream.range(0, parameters).map(p -> 2).toArray();
    CellLattice cube =
        new CellLattice(new double[parameters], Vectors.filled(parameters, 1), halves);
    new Walk(batch, batchScreen).visit(cube, new Known(0, order), 0, batch.size());
  }

  /** Returns outputs in kernel batches, in the same order. */
  private int[][] kernelBatches(int[] outputs) {
    List<int[]> kernelBatches = new ArrayList<>();
    for (int from = 0, to = 1; from < outputs.length; to++) {
      Object own = shared[outputs[from]];
      if (to == outputs.length
          || to - from == WaveCriteria.LARGEST_TEAM
          || own == null
          || !Objects.equals(own, shared[outputs[to]])) {
        kernelBatches.add(Arrays.copyOfRange(outputs, from, to));
        from = to;
      }
    }
    return kernelBatches.toArray(int[][]::new);
  }

  /** One batch's way down the boxes. Each box's candidates lie together among the places. */
  private final class Walk {
    private final Batch batch;
    private final BatchScreen batchScreen;
    private final int[] places;
    private final int[] cells;
    private final Estimate estimate = new Estimate();

    Walk(Batch batch, BatchScreen batchScreen) {
      this.batch = batch;
      this.batchScreen = batchScreen;
      places = IntStream.range(0, batch.size()).toArray();
      cells = new int[batch.size()];
    }

    void visit(CellLattice box, Known known, int from, int to) {
      int allowed = plan.criteria().rule().allowed();
      if (known.misses() > allowed || known.misses() + known.open().length <= allowed) {
        batchScreen.count(plan, new int[0][], batch, places, from, to, known.misses());
      } else if (to - from < CANDIDATES_A_NODE * Math.max(LANES, box.nodes())
          || box.widths()[0] < LEAST_WIDTH) {
        batchScreen.count(
            plan, kernelBatches(known.open()), batch, places, from, to, known.misses());
      } else {
        byte[][] flags = flags(box, known.open());
        int[] starts = sort(box, from, to);
        for (int cell = 0; cell < box.nodes(); cell++) {
          if (starts[cell] < starts[cell + 1]) {
            visit(box.within(cell), narrowed(known, flags, cell), starts[cell], starts[cell + 1]);
          }
        }
      }
    }

    /** Returns each output's flags by cell. */
    private byte[][] flags(CellLattice box, int[] outputs) {
      byte[][] flags = new byte[outputs.length][box.nodes()];
      double[] block = Block.ofRows(parameters);
      double cutoff = plan.criteria().rule().cutoff();
      for (int first = 0; first < box.nodes(); first += LANES) {
        int count = Math.min(LANES, box.nodes() - first);
        for (int lane = 0; lane < count; lane++) {
          box.load(first + lane, block, lane);
        }
        for (int o = 0; o < outputs.length; o++) {
          CurvatureBounds own = curvatureBounds[outputs[o]];
          if (own != null) {
            Criterion criterion = plan.criteria().criteria().get(outputs[o]);
            Corners corners = new Corners(criterion, own, cutoff, box.widths());
            criterion.emulator().estimateFully(block, estimate);
            for (int lane = 0; lane < count; lane++) {
              flags[o][first + lane] = corners.flag(estimate, lane);
            }
          }
        }
      }
      Arrays.stream(flags).forEach(box::keepCommon);
      return flags;
    }

    /** Sorts some places by cell, and returns where each cell's begin. */
    private int[] sort(CellLattice box, int from, int to) {
      int[] starts = new int[box.nodes() + 1];
      for (int i = from; i < to; i++) {
        cells[i] = box.locate(batch, places[i]);
        starts[cells[i] + 1]++;
      }
      Arrays.setAll(starts, cell -> cell == 0 ? from : starts[cell - 1] + starts[cell]);
      int[] next = starts.clone();
      int[] old = Arrays.copyOfRange(places, from, to);
      for (int i = from; i < to; i++) {
        places[next[cells[i]]++] = old[i - from];
      }
      return starts;
    }

    private static Known narrowed(Known known, byte[][] flags, int cell) {
      int[] open = new int[flags.length];
      int count = 0;
      int misses = known.misses();
      for (int o = 0; o < flags.length; o++) {
        open[count] = known.open()[o];
        count += flags[o][cell] == 0 ? 1 : 0;
        misses += Corners.misses(flags[o][cell]) ? 1 : 0;
      }
      return new Known(misses, Arrays.copyOf(open, count));
    }
  }
}
