package dev.winnow.rare;

import dev.winnow.emulator.Emulator;
import dev.winnow.emulator.EmulatorState;
import dev.winnow.emulator.Ensembles;
import dev.winnow.emulator.Estimate;
import dev.winnow.match.Criterion;
import dev.winnow.match.Rule;
import dev.winnow.match.Screen;
import dev.winnow.match.WaveCriteria;
import dev.winnow.numeric.Block;
import dev.winnow.space.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;

/**
 * A synthetic NROY space whose volume is known in closed form.
 *
 * @param part which of its parts a point is in
 * @param shares each part's true share of the volume
 */
record Shape(
    Space space,
    List<WaveCriteria> waves,
    double volume,
    ToIntFunction<double[]> part,
    double... shares) {
  /** An emulator with no error. */
  private record Exact(ToDoubleFunction<double[]> function) implements Emulator {
    @Override
    public void estimate(double[] points, Estimate estimate) {
      double[] point = new double[points.length / Block.LANES];
      for (int lane = 0; lane < Block.LANES; lane++) {
        for (int p = 0; p < point.length; p++) {
          point[p] = points[p * Block.LANES + lane];
        }
        estimate.mean()[lane] = function.applyAsDouble(point);
      }
      Arrays.fill(estimate.leastVariance(), 0);
      Arrays.fill(estimate.mostVariance(), 0);
    }

    @Override
    public EmulatorState state() {
      return new EmulatorState("exact", Map.of());
    }
  }

  /** What a simulation gave; an empty region has a fraction of 0. */
  record Found(double fraction, double sd, Screen.Sample sample, List<String> warnings) {}

  /** Returns an output that is plausible, at a cutoff of 3, where the function is within ±1. */
  static Criterion within(ToDoubleFunction<double[]> function) {
    return new Criterion(new Exact(x -> 3 * function.applyAsDouble(x)), 0, 1);
  }

  static WaveCriteria wave(Criterion... outputs) {
    return new WaveCriteria(List.of(outputs), new Rule(3, 0));
  }

  static Shape of(int size, double volume, WaveCriteria... waves) {
    return new Shape(Ensembles.cube(size), List.of(waves), volume, x -> 0, 1);
  }

  /** Returns the radius of a ball, whose volume is π^(d/2) r^d / Γ(d/2 + 1). */
  static double radius(int size, double volume) {
    return Math.pow(volume * Gamma.gamma(size / 2.0 + 1), 1.0 / size) / Math.sqrt(Math.PI);
  }

  static double distance(double[] x, double centre) {
    double sum = 0;
    for (double value : x) {
      sum += (value - centre) * (value - centre);
    }
    return Math.sqrt(sum);
  }

  /**
   * An ellipsoid with axes of 3 to 2 and 2 to 3 times a ball's, bent along a hyperbola in every
   * pair of parameters. A shear keeps the volume. Its parts are the two sides of the first
   * parameter.
   */
  static Shape banana(int size, double volume) {
    double r = radius(size, volume);
    Criterion output =
        within(
            x -> {
              double sum = size % 2 == 0 ? 0 : Math.pow((x[size - 1] - 0.5) / r, 2);
              for (int p = 0; p + 1 < size; p += 2) {
                double along = (x[p] - 0.5) / (1.5 * r);
                double across =
                    (x[p + 1] - 0.25 - 0.5 * (Math.sqrt(1 + 4 * along * along) - 1)) * 1.5 / r;
                sum += along * along + across * across;
              }
              return Math.sqrt(sum);
            });
    return new Shape(
        Ensembles.cube(size), List.of(wave(output)), volume, x -> x[0] < 0.5 ? 0 : 1, 0.5, 0.5);
  }

  /**
   * A thin curved sheet: each of some outputs ties one parameter to a curved function of two free
   * ones, to within a width w, so the volume is w to the power of the outputs. The free ones are
   * uniform.
   */
  static Shape sheet(int size, int outputs, double volume) {
    double half = Math.pow(volume, 1.0 / outputs) / 2;
    Criterion[] ties = new Criterion[outputs];
    for (int k = 0; k < outputs; k++) {
      int own = size - 1 - k;
      int first = k;
      ties[k] =
          within(
              x -> {
                double a = x[first] - 0.5;
                double b = x[first + 1] - 0.5;
                return (x[own]
                        - 0.35
                        - 0.4 * a * Math.sin(2.5 * a + 1.5 * b)
                        - 0.1 * Math.exp(2 * b))
                    / half;
              });
    }
    return new Shape(
        Ensembles.cube(size), List.of(wave(ties)), volume, x -> x[1] < 0.2 ? 0 : 1, 0.2, 0.8);
  }

  /** Three disjoint ellipsoids, each stretched another way, with 70%, 25% and 5% of the volume. */
  static Shape pieces(int size, double volume) {
    double[] shares = {0.7, 0.25, 0.05};
    double[][] centres = new double[3][size];
    double[][] axes = new double[3][size];
    for (int k = 0; k < 3; k++) {
      double r = radius(size, volume * shares[k]);
      for (int p = 0; p < size; p++) {
        centres[k][p] = (p + k) % 3 == 0 ? 0.62 : 0.38;
        // Pairs of axes are stretched and squeezed alike, by turns that differ with the piece.
        boolean longer = (p + (k == 2 ? p / 2 : k)) % 2 == 0;
        axes[k][p] = p == size - 1 && size % 2 == 1 ? r : r * (longer ? 1.25 : 0.8);
      }
    }
    ToIntFunction<double[]> piece =
        x ->
            IntStream.range(0, 3)
                .filter(k -> reach(x, centres[k], axes[k]) <= 1)
                .reduce((a, b) -> -1)
                .orElseThrow();
    Criterion output =
        within(
            x ->
                Math.min(
                    reach(x, centres[0], axes[0]),
                    Math.min(reach(x, centres[1], axes[1]), reach(x, centres[2], axes[2]))));
    return new Shape(Ensembles.cube(size), List.of(wave(output)), volume, piece, shares);
  }

  private static double reach(double[] x, double[] centre, double[] axes) {
    double sum = 0;
    for (int p = 0; p < x.length; p++) {
      double scaled = (x[p] - centre[p]) / axes[p];
      sum += scaled * scaled;
    }
    return Math.sqrt(sum);
  }

  /** Returns the simulation of the first few waves. */
  SubsetSimulation simulation(long seed, int count) {
    List<WaveCriteria> some = waves.subList(0, count);
    return new SubsetSimulation(
        SubsetWorkers.serial(new Screen(space, seed, some, 1)),
        space,
        seed,
        some.stream()
            .map(wave -> new SubsetSimulation.Wave(wave.rule().cutoff(), wave.criteria().size()))
            .toList());
  }

  Found find(long seed) {
    SubsetSimulation simulation = simulation(seed, waves.size());
    List<String> warnings = new ArrayList<>();
    return simulation
        .run(simulation.start(0), warnings::add)
        .map(end -> new Found(end.fraction(), end.sd(), simulation.sample(end, 10_000), warnings))
        .orElse(new Found(0, 0, new Screen.Sample(new double[0][], new double[0]), warnings));
  }

  /** Returns each part's share of some points. */
  double[] sharesOf(double[][] points) {
    double[] found = new double[shares.length];
    Arrays.stream(points).forEach(x -> found[part.applyAsInt(x)] += 1.0 / points.length);
    return found;
  }
}
