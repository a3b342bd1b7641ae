package dev.winnow.diagnosis;

import dev.winnow.match.Screen;
import dev.winnow.space.Candidates;
import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;

/**
 * Chooses the points from which the implausibility matrix is drawn, within a fixed amount of work.
 *
 * @param outputs the most that any wave has
 */
public record MatrixSampling(Space space, long seed, int outputs) {
  /** Survivors enough for a share to be good to a few per cent in 225 cells. */
  public static final int SURVIVORS = 200_000;

  /** Points × outputs that may be evaluated in full. */
  private static final double WORK = 1e7;

  private static final long MAX_SCREENED = 2_000_000;

  /** Returns the points at which every wave's implausibility is worked out in full. */
  public List<double[]> pool(List<Screen.Sample> samples) {
    List<double[]> pool = new ArrayList<>(List.of(candidates(size())));
    // What an earlier wave kept lies nearest to what a later one does.
    for (Screen.Sample sample : samples.subList(0, samples.size() - 1)) {
      Arrays.stream(sample.points()).limit(size() / samples.size()).forEach(pool::add);
    }
    return pool;
  }

  /** Returns points that reach a wave, counted from 0, at which to judge its metrics' influence. */
  public double[][] reaching(int wave, List<Screen.Sample> samples) {
    int most = Math.max(400, size() / 25);
    double[][] points = wave == 0 ? candidates(most) : samples.get(wave - 1).points();
    return Arrays.copyOf(points, Math.min(most, points.length));
  }

  /** Returns how the allowed space is spread over the cells. */
  public MatrixCells allowed(int bins) {
    return space.constraints().isEmpty() && space.tuned().stream().noneMatch(Parameter::discrete)
        ? MatrixCells.even(space, bins)
        : MatrixCells.counts(space, bins, candidates(SURVIVORS));
  }

  /**
   * Returns how many of the first candidates to screen again: none, unless for some wave that would
   * find over twice the survivors that were stored.
   */
  public static long toScreenAgain(double[] fractions, long candidates, int stored) {
    long most = Math.min(candidates, MAX_SCREENED);
    return Arrays.stream(fractions)
        .filter(fraction -> fraction * most > 2.0 * stored)
        .mapToLong(fraction -> Math.min(most, (long) (SURVIVORS / fraction)))
        .max()
        .orElse(0);
  }

  private int size() {
    return (int) Math.max(2_000, Math.min(50_000, WORK / Math.max(1, outputs)));
  }

  private double[][] candidates(int count) {
    return new Candidates(space, seed).points(LongStream.range(0, count).toArray());
  }
}
