package dev.winnow.covariance;

import java.io.Serializable;
import java.util.OptionalDouble;

/**
 * One error of some targets. It adds D C D to their covariance, where D holds its standard
 * deviations and C is its correlation.
 *
 * @param outputs the places of its targets among all
 * @param sd its standard deviation at each of them
 * @param learnt the place of the inferred factor on those, or {@link #STATED}
 */
public record CorrelatedError(int[] outputs, double[] sd, Correlation correlation, int learnt)
    implements Serializable {
  public static final int STATED = -1;

  /** Above so many outputs, a constant correlation costs less as a single common error. */
  private static final int FEW = 8;

  /** Returns the share of its variance that is one error common to all, if it is held that way. */
  OptionalDouble commonShare() {
    return correlation instanceof Correlation.Constant constant
            && (constant.value() == 0 || outputs.length > FEW)
        ? OptionalDouble.of(constant.value())
        : OptionalDouble.empty();
  }

  double factor(double[] scales) {
    return learnt == STATED ? 1 : scales[learnt];
  }
}
