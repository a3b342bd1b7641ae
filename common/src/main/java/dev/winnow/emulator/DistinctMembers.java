package dev.winnow.emulator;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * One output's ensemble without exact copies. A run repeated with the same result says nothing new,
 * yet it would count as a degree of freedom and validate its twin. Repeats that differ stay: they
 * measure the noise.
 *
 * @param x a row per distinct run
 * @param y a value per distinct run
 * @param runOfMember which of them each member is
 */
public record DistinctMembers(double[][] x, double[] y, int[] runOfMember) {

  /** Keeps the first of each set of members with the same parameters and value. */
  public static DistinctMembers of(double[][] x, double[] y) {
    int[] originals = originals(x, new double[][] {y});
    int[] firsts = Arrays.stream(originals).distinct().toArray();
    return new DistinctMembers(
        PointFolds.rows(x, firsts),
        Arrays.stream(firsts).mapToDouble(i -> y[i]).toArray(),
        Arrays.stream(originals).map(i -> Arrays.binarySearch(firsts, i)).toArray());
  }

  /**
   * Returns, for each member, the first one that is an exact copy of it.
   *
   * @param x a row per member
   * @param outputs rows that each have a value per member
   */
  public static int[] originals(double[][] x, double[][] outputs) {
    Map<List<Double>, Integer> firsts = new HashMap<>();
    int[] originals = new int[x.length];
    for (int i = 0; i < x.length; i++) {
      int member = i;
      DoubleStream values = Arrays.stream(outputs).mapToDouble(output -> output[member]);
      List<Double> run = DoubleStream.concat(Arrays.stream(x[i]), values).boxed().toList();
      originals[i] = firsts.computeIfAbsent(run, unused -> member);
    }
    return originals;
  }

  /** As {@link #of}, but refuses an ensemble that is too small or whose values are unusable. */
  public static DistinctMembers checked(double[][] x, double[] y, int fewest) throws FitException {
    EnsembleChecks.requireEnough(y.length, "members", fewest);
    EnsembleChecks.requireFinite(y);
    DistinctMembers runs = of(x, y);
    if (!runs.isConstant()) {
      EnsembleChecks.requireEnough(runs.size(), "distinct members", fewest);
      EnsembleChecks.requireModerate(runs.sd());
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
