package dev.winnow.match;

import dev.winnow.space.Candidates;
import java.util.List;
import java.util.stream.Stream;

/**
 * Takes one range of candidates through every wave in turn. A wave's survivors queue for the next
 * until they fill a batch, so late waves work on full blocks however few get that far.
 */
final class WaveSequenceScreen {
  /** So many candidates are located at once, within the nearest cache. */
  private static final int LOCATED = 1024;

  private final List<BatchScreen.Plan> plans;
  private final int sampleSize;
  private final BatchScreen batchScreen;
  private final List<Batch> queues;
  private final List<Survivors.Collector> collectors;
  private final int[][] kept;

  WaveSequenceScreen(List<BatchScreen.Plan> plans, int parameters, int sampleSize) {
    this.plans = plans;
    this.sampleSize = sampleSize;
    int waves = plans.size();
    queues = plans.stream().map(plan -> new Batch(parameters, plan.capacity())).toList();
    batchScreen =
        new BatchScreen(parameters, queues.stream().mapToInt(Batch::capacity).max().orElse(0));
    collectors =
        Stream.generate(() -> new Survivors.Collector(parameters, sampleSize))
            .limit(waves)
            .toList();
    kept = queues.stream().map(queue -> new int[queue.capacity()]).toArray(int[][]::new);
  }

  ScreenTally run(Candidates candidates, long from, long to) {
    for (long first = from; first < to && !plans.isEmpty(); ) {
      int count = (int) Math.min(queues.get(0).capacity(), to - first);
      queues.get(0).generate(candidates, first, count);
      drain(0);
      first += count;
    }
    return finish(to - from);
  }

  /** Does the same, but only candidates in open boxes meet the first wave. */
  ScreenTally run(Candidates candidates, long from, long to, PlausibleCells boxes) {
    int[] places = new int[LOCATED];
    int[] spare = new int[LOCATED];
    for (long first = from; first < to; first += LOCATED) {
      int count = boxes.sift(candidates, first, (int) Math.min(LOCATED, to - first), places, spare);
      for (int i = 0; i < count; i++) {
        queues.get(0).add(candidates.point(first + places[i]), first + places[i]);
        drainIfFull(0);
      }
    }
    return finish(to - from);
  }

  private void drainIfFull(int wave) {
    if (queues.get(wave).size() == queues.get(wave).capacity()) {
      drain(wave);
    }
  }

  private ScreenTally finish(long candidates) {
    for (int wave = 0; wave < plans.size(); wave++) {
      drain(wave);
    }
    return new ScreenTally(
        candidates, sampleSize, collectors.stream().map(Survivors.Collector::finish).toList());
  }

  private void drain(int wave) {
    Batch batch = queues.get(wave);
    int count = batchScreen.sift(plans.get(wave), batch, kept[wave]);
    for (int i = 0; i < count; i++) {
      collectors.get(wave).add(batch, kept[wave][i]);
      if (wave + 1 < plans.size()) {
        queues.get(wave + 1).add(batch, kept[wave][i]);
        drainIfFull(wave + 1);
      }
    }
    batch.clear();
  }
}
