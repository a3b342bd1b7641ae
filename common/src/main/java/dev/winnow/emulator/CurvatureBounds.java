package dev.winnow.emulator;

import java.util.Arrays;

/**
 * How far an emulator can depart, inside a box in the unit cube, from the multilinear interpolation
 * of its corners. A function whose second derivative along each parameter is at most Mₚ departs by
 * at most Σ Mₚhₚ²/8, for widths h.
 *
 * @param curvatures Mₚ for a function of unit norm
 * @param meanNorm the norm of the mean
 * @param sdNorm that of a vector-valued function whose length is the standard deviation
 * @param meanRounding the most by which rounding moves two means apart
 * @param varianceRounding the same for two variances
 */
public record CurvatureBounds(
    double[] curvatures,
    double meanNorm,
    double sdNorm,
    double meanRounding,
    double varianceRounding) {

  /** Returns the most by which a function of unit norm departs in a box with these widths. */
  public double departure(double[] widths) {
    double sum = 0;
    for (int p = 0; p < curvatures.length; p++) {
      sum += curvatures[p] * widths[p] * widths[p] / 8;
    }
    return sum;
  }

  /** Returns the bounds of an emulator whose parameters have these places among more. */
  CurvatureBounds among(int[] places) {
    double[] all = new double[Arrays.stream(places).max().orElseThrow() + 1];
    for (int a = 0; a < places.length; a++) {
      all[places[a]] = curvatures[a];
    }
    return with(all);
  }

  /** Returns the bounds along other parameters, which have these curvatures. */
  CurvatureBounds with(double[] others) {
    return new CurvatureBounds(others, meanNorm, sdNorm, meanRounding, varianceRounding);
  }

  /** Returns the bounds once the variance is multiplied. */
  CurvatureBounds inflated(double factor) {
    return new CurvatureBounds(
        curvatures, meanNorm, sdNorm * Math.sqrt(factor), meanRounding, varianceRounding * factor);
  }
}
