package dev.winnow.metric;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Carries the independent errors of a shard's records into its statistics, to first order. */
final class RecordErrors {
  private final double[] ofValues;
  private final double[] ofWeights;
  private final BitSet missing = new BitSet();
  private final Smoother.@Nullable Errors smoothed;

  /** Takes how far each value and weight moves with its record's error. Either may be empty. */
  RecordErrors(double[] ofValues, double[] ofWeights, @Nullable Smoother smoother) {
    this.ofValues = known(ofValues, missing);
    this.ofWeights = known(ofWeights, missing);
    smoothed = smoother == null || ofValues.length == 0 ? null : smoother.new Errors(this.ofValues);
  }

  private static double[] known(double[] changes, BitSet missing) {
    double[] known = new double[changes.length];
    for (int r = 0; r < known.length; r++) {
      if (Double.isFinite(changes[r])) {
        known[r] = changes[r];
      } else {
        missing.set(r);
      }
    }
    return known;
  }

  /** Counts those of these records whose error is not known. */
  long missing(int[] records) {
    return Arrays.stream(records).filter(missing::get).count();
  }

  /** Returns whether any record carries an error. */
  boolean exist() {
    return ofValues.length > 0;
  }

  /** Returns the variance of a statistic of these records that has this gradient. */
  double variance(Sample.Gradient gradient, int[] records) {
    if (smoothed != null) {
      return smoothed.variance(records, gradient.byValue());
    }
    double variance = 0;
    for (int i = 0; i < records.length; i++) {
      double change = gradient.byValue().applyAsDouble(i) * ofValues[records[i]];
      if (ofWeights.length > 0) {
        change += gradient.byWeight().applyAsDouble(i) * ofWeights[records[i]];
      }
      variance += change * change;
    }
    return variance;
  }

  double variance(int record) {
    return smoothed != null ? smoothed.variance(record) : ofValues[record] * ofValues[record];
  }
}
