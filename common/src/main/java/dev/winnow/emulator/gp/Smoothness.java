package dev.winnow.emulator.gp;

import dev.winnow.emulator.CurvatureBounds;
import dev.winnow.numeric.Vectors;
import java.util.Arrays;

/**
 * The {@link CurvatureBounds} of a process with a stationary kernel k and a linear trend. With φ(x)
 * the kernel's feature map, the mean is a line plus ⟨Σαᵢφ(xᵢ), φ(x)⟩, and the standard deviation is
 * σ times the length of a contraction of (φ(x), x, 1). Lines do not bend, and |∂²φ/∂xₚ²|² is k's
 * fourth derivative at 0 (Wendland 2005, chapter 11).
 *
 * @param curvatures the root of that derivative, for each parameter on the unit scale
 * @param kernel the lower triangle of k among the members
 * @param greatestPrior at least c(x, x), at each member and throughout the unit cube
 */
record Smoothness(double[] curvatures, double[][] kernel, double greatestPrior, double nugget) {
  /** Many times the relative error of a feature, or of a sum of thousands of them. */
  private static final double ROUNDING = 1e-11;

  /** Returns the curvature bounds of an output whose mean has the weights α on the members. */
  CurvatureBounds of(double[] weights, double offset, double variance) {
    double squared = 0;
    for (int i = 0; i < weights.length; i++) {
      squared += weights[i] * (2 * Vectors.dot(kernel[i], weights) - weights[i]);
    }
    double size = Arrays.stream(weights).map(Math::abs).sum();
    // L⁻¹ has a norm of at most 1/√nugget, by which it magnifies the rounding in n² products.
    double products = (double) weights.length * weights.length;
    double lost = 16 * Math.ulp(1.0) * products * greatestPrior * Math.sqrt(greatestPrior / nugget);
    return new CurvatureBounds(
        curvatures,
        Math.sqrt(Math.max(0, squared) + ROUNDING * size * size),
        Math.sqrt(variance),
        ROUNDING * (Math.abs(offset) + size * greatestPrior),
        variance * lost);
  }

  /** Returns the greatest square of a parameter's distance from a centre, in the cube or design. */
  static double reach(double[][] design, int p, double centre) {
    double farthest = Math.max(Math.abs(centre), Math.abs(1 - centre));
    for (double[] member : design) {
      farthest = Math.max(farthest, Math.abs(member[p] - centre));
    }
    return farthest * farthest;
  }
}
