package dev.winnow.column;

import dev.winnow.base.InputException;
import dev.winnow.base.Supported;
import dev.winnow.base.Text;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A site's levels, time steps and physical forcing, which no parameter changes. Levels count down
 * from the surface. No one changes the arrays.
 *
 * @param faces the depths of the levels' faces, in metres, from 0 to the bottom
 * @param days the edges of the steps, in days from the start
 * @param tracers the primary tracers, and then the secondary ones
 * @param primaryOf for each tracer, the place of the primary one that it follows, or its own
 * @param output the place of the tracer that is wanted
 * @param diffusivity by step, at each face between two levels, in m²/s
 * @param upwelling the water's upward velocity there, in m/s
 * @param forcing each further variable by step, in its file's units: a value for each level, or one
 * @param options the simulator's {@code options} in the study
 */
@Supported
public record Physics(
    String site,
    double lat,
    double lon,
    double[] faces,
    double[] days,
    List<String> tracers,
    int[] primaryOf,
    int output,
    double[][] diffusivity,
    double[][] upwelling,
    Map<String, double[][]> forcing,
    Map<String, String> options) {
  public int levels() {
    return faces.length - 1;
  }

  public int steps() {
    return days.length - 1;
  }

  /** Returns the middle of each step, in days from the start. */
  public double[] middles() {
    return IntStream.range(0, steps())
        .mapToDouble(step -> (days[step] + days[step + 1]) / 2)
        .toArray();
  }

  /** Returns the place of a tracer that the study must have. */
  public int tracer(String name) {
    if (!tracers.contains(name)) {
      throw new InputException(
          "sites.tracers",
          "the site simulator needs the tracer " + name + ".",
          "Add it; the study has " + Text.list(tracers) + ".");
    }
    return tracers.indexOf(name);
  }

  /** Returns a forcing variable that the study must have. */
  public double[][] forcing(String name) {
    double[][] values = forcing.get(name);
    if (values == null) {
      throw new InputException(
          "sites.forcing",
          "the site simulator needs the forcing " + name + ".",
          "Add it, with the variable that holds it.");
    }
    return values;
  }
}
