package dev.winnow.study;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import dev.winnow.base.Location;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/**
 * The settings under {@code sites}.
 *
 * @param locations the table of the sites' names and places
 * @param reference the 3-D ensemble, as a wave numbered 0
 * @param simulator the class that simulates a site
 * @param methods those to validate
 */
public record SiteArray(
    Location locations,
    Wave reference,
    SimulatorSpec simulator,
    Fields fields,
    Tuning tuning,
    List<Method> methods) {
  /** The name by which a wave takes the array as its simulator. */
  public static final String NAME = "sites";

  /** A way to quantify the simulator's error. */
  public enum Method {
    DIRECT,
    INDIRECT;

    public String key() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * Where the 3-D output holds each thing.
   *
   * @param tracers the primary ones, and then the secondary
   * @param primaryOf for each tracer, the name of its primary, or its own
   * @param physical the sets of those of {@code east}, {@code north}, {@code up} and {@code
   *     diffusivity} that are given
   * @param spacing the kilometres over which gradients are taken; NaN for the grid's own
   * @param floor the least output, to which lower ones are raised before their logarithm is taken
   */
  public record Fields(
      Map<String, ObservationSet> tracers,
      Map<String, String> primaryOf,
      String output,
      Map<String, ObservationSet> physical,
      Map<String, ObservationSet> forcing,
      double spacing,
      double floor)
      implements Serializable, Keyed {
    public List<String> primaries() {
      return tracers.keySet().stream().filter(name -> name.equals(primaryOf.get(name))).toList();
    }

    public ObservationSet tracer(String name) {
      return Objects.requireNonNull(tracers.get(name));
    }

    @Override
    public String fingerprintKey() {
      return new FingerprintKey(this, "Fields")
          .with("tracers", tracers)
          .with("primaryOf", primaryOf)
          .with("output", output)
          .with("physical", physical)
          .with("forcing", forcing)
          .with("spacing", spacing)
          .with("floor", floor)
          .text();
    }
  }

  /**
   * How the array predicts.
   *
   * @param modes the EOFs that the environment generator keeps
   * @param environments how many it draws for each parameter vector
   * @param inflation the factor on every variance
   */
  public record Tuning(Method method, int modes, int environments, double inflation)
      implements Serializable, Keyed {
    @Override
    public String fingerprintKey() {
      return new FingerprintKey(this, "Tuning")
          .with("method", method)
          .with("modes", modes)
          .with("environments", environments)
          .with("inflation", inflation)
          .text();
    }
  }
}
