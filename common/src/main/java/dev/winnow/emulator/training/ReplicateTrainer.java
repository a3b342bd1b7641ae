package dev.winnow.emulator.training;

import dev.winnow.base.Text;
import dev.winnow.emulator.DistinctMembers;
import dev.winnow.emulator.Emulator;
import dev.winnow.emulator.Fit;
import dev.winnow.emulator.FitException;
import dev.winnow.emulator.PointFolds;
import dev.winnow.emulator.Prediction;
import dev.winnow.emulator.StochasticEmulator;
import dev.winnow.emulator.Trainer;
import dev.winnow.emulator.gp.GaussianProcessTrainer;
import dev.winnow.study.GpOptions;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/**
 * Trains on an ensemble in which points were run several times. One process learns how the runs'
 * variance changes over the space, and another their mean, with that noise known.
 *
 * @param realisations how many runs a target is the mean of
 */
record ReplicateTrainer(GpOptions options, int realisations) implements Trainer {
  /** Runs that agree exactly would have an infinite logarithm; this share of the mean stands in. */
  private static final double LEAST_NOISE = 1e-6;

  @Override
  public int fewestMembers(int parameters) {
    return 2 * new GaussianProcessTrainer(options).fewestMembers(parameters);
  }

  @Override
  public Fit train(double[][] x, double[] y, long seed) throws FitException {
    DistinctMembers points = DistinctMembers.of(x, new double[x.length]);
    int[] pointOf = points.runOfMember();
    List<SummaryStatistics> runs =
        Stream.generate(SummaryStatistics::new).limit(points.size()).toList();
    IntStream.range(0, y.length).forEach(m -> runs.get(pointOf[m]).addValue(y[m]));
    int[] repeated = IntStream.range(0, runs.size()).filter(p -> runs.get(p).getN() > 1).toArray();
    int fewest = fewestMembers(x[0].length) / 2;
    if (repeated.length < fewest) {
      throw new FitException(
          Text.format(
              "noise: replicates needs %d points that were each run twice or more, and it has %d",
              fewest, repeated.length));
    }
    GaussianProcessTrainer trainer = new GaussianProcessTrainer(options);
    List<SummaryStatistics> some = Arrays.stream(repeated).mapToObj(runs::get).toList();
    if (some.stream().allMatch(one -> one.getVariance() == 0)) {
      return trainer.train(x, y, seed);
    }
    Emulator logNoise = logNoise(PointFolds.rows(points.x(), repeated), some, seed);
    Prediction log = logNoise.predict(points.x());
    double[] noise = new double[runs.size()];
    Arrays.setAll(noise, p -> StochasticEmulator.noise(log.mean()[p], log.variance()[p]));
    double[] errors = new double[runs.size()];
    Arrays.setAll(errors, p -> Math.sqrt(noise[p] / runs.get(p).getN()));
    Fit signal =
        trainer.train(
            points.x(),
            runs.stream().mapToDouble(SummaryStatistics::getMean).toArray(),
            errors,
            seed);
    // A point is left out with all its runs. One of them has more noise than their mean.
    double[] variance = new double[runs.size()];
    Arrays.setAll(
        variance,
        p -> Math.max(0, Math.pow(signal.looSd()[p], 2) - errors[p] * errors[p]) + noise[p]);
    return points.fit(
        new StochasticEmulator(signal.emulator(), logNoise, realisations),
        signal.looMean(),
        variance);
  }

  /** The logarithm of a sample variance with ν degrees of freedom has a known bias and variance. */
  private static Emulator logNoise(double[][] x, List<SummaryStatistics> runs, long seed)
      throws FitException {
    double least =
        LEAST_NOISE * runs.stream().mapToDouble(SummaryStatistics::getVariance).average().orElse(0);
    double[] logs = new double[x.length];
    double[] errors = new double[x.length];
    for (int p = 0; p < x.length; p++) {
      double half = (runs.get(p).getN() - 1) / 2.0;
      logs[p] =
          StrictMath.log(Math.max(least, runs.get(p).getVariance()) * half) - Gamma.digamma(half);
      errors[p] = Math.sqrt(Gamma.trigamma(half));
    }
    return new GaussianProcessTrainer().train(x, logs, errors, seed).emulator();
  }
}
