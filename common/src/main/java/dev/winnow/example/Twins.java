package dev.winnow.example;

import dev.winnow.base.Text;
import dev.winnow.example.ForestModel.Day;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Writes the samples of the forest and cloud studies: known parameters, and noisy observations. */
public final class Twins {
  static final ForestModel.Parameters FOREST =
      new ForestModel.Parameters(50, 0.026, 160, 200, 0.8, 2);
  static final BoundaryLayer.Parameters CLOUDS =
      new BoundaryLayer.Parameters(0.25, 0.7, 0.75, 0.02, 0.06, 0.5, 1.5, 3, 11);

  private static final int OBSERVED_DAYS = 365;

  /** The noise in each cloud metric: about a quarter of the discrepancy that the study allows. */
  private static final Map<String, Double> NOISE =
      Map.of(
          "depth", 6.0,
          "theta", 0.025,
          "humidity", 0.1,
          "cover", 0.01,
          "liquid", 1.0,
          "rain", 0.005,
          "shortwave", 1.0,
          "longwave", 0.25,
          "balance", 0.05);

  private Twins() {}

  /**
   * Writes {@code forest}, {@code clouds}, {@code ocean} and {@code forcing} in the folder that the
   * one argument names.
   */
  public static void main(String[] arguments) throws IOException {
    if (arguments.length != 1) {
      System.err.println("Usage: Twins FOLDER");
      System.exit(2);
    }
    Path forest = Files.createDirectories(Path.of(arguments[0], "forest"));
    Samples.save(forest.resolve("tower.csv"), tower(new Random(2), 0));
    Samples.save(forest.resolve("tower-2006.csv"), tower(new Random(3), 1));
    Samples.save(forest.resolve("truth.csv"), forestTruth());
    Path clouds = Files.createDirectories(Path.of(arguments[0], "clouds"));
    Samples.save(clouds.resolve("targets.csv"), targets(new Random(2)));
    Samples.save(clouds.resolve("truth.csv"), cloudTruth());
    OceanTwin.write(Files.createDirectories(Path.of(arguments[0], "ocean")), new Random(2));
    ForcingTwin.write(Files.createDirectories(Path.of(arguments[0], "forcing")), new Random(2));
  }

  /**
   * Returns a year's daily fluxes with white noise, and its standard deviation; years count from 0.
   */
  static List<String> tower(Random random, int year) {
    int first = year * OBSERVED_DAYS;
    List<Day> days = new ForestModel(FOREST).run().subList(first, first + OBSERVED_DAYS);
    double neeError = noise(days, Day::nee);
    double heatError = noise(days, Day::latentHeat);
    List<String> lines = new ArrayList<>(List.of("site,lat,lon,date,nee,nee_sd,le,le_sd"));
    for (int d = 0; d < days.size(); d++) {
      lines.add(
          Text.format(
              "Twin Oaks,%s,%s,%s,%.3f,%.3f,%.2f,%.2f",
              Weather.LAT,
              Weather.LON,
              Weather.START.plusDays((long) first + d),
              days.get(d).nee() + neeError * random.nextGaussian(),
              neeError,
              days.get(d).latentHeat() + heatError * random.nextGaussian(),
              heatError));
    }
    return lines;
  }

  /** Returns a tenth of a flux's mean size, after Raoult et al. (2024). */
  private static double noise(List<Day> days, ToDoubleFunction<Day> flux) {
    return 0.1 * days.stream().mapToDouble(flux).map(Math::abs).average().orElseThrow();
  }

  private static List<String> targets(Random random) {
    List<String> lines = new ArrayList<>(List.of("metric,site,value,sd"));
    for (ExampleOutput truth :
        Stream.concat(CloudColumn.outputs(CLOUDS).stream(), CloudGlobe.outputs(CLOUDS).stream())
            .toList()) {
      double sd = Objects.requireNonNull(NOISE.get(truth.metric()));
      String value = Text.rounded(truth.value() + sd * random.nextGaussian(), 5);
      lines.add(String.join(",", truth.metric(), truth.site(), value, Text.exact(sd)));
    }
    return lines;
  }

  private static List<String> forestTruth() {
    return List.of(
        "vcmax,sla,leaf_life,soil_resistance,root_depth,q10",
        Samples.row(
            FOREST.vcmax(),
            FOREST.sla(),
            FOREST.leafLife(),
            FOREST.soilResistance(),
            FOREST.rootDepth(),
            FOREST.q10()));
  }

  private static List<String> cloudTruth() {
    return List.of(
        "entrainment,top_mixing,decoupling,spread,plume_spread,threshold,rain_time,evaporation,"
            + "radius",
        Samples.row(
            CLOUDS.entrainment(),
            CLOUDS.topMixing(),
            CLOUDS.decoupling(),
            CLOUDS.spread(),
            CLOUDS.plumeSpread(),
            CLOUDS.threshold(),
            CLOUDS.rainTime(),
            CLOUDS.evaporation(),
            CLOUDS.radius()));
  }
}
