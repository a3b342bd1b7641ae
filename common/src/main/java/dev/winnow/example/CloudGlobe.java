package dev.winnow.example;

import dev.winnow.base.Supported;
import dev.winnow.example.BoundaryLayer.Clouds;
import dev.winnow.example.BoundaryLayer.Parameters;
import dev.winnow.example.BoundaryLayer.Setting;
import dev.winnow.simulator.Run;
import dev.winnow.simulator.Simulator;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Runs the cloud model in each 5° band of an ocean planet whose hemispheres are alike, and gives
 * eleven outputs of radiation at the top of the atmosphere, in W/m². The sea's temperature and the
 * circulation are prescribed, and there are no high clouds.
 */
@Supported
public final class CloudGlobe implements Simulator {
  private static final int BAND_DEGREES = 5;
  private static final int HOURS = 120;
  private static final List<Zone> ZONES =
      List.of(
          new Zone("tropics", 0, 15),
          new Zone("subtropics", 15, 30),
          new Zone("midlatitudes", 30, 45),
          new Zone("storm_track", 45, 60),
          new Zone("polar", 60, 90));

  private record Zone(String name, double from, double to) {}

  /** The clear sky's net downward flux, and what clouds add to it by each kind of radiation. */
  private record Band(double lat, double clear, double shortwave, double longwave) {}

  @Override
  public void run(Run run) {
    outputs(CloudColumn.parameters(run)).forEach(output -> output.giveTo(run));
  }

  static List<ExampleOutput> outputs(Parameters parameters) {
    List<Band> bands =
        IntStream.range(0, 90 / BAND_DEGREES)
            .mapToObj(band -> band(parameters, (band + 0.5) * BAND_DEGREES))
            .toList();
    List<ExampleOutput> outputs = new ArrayList<>();
    for (Zone zone : ZONES) {
      List<Band> inside =
          bands.stream()
              .filter(band -> band.lat() > zone.from() && band.lat() < zone.to())
              .toList();
      outputs.add(new ExampleOutput("shortwave", zone.name(), mean(inside, Band::shortwave)));
      outputs.add(new ExampleOutput("longwave", zone.name(), mean(inside, Band::longwave)));
    }
    double balance = mean(bands, band -> band.clear() + band.shortwave() + band.longwave());
    outputs.add(new ExampleOutput("balance", "globe", balance));
    return outputs;
  }

  private static Band band(Parameters parameters, double lat) {
    double sine = StrictMath.sin(Math.toRadians(lat));
    double sea = 28 - 30 * sine * sine;
    double sinking = StrictMath.exp(-(lat - 28) * (lat - 28) / 200);
    Setting setting =
        new Setting(
            sea, 0, 1, 6 + 4 * sine, (2.5 + 2 * sinking) * 1e-6, 3 * sine + 3 * sinking, 0.35);
    BoundaryLayer layer = new BoundaryLayer(parameters, setting).advance(HOURS);
    Clouds clouds = layer.clouds();
    // The annual mean sunlight, and outgoing radiation as a line in temperature, are those of
    // energy-balance models.
    double sunlight = 340 * (1 - 0.48 * (1.5 * sine * sine - 0.5));
    double clearAlbedo = 0.14 + 0.2 * sine * sine * sine * sine;
    double absorbed = sunlight * (1 - clearAlbedo);
    // The air and vapour above the clouds take up a quarter of the light that they would reflect.
    double shortwave = -0.75 * absorbed * albedo(clouds, parameters.radius());
    double longwave = 2 * 0.0065 * layer.depth() * BoundaryLayer.emissivity(clouds);
    return new Band(lat, absorbed - (210 + 2 * sea), shortwave, longwave);
  }

  /** Returns the clouds' albedo over the whole sky, by the two-stream form τ / (τ + 7.7). */
  static double albedo(Clouds clouds, double radius) {
    // τ = 3 path / (2 ρ r), with the radius in µm.
    double opticalDepth = clouds.cover() > 0 ? 1500 * clouds.path() / clouds.cover() / radius : 0;
    return clouds.cover() * opticalDepth / (opticalDepth + 7.7);
  }

  private static double mean(List<Band> bands, ToDoubleFunction<Band> flux) {
    double sum = 0;
    double area = 0;
    for (Band band : bands) {
      double weight = StrictMath.cos(Math.toRadians(band.lat()));
      sum += weight * flux.applyAsDouble(band);
      area += weight;
    }
    return sum / area;
  }
}
