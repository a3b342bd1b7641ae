package dev.winnow.match;

import dev.winnow.covariance.ErrorCovariance;
import dev.winnow.covariance.FactoredCovariance;
import dev.winnow.emulator.Prediction;
import dev.winnow.study.Interval;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The multivariate implausibility rᵀV⁻¹r, put on the scale of a single output's, so that one cutoff
 * serves both.
 *
 * @param errors the covariance over all of a wave's outputs
 * @param places where among those each output that is tested lies
 * @param scale the factor on the result
 */
public record JointTest(ErrorCovariance errors, int[] places, double scale)
    implements Serializable {
  /** Tests all the outputs. */
  public JointTest(ErrorCovariance errors, double scale) {
    this(errors, IntStream.range(0, errors.size()).toArray(), scale);
  }

  /** The test at one point. */
  public final class At {
    private final FactoredCovariance covariance;

    private At(FactoredCovariance covariance) {
      this.covariance = covariance;
    }

    private double[] spread(double[] misfits) {
      double[] all = new double[errors.size()];
      IntStream.range(0, places.length).forEach(o -> all[places[o]] = misfits[o]);
      return all;
    }

    public double chiSquared(double[] misfits) {
      return covariance.chiSquared(spread(misfits));
    }

    /** Returns the normal score that is as improbable as χ² (Wilson and Hilferty 1931), or 0. */
    public double implausibility(double[] misfits) {
      if (places.length == 0) {
        return 0;
      }
      double variance = 2.0 / (9 * places.length);
      double root = StrictMath.cbrt(chiSquared(misfits) / places.length);
      return scale * Math.max(0, (root - 1 + variance) / Math.sqrt(variance));
    }

    /** Returns each misfit less what the others lead one to expect, with the variance of that. */
    public Prediction surprises(double[] misfits) {
      FactoredCovariance.Derivatives found = covariance.derivatives(spread(misfits));
      return new Prediction(
          Arrays.stream(places)
              .mapToDouble(o -> found.byMean()[o] / found.precisions()[o])
              .toArray(),
          Arrays.stream(places).mapToDouble(o -> 1 / found.precisions()[o]).toArray());
    }
  }

  /** Prepares the test where the emulators have these variances. */
  public At at(double[] variances) {
    double[] all = new double[errors.size()];
    IntStream.range(0, places.length).forEach(o -> all[places[o]] = variances[o]);
    return new At(errors.at(all, errors.matchedScales()));
  }

  /** Returns the test of only some of its outputs. */
  public JointTest only(int[] outputs) {
    int[] kept = Arrays.stream(outputs).map(o -> places[o]).toArray();
    BitSet used = new BitSet();
    Arrays.stream(kept).forEach(used::set);
    return new JointTest(errors.excusing(o -> !used.get(o)), kept, scale);
  }

  /** Returns the implausibility of one of some points, given each output's predictions of them. */
  public double implausibility(List<Interval> targets, List<Prediction> predictions, int point) {
    return at(Prediction.variances(predictions, point))
        .implausibility(misfits(targets, predictions, point));
  }

  /** Returns the step from each prediction of a point to its target. */
  public static double[] misfits(List<Interval> targets, List<Prediction> predictions, int point) {
    double[] misfits = new double[targets.size()];
    Arrays.setAll(misfits, o -> targets.get(o).gap(predictions.get(o).mean()[point]));
    return misfits;
  }
}
