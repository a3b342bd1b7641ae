package dev.winnow.study;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import dev.winnow.kernel.KernelType;
import java.io.Serializable;
import java.util.List;

/**
 * The settings of a Gaussian process.
 *
 * @param kernel the covariance of what the mean leaves
 * @param mean the regression
 * @param shared whether a metric's outputs have one set of hyperparameters
 * @param inducing how many inducing points the sparse form has
 * @param mostExact the largest ensemble that does not take the sparse form
 */
public record GpOptions(KernelSpec kernel, Mean mean, boolean shared, int inducing, int mostExact)
    implements Serializable, Keyed {
  public static final GpOptions DEFAULT =
      new GpOptions(
          new KernelSpec.Named(KernelType.MATERN52, 0, List.of()), Mean.LINEAR, false, 300, 1000);

  /** The terms of the regression. */
  public enum Mean {
    ZERO,
    CONSTANT,
    LINEAR,
    QUADRATIC,
    /** Those terms of the quadratic that forward selection chooses. */
    STEPWISE
  }

  /** Returns the settings for a design whose column i is parameter {@code kept[i]}. */
  public GpOptions onColumns(int[] kept) {
    return new GpOptions(kernel.onColumns(kept), mean, shared, inducing, mostExact);
  }

  /** Returns these settings with another kernel and mean. */
  public GpOptions with(KernelSpec otherKernel, Mean otherMean) {
    return new GpOptions(otherKernel, otherMean, shared, inducing, mostExact);
  }

  @Override
  public String fingerprintKey() {
    return new FingerprintKey(this, "GpOptions")
        .with("kernel", kernel)
        .with("mean", mean)
        .with("shared", shared)
        .with("inducing", inducing)
        .with("mostExact", mostExact)
        .text();
  }
}
