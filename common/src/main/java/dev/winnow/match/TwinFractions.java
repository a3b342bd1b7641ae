package dev.winnow.match;

import dev.winnow.emulator.BatchPredictor;
import dev.winnow.emulator.Prediction;
import dev.winnow.numeric.Block;
import dev.winnow.study.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Counts the points that a wave would keep, had each of several twins been observed.
 *
 * @param transformed whether some emulator must face each twin's targets afresh. Otherwise all
 *     twins share one prediction
 */
public record TwinFractions(
    WaveCriteria wave, List<List<Interval>> observations, boolean transformed) {
  /** The most predictions that are held at once. */
  private static final int MAX_VALUES = 1 << 20;

  /** Returns, for each twin, how many of some points are kept. */
  public double[] kept(double[][] points) {
    if (transformed) {
      return observations.stream()
          .mapToDouble(targets -> PointEvaluator.kept(List.of(facing(targets)), 0, points).length)
          .toArray();
    }
    BatchPredictor predictor =
        new BatchPredictor(wave.criteria().stream().map(Criterion::emulator).toList());
    double[] counts = new double[observations.size()];
    int most = Math.max(Block.LANES, MAX_VALUES / wave.criteria().size());
    for (int from = 0; from < points.length; from += most) {
      double[][] some = Arrays.copyOfRange(points, from, Math.min(points.length, from + most));
      List<Prediction> predictions = predictor.at(some);
      double[] failing =
          wave.failures() == null ? new double[some.length] : wave.failures().implausibility(some);
      IntStream.range(0, some.length)
          .filter(i -> failing[i] <= wave.rule().cutoff())
          .forEach(i -> count(predictions, i, counts));
    }
    return counts;
  }

  private WaveCriteria facing(List<Interval> targets) {
    List<Criterion> criteria = new ArrayList<>();
    for (Criterion own : wave.criteria()) {
      Interval target = targets.get(criteria.size());
      criteria.add(
          new Criterion(
              own.emulator().facing(target, Math.sqrt(own.errorVariance())),
              target,
              own.errorVariance()));
    }
    return new WaveCriteria(criteria, wave.rule(), wave.joint(), wave.failures());
  }

  private void count(List<Prediction> predictions, int point, double[] counts) {
    double[] means = Prediction.means(predictions, point);
    double[] variances = Prediction.variances(predictions, point);
    double[] reach = new double[means.length];
    Arrays.setAll(
        reach,
        o ->
            wave.rule().cutoff()
                * Math.sqrt(variances[o] + wave.criteria().get(o).errorVariance()));
    JointTest.At joint = wave.joint() == null ? null : wave.joint().at(variances);
    for (int twin = 0; twin < counts.length; twin++) {
      List<Interval> targets = observations.get(twin);
      int misses = 0;
      for (int o = 0; o < means.length && misses <= wave.rule().allowed(); o++) {
        misses += Math.abs(targets.get(o).gap(means[o])) > reach[o] ? 1 : 0;
      }
      boolean kept =
          misses <= wave.rule().allowed()
              && (joint == null
                  || joint.implausibility(JointTest.misfits(targets, predictions, point))
                      <= wave.rule().cutoff());
      counts[twin] += kept ? 1 : 0;
    }
  }
}
