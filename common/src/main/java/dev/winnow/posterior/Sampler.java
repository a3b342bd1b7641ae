package dev.winnow.posterior;

import dev.winnow.study.CalibrationSettings;
import java.util.List;

/**
 * A method of {@code winnow calibrate}. To add one, implement this with a constructor that takes
 * the {@link Inputs}, list its options, and add a line to {@link SamplerType}.
 */
interface Sampler {
  /** Returns a weighted sample. The same inputs give the same one, however the work is shared. */
  Posterior run();

  /**
   * What a sampler is given.
   *
   * @param workers the problem, and the means to work on it in parallel
   * @param streams the data stream of each output
   * @param seed the source of every {@link dev.winnow.numeric.SeededRandom} that it uses
   */
  record Inputs(
      CalibrationSettings settings, PosteriorWorkers workers, List<String> streams, long seed) {}
}
