package dev.winnow.covariance;

import dev.winnow.numeric.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * The covariance V = R + S C S of a model's misfits to some targets. R holds the targets' errors. S
 * holds the emulators' standard deviations at a point, and C = F Fᵀ + a diagonal is the correlation
 * of their errors. It is immutable, and is sent to tasks.
 */
public final class ErrorCovariance implements Serializable {
  private static final long serialVersionUID = 1L;

  /** This share of a correlated error's variance counts as independent, to keep V invertible. */
  private static final double JITTER = 1e-8;

  /** The factor on an output's variance that stops it from constraining anything. */
  private static final double EXCUSED = 1e30;

  private final double[] independent;
  private final List<CorrelatedError> errors;
  private final List<Learnt> learnt;
  private final List<Neighbourhood> neighbourhoods;
  private final double[][] loadings;
  private final boolean excuses;

  /**
   * The unknown size of a metric's discrepancy.
   *
   * @param scale that of its half-normal prior
   */
  public record Learnt(String metric, double scale) implements Serializable {
    /** The 95% point of a half-normal distribution of scale 1, which history matching takes. */
    public static final double MATCHED = 1.959963984540054;
  }

  /** Takes the variance of each target's independent errors, and the other errors. */
  public ErrorCovariance(double[] independent, List<CorrelatedError> errors, List<Learnt> learnt) {
    this(
        independent,
        errors,
        learnt,
        Neighbourhood.of(
            errors.stream().filter(error -> error.commonShare().isEmpty()).toList(),
            independent.length),
        new double[independent.length][0],
        false);
  }

  private ErrorCovariance(
      double[] independent,
      List<CorrelatedError> errors,
      List<Learnt> learnt,
      List<Neighbourhood> neighbourhoods,
      double[][] loadings,
      boolean excuses) {
    this.excuses = excuses;
    this.independent = independent;
    this.errors = List.copyOf(errors);
    this.learnt = List.copyOf(learnt);
    this.neighbourhoods = neighbourhoods;
    this.loadings = loadings;
  }

  /** Returns that of targets whose errors are independent, with these standard deviations. */
  public static ErrorCovariance of(double... sd) {
    return new ErrorCovariance(
        Arrays.stream(sd).map(one -> one * one).toArray(), List.of(), List.of());
  }

  /** Returns this with emulators that err alike. F has a row for each output. */
  public ErrorCovariance sharing(double[][] emulatorLoadings) {
    return new ErrorCovariance(
        independent, errors, learnt, neighbourhoods, emulatorLoadings, excuses);
  }

  /** Returns this with errors so large at some outputs that only the others count. */
  public ErrorCovariance excusing(IntPredicate outputs) {
    double[] stated = variances(matchedScales());
    double[] raised = independent.clone();
    Arrays.setAll(raised, o -> outputs.test(o) ? EXCUSED * stated[o] : raised[o]);
    return new ErrorCovariance(
        raised,
        errors,
        learnt,
        neighbourhoods,
        loadings,
        !Arrays.equals(raised, independent) || excuses);
  }

  public int size() {
    return independent.length;
  }

  public List<Learnt> learnt() {
    return learnt;
  }

  /** Returns the size that history matching gives each learnt discrepancy. */
  public double[] matchedScales() {
    return learnt.stream().mapToDouble(one -> Learnt.MATCHED * one.scale()).toArray();
  }

  /** Returns whether the errors of some two targets are correlated. */
  public boolean isCorrelated() {
    return errors.stream().anyMatch(error -> error.commonShare().orElse(1) > 0);
  }

  /** Returns whether V is just the sum of each target's and each emulator's own variance. */
  public boolean isDiagonal() {
    return !isCorrelated() && learnt.isEmpty() && modes() == 0 && !excuses;
  }

  /** Returns how many errors the emulators have in common. */
  public int modes() {
    return size() == 0 ? 0 : loadings[0].length;
  }

  /** Returns the variance of each target's errors, at some sizes of the learnt discrepancies. */
  public double[] variances(double[] scales) {
    double[] sums = independent.clone();
    for (CorrelatedError error : errors) {
      for (int i = 0; i < error.outputs().length; i++) {
        sums[error.outputs()[i]] += Math.pow(error.factor(scales) * error.sd()[i], 2);
      }
    }
    return sums;
  }

  /** Factors V, given each emulator's variance and the size of each learnt discrepancy. */
  public FactoredCovariance at(double[] emulatorVariances, double[] scales) {
    int modes = modes();
    int column = modes;
    int columns =
        modes + (int) errors.stream().filter(error -> error.commonShare().orElse(0) > 0).count();
    double[] diagonal = new double[size()];
    double[][] common = new double[size()][columns];
    for (int o = 0; o < diagonal.length; o++) {
      double sd = Math.sqrt(emulatorVariances[o]);
      diagonal[o] =
          independent[o] + emulatorVariances[o] * (1 - Vectors.dot(loadings[o], loadings[o]));
      for (int k = 0; k < modes; k++) {
        common[o][k] = sd * loadings[o][k];
      }
    }
    for (CorrelatedError error : errors) {
      double share = error.commonShare().orElse(0);
      double own = error.commonShare().isPresent() ? Math.max(JITTER, 1 - share) : JITTER;
      for (int i = 0; i < error.outputs().length; i++) {
        double sd = error.factor(scales) * error.sd()[i];
        diagonal[error.outputs()[i]] += own * sd * sd;
        if (share > 0) {
          common[error.outputs()[i]][column] = Math.sqrt(share) * sd;
        }
      }
      column += share > 0 ? 1 : 0;
    }
    return new FactoredCovariance(
        new Whitening(diagonal, neighbourhoods, scales), common, loadings, emulatorVariances);
  }
}
