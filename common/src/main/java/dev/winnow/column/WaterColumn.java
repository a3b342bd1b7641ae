package dev.winnow.column;

import dev.winnow.base.InputException;
import dev.winnow.base.Supported;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.lang3.math.NumberUtils;

/**
 * A site simulator that lacks only its source terms (Hemmings et al. 2015, equation 3). It advects,
 * sinks and diffuses the tracers between a closed surface and bottom, and applies the lateral
 * perturbations. The option {@code steps_per_day} sets its time step; the default is 4.
 */
@Supported
public abstract class WaterColumn implements SiteSimulator {
  /** Returns the source terms for one run. */
  protected abstract Sources sources(Map<String, Double> parameters, Physics physics);

  @Override
  public final double[] run(Map<String, Double> parameters, Environment environment) {
    Physics physics = environment.physics();
    Stepper stepper = new Stepper(physics, sources(parameters, physics));
    double perDay = stepsPerDay(physics.options());
    double[][] state =
        Stream.of(environment.initial()).map(double[]::clone).toArray(double[][]::new);
    double[] middles = physics.middles();
    double[] means = new double[physics.steps()];
    for (int step = 0; step < means.length; step++) {
      double length = physics.days()[step + 1] - physics.days()[step];
      int count = (int) Math.ceil(length * perDay - 1e-9);
      for (int s = 0; s < count; s++) {
        Moment now = Moment.of(physics.days()[step] + (s + 0.5) * length / count, middles);
        double before = state[physics.output()][0];
        perturb(state, environment, now, length / count);
        stepper.step(state, now, length / count);
        means[step] += (before + state[physics.output()][0]) / 2 / count;
      }
    }
    return means;
  }

  private static double stepsPerDay(Map<String, String> options) {
    double count = NumberUtils.toDouble(options.getOrDefault("steps_per_day", "4"));
    if (!(count > 0 && count <= 86_400)) {
      throw new InputException(
          "sites.simulator.options.steps_per_day",
          "this is no number of steps.",
          "Give one, such as 4.");
    }
    return count;
  }

  /**
   * The tendency 2√c p is a steady change in √c. A secondary tracer keeps its ratio to its primary.
   */
  private static void perturb(double[][] state, Environment environment, Moment now, double days) {
    int[] primaryOf = environment.physics().primaryOf();
    int primaries = environment.lateral().length;
    for (int p = 0; p < primaries; p++) {
      for (int k = 0; k < state[p].length; k++) {
        double change = days * now.at(environment.lateral()[p], k);
        if (change != 0) {
          double root = Math.max(0, Math.sqrt(state[p][k]) + change);
          for (int t = primaries; t < state.length; t++) {
            state[t][k] *= primaryOf[t] == p && state[p][k] > 0 ? root * root / state[p][k] : 1;
          }
          state[p][k] = root * root;
        }
      }
    }
  }
}
