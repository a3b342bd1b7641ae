package dev.winnow.example;

import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import java.util.List;
import java.util.stream.DoubleStream;

/** The forest example's model as a plain function, for benchmarks of optimisers. */
public final class ForestFluxes {
  /** The ranges of conf/examples/forest.yaml. */
  private static final Space SPACE =
      new Space(
          List.of(
              new Parameter("vcmax", 30, 80, false),
              new Parameter("sla", 0.013, 0.05, false),
              new Parameter("leaf_life", 110, 210, false),
              new Parameter("soil_resistance", 50, 800, true),
              new Parameter("root_depth", 0.2, 2.5, true),
              new Parameter("q10", 1.2, 3, false)),
          List.of());

  private ForestFluxes() {}

  /** Returns a year of daily NEE and latent heat, each in units of its usual error. */
  public static double[] at(double[] unit) {
    double[] p = SPACE.fromUnit(unit);
    return new ForestModel(new ForestModel.Parameters(p[0], p[1], p[2], p[3], p[4], p[5]))
        .run().stream()
            .limit(365)
            .flatMapToDouble(day -> DoubleStream.of(day.nee() / 0.5, day.latentHeat() / 10))
            .toArray();
  }
}
