package dev.winnow.match;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What the screen found among some candidates, in a size that does not grow with their number.
 * Waves count from 0, and a wave's figures are for what it and all before it keep.
 */
public final class ScreenTally implements Serializable {
  private static final long serialVersionUID = 1L;

  private final long candidates;
  private final int sampleSize;
  private final List<Survivors> waves;

  ScreenTally(long candidates, int sampleSize, List<Survivors> waves) {
    this.candidates = candidates;
    this.sampleSize = sampleSize;
    this.waves = List.copyOf(waves);
  }

  /**
   * Joins this to the same screen's tally of other candidates. Nothing is rounded, so neither the
   * order nor the grouping of merges changes the result.
   */
  public ScreenTally merge(ScreenTally other) {
    return new ScreenTally(
        candidates + other.candidates,
        sampleSize,
        IntStream.range(0, waves.size())
            .mapToObj(wave -> waves.get(wave).merge(other.waves.get(wave), sampleSize))
            .toList());
  }

  /** Returns how many candidates were screened. */
  public long candidates() {
    return candidates;
  }

  /** Returns how many survive. */
  public long kept(int wave) {
    return waves.get(wave).count();
  }

  /** Returns each parameter's least value among all survivors, on the unit scale; +∞ if none. */
  public double[] lowest(int wave) {
    return waves.get(wave).lowest().clone();
  }

  /** Returns each parameter's greatest value among all survivors, on the unit scale; −∞ if none. */
  public double[] highest(int wave) {
    return waves.get(wave).highest().clone();
  }

  /** Returns the survivors' lowest indices, rising: a uniform sample, as candidates are i.i.d. */
  public long[] sample(int wave) {
    return waves.get(wave).sample().clone();
  }
}
