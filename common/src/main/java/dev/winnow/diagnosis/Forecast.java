package dev.winnow.diagnosis;

import dev.winnow.emulator.Prediction;
import dev.winnow.metric.OutputId;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.random.RandomGeneratorFactory;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * An output's distribution over a region: the even mixture of an emulator's normal predictions.
 *
 * @param target the target, or the value within its bounds that is nearest to the mean
 * @param nroyWave the wave after which the region remains; 0 for the whole space
 * @param emulatorWave the latest wave whose emulator predicts
 */
public record Forecast(
    OutputId output,
    @Nullable Double target,
    int nroyWave,
    int emulatorWave,
    double mean,
    double sd,
    double q05,
    double q50,
    double q95)
    implements Serializable {
  private static final double[] NORMAL_SCORES = normalScores(2 * OutputEvaluation.POINTS);

  /** The mean and sd are the mixture's own; the quantiles are those of stratified draws from it. */
  static Forecast of(OutputEvaluation.Subject subject, int nroyWave, Prediction prediction) {
    double[] mean = prediction.mean();
    double[] variance = prediction.variance();
    double[] draws = new double[NORMAL_SCORES.length / mean.length * mean.length];
    Arrays.setAll(
        draws,
        i -> mean[i % mean.length] + NORMAL_SCORES[i] * Math.sqrt(variance[i % mean.length]));
    QuantileSummary spread = QuantileSummary.of(draws);
    return new Forecast(
        subject.id(),
        subject.target() == null ? null : subject.target().accepted().nearest(StatUtils.mean(mean)),
        nroyWave,
        subject.wave(),
        StatUtils.mean(mean),
        Math.sqrt(StatUtils.populationVariance(mean) + StatUtils.mean(variance)),
        spread.q05(),
        spread.q50(),
        spread.q95());
  }

  /**
   * Returns the least constrained forecast of the same quantity, from this output's forecasts in
   * order of wave. Each wave has its own EOFs, so their scores compare only within a wave.
   */
  public Optional<Forecast> before(List<Forecast> all) {
    boolean score = output.namesEof();
    return all.stream()
        .filter(other -> other.output.equals(output) && other.nroyWave < other.emulatorWave)
        .filter(other -> !score || other.emulatorWave == emulatorWave)
        .findFirst();
  }

  private static double[] normalScores(int count) {
    NormalDistribution normal = new NormalDistribution(null, 0, 1);
    int[] order = MathArrays.natural(count);
    MathArrays.shuffle(order, RandomGeneratorFactory.createRandomGenerator(new Random(0)));
    return Arrays.stream(order)
        .mapToDouble(rank -> normal.inverseCumulativeProbability((rank + 0.5) / count))
        .toArray();
  }
}
