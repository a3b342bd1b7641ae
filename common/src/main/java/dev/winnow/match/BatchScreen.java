package dev.winnow.match;

import static dev.winnow.numeric.Block.LANES;

import dev.winnow.emulator.Emulator;
import dev.winnow.emulator.Estimate;
import dev.winnow.emulator.SharedKernelBatches;
import dev.winnow.numeric.Block;
import dev.winnow.study.Interval;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Screens a batch of candidates through one wave, stopping on each as soon as its fate is certain.
 * It holds working arrays and belongs to one thread.
 *
 * <p>Each output sees only the candidates whose fate is open, packed into full blocks. A first pass
 * settles those for which rough bounds on the variance are enough. The doubtful rest are packed
 * again, and their bounds tightened until they settle too.
 */
final class BatchScreen {
  /**
   * Bounds are compared as squares, to save a root and a division. That rounds differently from
   * {@link Criterion#implausibility}, so anything within this share of the cutoff is left to it.
   */
  private static final double GUARD = 1e-12;

  /** Squares below this may have lost digits to underflow, and settle nothing. */
  private static final double TINY = 1e-290;

  /** Finishing a block costs less than starting this many of its lanes again. */
  private static final int WORTH_FINISHING = LANES / 2;

  private final double[] block;
  private final Estimate estimate = new Estimate();
  private final int[] exceeded;
  private final int[] open;
  private final int[] doubtful;

  /** The current block's lanes that are surely above the cutoff, as bits. */
  private int above;

  /** The current block's lanes that the bounds do not settle, as bits. */
  private int unsettled;

  /**
   * A wave, ready to screen.
   *
   * @param wave its place among the waves
   * @param criteria what it asks
   * @param kernelBatches its outputs as {@link SharedKernelBatches}, in the order in which to try
   *     them
   * @param subdivision settles outputs box by box, where that pays
   */
  record Plan(
      int wave, WaveCriteria criteria, int[][] kernelBatches, @Nullable Subdivision subdivision) {
    Plan(int wave, WaveCriteria criteria, int[][] kernelBatches) {
      this(wave, criteria, kernelBatches, null);
    }

    /** Returns the size of batch that suits it. */
    int capacity() {
      if (subdivision != null) {
        return Batch.SUBDIVIDED_CAPACITY;
      }
      return criteria.isGrouped() ? Batch.GROUPED_CAPACITY : Batch.CAPACITY;
    }
  }

  BatchScreen(int parameters, int capacity) {
    exceeded = new int[capacity];
    open = new int[capacity];
    doubtful = new int[capacity];
    block = Block.ofRows(parameters);
  }

  /** Writes the places of the candidates that the wave keeps, rising, and returns their number. */
  int sift(Plan plan, Batch batch, int[] kept) {
    for (int place = 0; place < batch.size(); place++) {
      kept[place] = place;
    }
    Subdivision subdivision = plan.subdivision();
    if (subdivision == null) {
      count(plan, plan.kernelBatches(), batch, kept, 0, batch.size(), 0);
    } else {
      subdivision.count(batch, this);
    }
    // The rule: keep those with at most the allowed number of misses. −1 sets no lower limit.
    int count = select(kept, batch.size(), -1, plan.criteria().rule().allowed());
    return plan.criteria().testsFurther()
        ? testFurther(plan.criteria(), batch, kept, count)
        : count;
  }

  /** The further tests have no shortcut, so only what the outputs have kept meets them. */
  private static int testFurther(WaveCriteria criteria, Batch batch, int[] kept, int count) {
    double[] values =
        criteria.further(
            Arrays.stream(kept, 0, count).mapToObj(batch::point).toArray(double[][]::new));
    int passed = 0;
    for (int i = 0; i < count; i++) {
      if (values[i] <= criteria.rule().cutoff()) {
        kept[passed++] = kept[i];
      }
    }
    return passed;
  }

  /**
   * Counts the misses at the places {@code from} up to {@code to}, until each one's fate is sealed.
   *
   * @param known how many outputs beside these kernel batches all of them miss
   */
  void count(
      Plan plan, int[][] kernelBatches, Batch batch, int[] places, int from, int to, int known) {
    int allowed = plan.criteria().rule().allowed();
    int left = Arrays.stream(kernelBatches).mapToInt(kernelBatch -> kernelBatch.length).sum();
    int count = to - from;
    for (int i = 0; i < count; i++) {
      open[i] = places[from + i];
      exceeded[open[i]] = known;
    }
    for (int done = 0; done < kernelBatches.length && count > 0; done++) {
      int[] kernelBatch = kernelBatches[done];
      if (kernelBatch.length == 1) {
        test(plan, kernelBatch[0], batch, count);
      } else {
        testTogether(plan, kernelBatch, batch, count);
      }
      left -= kernelBatch.length;
      // A candidate is safe once all the outputs that are left could not put it over.
      count = select(open, count, allowed - left, allowed);
    }
  }

  /** Keeps the places with more than {@code low} and at most {@code high} outputs exceeded. */
  private int select(int[] places, int count, int low, int high) {
    int selected = 0;
    for (int i = 0; i < count; i++) {
      int place = places[i];
      places[selected] = place;
      // Signs stand in for comparisons, whose outcome no branch predictor could guess.
      selected += ((low - exceeded[place]) & ~(high - exceeded[place])) >>> 31;
    }
    return selected;
  }

  private void test(Plan plan, int output, Batch batch, int count) {
    Criterion criterion = plan.criteria().criteria().get(output);
    Emulator emulator = criterion.emulator();
    double cutoff = plan.criteria().rule().cutoff();
    int doubts = 0;
    for (int from = 0; from < count; from += LANES) {
      start(criterion, cutoff, batch, open, from, count);
      if (unsettled != 0 && emulator.tighten(estimate)) {
        compare(criterion, cutoff);
      }
      if (Integer.bitCount(unsettled) >= WORTH_FINISHING || count <= LANES) {
        finish(plan, output);
      }
      for (int lanes = unsettled; lanes != 0; lanes &= lanes - 1) {
        doubtful[doubts++] = open[from + Integer.numberOfTrailingZeros(lanes)];
      }
      record(open, from);
    }
    for (int from = 0; from < doubts; from += LANES) {
      start(criterion, cutoff, batch, doubtful, from, doubts);
      finish(plan, output);
      record(doubtful, from);
    }
  }

  /**
   * A kernel batch pays once for a block's variance, so its doubtful lanes are not worth packing
   * again.
   */
  private void testTogether(Plan plan, int[] kernelBatch, Batch batch, int count) {
    double cutoff = plan.criteria().rule().cutoff();
    for (int from = 0; from < count; from += LANES) {
      int lanes = Math.min(LANES, count - from);
      batch.gather(open, from, lanes, block);
      for (int output : kernelBatch) {
        startOnBlock(plan.criteria().criteria().get(output), cutoff, lanes);
        finish(plan, output);
        record(open, from);
      }
    }
  }

  private void start(
      Criterion criterion, double cutoff, Batch batch, int[] places, int from, int end) {
    int lanes = Math.min(LANES, end - from);
    batch.gather(places, from, lanes, block);
    startOnBlock(criterion, cutoff, lanes);
  }

  private void startOnBlock(Criterion criterion, double cutoff, int lanes) {
    criterion.emulator().estimate(block, estimate);
    above = 0;
    unsettled = -1 >>> (Integer.SIZE - lanes);
    compare(criterion, cutoff);
  }

  /** Settles the lanes that the present bounds can. A NaN settles nothing. */
  private void compare(Criterion criterion, double cutoff) {
    double[] mean = estimate.mean();
    double[] least = estimate.leastVariance();
    double[] most = estimate.mostVariance();
    Interval bounds = criterion.target();
    boolean point = bounds.isPoint();
    double target = bounds.min();
    double error = criterion.errorVariance();
    double wide = cutoff * cutoff * (1 + GUARD);
    double narrow = cutoff * cutoff * (1 - GUARD);
    int far = 0;
    int near = 0;
    for (int lane = 0; lane < LANES; lane++) {
      double gap = point ? target - mean[lane] : bounds.gap(mean[lane]);
      double squared = gap * gap;
      far |= (squared > wide * (most[lane] + error) + TINY ? 1 : 0) << lane;
      near |= (squared < narrow * (least[lane] + error) - TINY ? 1 : 0) << lane;
    }
    above |= far & unsettled;
    unsettled &= ~(far | near);
  }

  /** Settles every lane. */
  private void finish(Plan plan, int output) {
    Criterion criterion = plan.criteria().criteria().get(output);
    double cutoff = plan.criteria().rule().cutoff();
    while (unsettled != 0 && criterion.emulator().tighten(estimate)) {
      compare(criterion, cutoff);
    }
    for (; unsettled != 0; unsettled &= unsettled - 1) {
      int lane = Integer.numberOfTrailingZeros(unsettled);
      double value = criterion.implausibility(estimate.mean()[lane], estimate.mostVariance()[lane]);
      if (Double.isNaN(value)) {
        throw new UndefinedImplausibility(plan.wave(), output);
      }
      above |= (value > cutoff ? 1 : 0) << lane;
    }
  }

  private void record(int[] places, int from) {
    for (int lanes = above; lanes != 0; lanes &= lanes - 1) {
      exceeded[places[from + Integer.numberOfTrailingZeros(lanes)]]++;
    }
  }
}
