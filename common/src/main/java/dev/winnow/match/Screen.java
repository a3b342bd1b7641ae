package dev.winnow.match;

import dev.winnow.numeric.Order;
import dev.winnow.space.Candidates;
import dev.winnow.space.Space;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the candidates that no wave rules out. It keeps exactly those that evaluating every mean
 * and variance would keep. One serves all the tasks of a JVM.
 *
 * <p>Waves count from 0. The constructor and every method throw {@link UndefinedImplausibility} on
 * meeting a NaN.
 */
public final class Screen {
  /** How many candidates are evaluated in full to rank a wave's outputs. */
  private static final int PILOT = 512;

  /** Fewer survivors of the pilot than this say too little about the next wave. */
  private static final int LEAST_PILOT = 16;

  private final Space space;
  private final long seed;
  private final int sampleSize;
  private final List<BatchScreen.Plan> plans;
  private long expected;
  private volatile @Nullable PlausibleCells boxes;

  /**
   * Candidates written out.
   *
   * @param points a row for each, on the unit scale
   * @param implausibility the value that decides each: at most the cutoff in a survivor
   */
  public record Sample(double[][] points, double[] implausibility) implements Serializable {}

  /** Prepares to screen; a tally's sample will hold at most {@code sampleSize} indices a wave. */
  public Screen(Space space, long seed, List<WaveCriteria> waves, int sampleSize) {
    this.space = space;
    this.seed = seed;
    this.sampleSize = sampleSize;
    List<BatchScreen.Plan> planned = new ArrayList<>();
    for (WaveCriteria wave : waves) {
      planned.add(plan(planned.size(), wave, candidates().points(pilot(planned))));
    }
    plans = List.copyOf(planned);
  }

  /** Screens the candidates with indices from {@code from} up to, but not including, {@code to}. */
  public ScreenTally run(long from, long to) {
    return run(from, to, sampleSize);
  }

  /** Screens the same candidates, for a sample of at most {@code most} indices a wave. */
  public ScreenTally run(long from, long to, int most) {
    if (from < 0 || to < from) {
      throw new IllegalArgumentException("cannot screen candidates " + from + " to " + to);
    }
    WaveSequenceScreen cascade = new WaveSequenceScreen(plans, space.dimensions(), most);
    PlausibleCells known = boxes;
    return known == null
        ? cascade.run(candidates(), from, to)
        : cascade.run(candidates(), from, to, known);
  }

  /** Prepares for so many candidates on each core, which may speed up all later runs. */
  public synchronized Screen expecting(long candidates) {
    if (candidates > 2 * expected && !plans.isEmpty()) {
      expected = candidates;
      double[][] pilot = candidates().points(pilot(List.of()));
      boxes = PlausibleCells.of(plans.get(0), pilot, candidates).orElse(null);
    }
    return this;
  }

  /**
   * Writes out candidates. A point's implausibility in one wave is its (allowed + 1)-th largest
   * over outputs, or 0 if there are not that many; the greatest up to this wave is reported.
   */
  public Sample describe(long[] indices, int wave) {
    return describe(candidates().points(indices), wave);
  }

  /** Writes out any points, given on the unit scale, as it does candidates. */
  public Sample describe(double[][] points, int wave) {
    double[] greatest = new double[points.length];
    for (int earlier = 0; earlier <= wave; earlier++) {
      double[] deciding = deciding(points, earlier);
      Arrays.setAll(greatest, i -> Math.max(greatest[i], deciding[i]));
    }
    return new Sample(points, greatest);
  }

  /** Returns each point's implausibility in one wave alone. */
  public double[] deciding(double[][] points, int wave) {
    return inFull(wave).deciding(points);
  }

  /** Returns a new test of points of the caller's choosing, for one thread. */
  public PointScreen pointScreen() {
    return new PointScreen(plans, candidates(), space.dimensions());
  }

  /** Returns, for each output of a wave, how many of these candidates it puts above the cutoff. */
  public long[] ruledOut(long[] indices, int wave) {
    return inFull(wave).ruledOut(candidates().points(indices));
  }

  /** Returns the pilot's survivors after as many of the earlier waves as leave enough of them. */
  private long[] pilot(List<BatchScreen.Plan> earlier) {
    ScreenTally tally =
        new WaveSequenceScreen(earlier, space.dimensions(), PILOT).run(candidates(), 0, PILOT);
    for (int wave = earlier.size() - 1; wave >= 0; wave--) {
      if (tally.kept(wave) >= LEAST_PILOT) {
        return tally.sample(wave);
      }
    }
    return LongStream.range(0, PILOT).toArray();
  }

  /** Puts the most selective outputs first. The order changes the work, never the survivors. */
  private BatchScreen.Plan plan(int wave, WaveCriteria criteria, double[][] pilot) {
    int outputs = criteria.criteria().size();
    int[][] unranked = criteria.kernelBatches(IntStream.range(0, outputs));
    long[] ruledOut = new FullEvaluation(wave, criteria, unranked).ruledOut(pilot);
    IntStream order = Arrays.stream(Order.by(outputs, output -> (double) -ruledOut[output]));
    BatchScreen.Plan plain = new BatchScreen.Plan(wave, criteria, criteria.kernelBatches(order));
    return Subdivision.suits(criteria, space.dimensions())
        ? new BatchScreen.Plan(
            wave, criteria, plain.kernelBatches(), new Subdivision(plain, space.dimensions()))
        : plain;
  }

  private FullEvaluation inFull(int wave) {
    BatchScreen.Plan plan = plans.get(wave);
    return new FullEvaluation(wave, plan.criteria(), plan.kernelBatches());
  }

  private Candidates candidates() {
    return new Candidates(space, seed);
  }
}
