package dev.winnow.emulator;

import dev.winnow.numeric.Block;
import dev.winnow.numeric.Vectors;
import dev.winnow.study.EmulatorSpec;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;

/**
 * An emulator of a model whose runs differ at the same parameters. It predicts the mean of so many
 * new runs, so its variance includes theirs.
 *
 * @param signal predicts the mean of infinitely many runs
 * @param logNoise predicts the logarithm of one run's variance about that
 */
public record StochasticEmulator(Emulator signal, Emulator logNoise, int realisations)
    implements Emulator {
  /** Joins the two kinds in a stored one's kind. */
  public static final String WITH = "~";

  private static final String REALISATIONS = "realisations";
  private static final ThreadLocal<double[]> NOISE = ThreadLocal.withInitial(() -> Block.ofRows(1));

  /** Makes one from its stored form, given what restores each of its two parts. */
  public static StochasticEmulator restore(
      EmulatorState state, Function<EmulatorState, Emulator> restorer) {
    return new StochasticEmulator(
        restorer.apply(state.first(WITH)),
        restorer.apply(state.second(WITH)),
        (int) state.number(REALISATIONS));
  }

  /** Returns the expected variance of one run, from a prediction of its logarithm. */
  public static double noise(double mean, double variance) {
    return AdjustedEmulator.mean(EmulatorSpec.Transform.LOG, mean, variance);
  }

  @Override
  public EmulatorState state() {
    return signal.state().joined(WITH, logNoise.state()).with(REALISATIONS, realisations);
  }

  @Override
  public void estimate(double[] points, Estimate estimate) {
    double[] noise = NOISE.get();
    logNoise.estimateFully(points, estimate);
    Arrays.setAll(noise, lane -> noise(estimate.mean()[lane], estimate.mostVariance()[lane]));
    signal.estimateFully(points, estimate);
    for (int lane = 0; lane < noise.length; lane++) {
      estimate.mostVariance()[lane] += noise[lane] / realisations;
      estimate.leastVariance()[lane] = estimate.mostVariance()[lane];
    }
  }

  @Override
  public Optional<Tangent> tangent() {
    return logNoise
        .tangent()
        .flatMap(log -> signal.tangent().map(own -> point -> sum(own.at(point), log.at(point))));
  }

  private Slopes sum(Slopes own, Slopes log) {
    double noise = noise(log.mean(), log.variance()) / realisations;
    return new Slopes(
        own.mean(),
        own.variance() + noise,
        own.ofMean(),
        Vectors.plus(own.ofVariance(), noise, Vectors.plus(log.ofMean(), 0.5, log.ofVariance())));
  }
}
