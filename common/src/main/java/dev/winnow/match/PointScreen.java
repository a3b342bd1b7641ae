package dev.winnow.match;

import dev.winnow.space.Candidates;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Tests points that are not candidates, with the screen's exact shortcuts. It holds working arrays
 * and belongs to one thread.
 */
public final class PointScreen {
  private final List<BatchScreen.Plan> plans;
  private final Candidates candidates;
  private final BatchScreen batchScreen;
  private final Batch batch;
  private final int[] kept = new int[Batch.CAPACITY];

  PointScreen(List<BatchScreen.Plan> plans, Candidates candidates, int parameters) {
    this.plans = plans;
    this.candidates = candidates;
    batchScreen = new BatchScreen(parameters, Batch.CAPACITY);
    batch = new Batch(parameters, Batch.CAPACITY);
  }

  /**
   * Returns those of the given rows whose points the space allows, this wave keeps at another
   * cutoff, and every earlier wave keeps at its own.
   */
  public int[] keep(double[][] points, IntStream rows, int wave, double cutoff) {
    int[] open = rows.filter(row -> candidates.allows(points[row])).toArray();
    BatchScreen.Plan own = plans.get(wave);
    Rule rule = new Rule(cutoff, own.criteria().rule().allowed());
    WaveCriteria loosened = own.criteria().with(rule);
    open = sift(new BatchScreen.Plan(wave, loosened, own.kernelBatches()), points, open);
    // Near the region, later waves are the stricter.
    for (int earlier = wave - 1; earlier >= 0; earlier--) {
      open = sift(plans.get(earlier), points, open);
    }
    return open;
  }

  private int[] sift(BatchScreen.Plan plan, double[][] points, int[] open) {
    int count = 0;
    for (int from = 0; from < open.length; from += Batch.CAPACITY) {
      batch.clear();
      for (int i = from; i < Math.min(open.length, from + Batch.CAPACITY); i++) {
        batch.add(points[open[i]], open[i]);
      }
      int passed = batchScreen.sift(plan, batch, kept);
      for (int i = 0; i < passed; i++) {
        open[count++] = (int) batch.index(kept[i]);
      }
    }
    return Arrays.copyOf(open, count);
  }
}
