package dev.winnow.column;

import dev.winnow.base.Supported;
import java.util.stream.IntStream;

/**
 * Advection and diffusion along one line of cells with closed ends. Velocities and diffusivities
 * are given at the faces between cells. It holds working arrays and belongs to one thread.
 */
@Supported
public final class Transport {
  /** Limited slopes keep a concentration from going negative up to a Courant number of a half. */
  private static final double COURANT = 0.45;

  private static final int MAX_SUBSTEPS = 10_000;

  private final double[] widths;
  private final double[] gaps;
  private final double[] slopes;
  private final double[] fluxes;
  private final double[] below;
  private final double[] pivots;
  private final double[] couplings;

  /** Takes the positions of all the faces, the two ends too. */
  public Transport(double[] faces) {
    int cells = faces.length - 1;
    widths = IntStream.range(0, cells).mapToDouble(k -> faces[k + 1] - faces[k]).toArray();
    gaps = IntStream.range(0, cells - 1).mapToDouble(k -> (faces[k + 2] - faces[k]) / 2).toArray();
    slopes = new double[cells];
    fluxes = new double[cells + 1];
    below = new double[cells];
    pivots = new double[cells];
    couplings = new double[cells + 1];
  }

  /**
   * Advects by MUSCL with the monotonised central limiter.
   *
   * @param water the water's velocity toward later cells. Where it converges, water is taken to
   *     leave sideways at the cell's own concentration, so that an even field stays even
   * @param own the tracer's velocity through the water, which conserves it
   */
  public void advect(double[] c, double[] water, double own, double time) {
    double rate = 0;
    for (int f = 0; f < gaps.length; f++) {
      rate =
          Math.max(rate, (Math.abs(water[f]) + Math.abs(own)) / Math.min(widths[f], widths[f + 1]));
    }
    double steps = Math.ceil(rate * time / COURANT);
    if (!(steps <= MAX_SUBSTEPS)) {
      throw new ArithmeticException("a velocity is too great for the levels");
    }
    for (int s = 0; s < steps; s++) {
      advectOnce(c, water, own, time / steps);
    }
  }

  private void advectOnce(double[] c, double[] water, double own, double time) {
    for (int k = 1; k < gaps.length; k++) {
      double back = c[k] - c[k - 1];
      double on = c[k + 1] - c[k];
      double central = (back + on) * widths[k] / (gaps[k - 1] + gaps[k]);
      slopes[k] =
          back * on <= 0
              ? 0
              : Math.copySign(
                  Math.min(Math.abs(central), 2 * Math.min(Math.abs(back), Math.abs(on))), on);
    }
    for (int f = 0; f < gaps.length; f++) {
      double shift = (water[f] + own) * time;
      int k = shift > 0 ? f : f + 1;
      fluxes[f + 1] =
          shift * (c[k] + Math.copySign(0.5 - Math.abs(shift) / widths[k] / 2, shift) * slopes[k]);
    }
    for (int k = 0; k < c.length; k++) {
      double spread = ((k < gaps.length ? water[k] : 0) - (k > 0 ? water[k - 1] : 0)) * time;
      c[k] = Math.max(0, c[k] + (fluxes[k] - fluxes[k + 1] + spread * c[k]) / widths[k]);
    }
  }

  /**
   * Diffuses several tracers by a backward Euler step, which is stable however great the mixing.
   */
  public void diffuse(double[][] tracers, double[] diffusivity, double time) {
    int cells = widths.length;
    for (int f = 0; f < gaps.length; f++) {
      couplings[f + 1] = Math.max(0, diffusivity[f]) * time / gaps[f];
    }
    // The pivot less its coupling below is kept as a sum, so that strong mixing cancels nothing.
    double rest = 0;
    for (int k = 0; k < cells; k++) {
      rest = widths[k] + (k == 0 ? 0 : below[k - 1] * rest);
      pivots[k] = 1 / (rest + couplings[k + 1]);
      below[k] = couplings[k + 1] * pivots[k];
    }
    for (double[] c : tracers) {
      for (int k = 0; k < cells; k++) {
        c[k] = (widths[k] * c[k] + (k == 0 ? 0 : couplings[k] * c[k - 1])) * pivots[k];
      }
      for (int k = cells - 2; k >= 0; k--) {
        c[k] += below[k] * c[k + 1];
      }
    }
  }
}
