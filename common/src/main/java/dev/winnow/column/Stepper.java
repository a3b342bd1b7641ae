package dev.winnow.column;

import dev.winnow.base.Supported;
import java.util.Arrays;

/** Steps the tracers of one column through their sources and vertical transport. */
@Supported
public final class Stepper {
  private static final double SECONDS = 86_400;

  private final Physics physics;
  private final Sources sources;
  private final Transport transport;
  private final double[][] rates;
  private final double[] downward;
  private final double[] mixing;

  public Stepper(Physics physics, Sources sources) {
    this.physics = physics;
    this.sources = sources;
    transport = new Transport(physics.faces());
    rates = new double[physics.tracers().size()][physics.levels()];
    downward = new double[physics.levels() - 1];
    mixing = new double[physics.levels() - 1];
  }

  /** Advances the state, by tracer and level, by so many days about a moment. */
  public void step(double[][] state, Moment now, double days) {
    react(state, now, days);
    for (int f = 0; f < mixing.length; f++) {
      downward[f] = -SECONDS * now.at(physics.upwelling(), f);
      mixing[f] = SECONDS * now.at(physics.diffusivity(), f);
    }
    for (int t = 0; t < state.length; t++) {
      transport.advect(state[t], downward, sources.sinking(t), days);
    }
    transport.diffuse(state, mixing, days);
  }

  /**
   * Where a tracer would run out, all of the level's rates shrink alike, which keeps their balance.
   */
  private void react(double[][] state, Moment now, double days) {
    for (double[] rate : rates) {
      Arrays.fill(rate, 0);
    }
    sources.rates(state, now, rates);
    for (int k = 0; k < physics.levels(); k++) {
      double time = days;
      for (int t = 0; t < state.length; t++) {
        if (state[t][k] + time * rates[t][k] < 0) {
          time = -state[t][k] / rates[t][k];
        }
      }
      for (int t = 0; t < state.length; t++) {
        state[t][k] = Math.max(0, state[t][k] + time * rates[t][k]);
      }
    }
  }
}
