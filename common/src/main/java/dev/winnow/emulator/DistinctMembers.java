package dev.winnow.emulator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * One output's ensemble without exact copies, which would validate each other.
 *
 * @param x a row per distinct run
 * @param y a value per distinct run
 * @param runOfMember which of them each member is
 */
public record DistinctMembers(double[][] x, double[] y, int[] runOfMember) {
  /** Above this standard deviation or below its reciprocal, variances may not fit a double. */
  private static final double MAX_SD = 1e140;

  /** Keeps the first of each set of members with the same parameters and value. */
  public static DistinctMembers of(double[][] x, double[] y) {
    Map<List<Double>, Integer> seen = new HashMap<>();
    List<Integer> firsts = new ArrayList<>();
    int[] runOfMember = new int[y.length];
    for (int i = 0; i < y.length; i++) {
      var run = DoubleStream.concat(Arrays.stream(x[i]), DoubleStream.of(y[i])).boxed().toList();
      runOfMember[i] = seen.computeIfAbsent(run, unused -> firsts.size());
      if (runOfMember[i] == firsts.size()) {
        firsts.add(i);
      }
    }
    return new DistinctMembers(
        firsts.stream().map(i -> x[i]).toArray(double[][]::new),
        firsts.stream().mapToDouble(i -> y[i]).toArray(),
        runOfMember);
  }

  /** As {@link #of}, but refuses an ensemble that is too small or whose values are unusable. */
  public static DistinctMembers checked(double[][] x, double[] y, int fewest) throws FitException {
    if (y.length < fewest) {
      throw new FitException("it has " + y.length + " members and needs " + fewest);
    }
    if (!Arrays.stream(y).allMatch(Double::isFinite)) {
      throw new FitException("a member's value is not a finite number");
    }
    DistinctMembers runs = of(x, y);
    if (runs.isConstant()) {
      return runs;
    }
    if (runs.size() < fewest) {
      throw new FitException("it has " + runs.size() + " distinct members and needs " + fewest);
    }
    if (!(runs.sd() < MAX_SD && runs.sd() > 1 / MAX_SD)) {
      throw new FitException("its values are too large or too small to square; rescale them");
    }
    return runs;
  }

  public int size() {
    return y.length;
  }

  public boolean isConstant() {
    return Arrays.stream(y).allMatch(value -> value == y[0]);
  }

  public double mean() {
    return StatUtils.mean(y);
  }

  public double sd() {
    return Math.sqrt(StatUtils.populationVariance(y));
  }

  /** Returns the values less their mean, over their standard deviation. */
  public double[] standardised() {
    double mean = mean();
    double sd = sd();
    return Arrays.stream(y).map(value -> (value - mean) / sd).toArray();
  }

  /** Returns the fit of an output that {@link #isConstant}. */
  public Fit constantFit() {
    return fit(new ConstantEmulator(y[0]), y, new double[y.length]);
  }

  /** Returns a fit in the order of the members, given a prediction of each distinct run. */
  public Fit fit(Emulator emulator, double[] mean, double[] variance) {
    return new Fit(
        emulator,
        Arrays.stream(runOfMember).mapToDouble(run -> mean[run]).toArray(),
        Arrays.stream(runOfMember).mapToDouble(run -> Math.sqrt(variance[run])).toArray());
  }
}
