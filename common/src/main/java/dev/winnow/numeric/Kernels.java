package dev.winnow.numeric;

/**
 * The inner loops of prediction, on {@link Block}s. Lanes never mix, and both implementations do
 * the same operations in the same order, so a point's result does not depend on its lane, its
 * neighbours, the vector width or the JIT's tier.
 */
public interface Kernels {
  /** Returns the fastest implementation that this JVM and processor can run. */
  static Kernels fastest() {
    return Platform.CHOICE.kernels();
  }

  /** Returns whether {@link #fastest()} uses the Vector API. */
  static boolean isVector() {
    return !(fastest() instanceof ScalarKernels);
  }

  /** Returns the vector width, or the reason why the scalar twin runs. */
  static String description() {
    return Platform.CHOICE.description();
  }

  /**
   * Sets row {@code first + i} to the squared distance between the point in the leading rows and
   * {@code centres[i]}.
   */
  void squaredDistances(double[] block, double[][] centres, int first);

  /** Replaces r² by {@link Matern#correlation} in rows {@code from} up to {@code to}. */
  void matern(double[] block, int from, int to);

  /** Replaces r² by {@link Matern#correlation32} in rows {@code from} up to {@code to}. */
  void matern32(double[] block, int from, int to);

  /** Replaces r by {@link Matern#heldDecay} in rows {@code from} up to {@code to}. */
  void decay(double[] block, int from, int to);

  /** Sets each lane of {@code sums} to Σⱼ weights[j] × row j. */
  default void combine(double[] block, double[] weights, double[] sums) {
    combine(block, weights, 0, weights.length, sums);
  }

  /** Does the same for j from {@code from} up to {@code to}. */
  void combine(double[] block, double[] weights, int from, int to, double[] sums);

  /**
   * Subtracts (Σⱼ pair[2j] × row j)² and then (Σⱼ pair[2j + 1] × row j)² from each lane of {@code
   * remaining}. Taking two sums together halves the loads from the block.
   */
  void subtractSquares(double[] block, double[] pair, double[] remaining);
}
