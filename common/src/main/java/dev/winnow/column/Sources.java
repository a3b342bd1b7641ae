package dev.winnow.column;

import dev.winnow.base.Supported;

/** The source terms of one run in a {@link WaterColumn}. */
@Supported
public interface Sources {
  /** Returns the speed at which a tracer sinks through the water, in metres a day. */
  default double sinking(int tracer) {
    return 0;
  }

  /**
   * Sets each tracer's sources less sinks in each level, per day. The rates start as zeros.
   *
   * @param state the concentrations, by tracer and level, which it must not change
   * @param now the time, at which it gives the forcing
   */
  void rates(double[][] state, Moment now, double[][] rates);
}
