package dev.winnow.emulator.gp;

import dev.winnow.numeric.Minimiser;

/** An output's covariance before any run is seen, in units of the process variance. */
sealed interface Covariance permits MaternCovariance, GeneralCovariance {
  /** Returns the variance of what no smooth function explains. */
  double nugget();

  /** Returns the lower triangle among points on the unit scale, with the nugget and this noise. */
  double[][] among(double[][] design, double noise);

  /**
   * The most probable covariance, given an ensemble.
   *
   * @param variance the process variance σ², if the noise is known; otherwise 1
   * @param count how many numbers were tuned, σ² aside
   * @param descent the end of the search that found it
   */
  record Tuned(Covariance covariance, double variance, int count, Minimiser.Descent descent) {}
}
