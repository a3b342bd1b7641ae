package dev.winnow.example;

import dev.winnow.base.Supported;
import dev.winnow.simulator.Run;
import dev.winnow.simulator.Simulator;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Annual zonal means of aerosol, low cloud and reflected sunlight, with the emissions of the
 * present day and of 1850. The weather is the same in both, so their difference is the aerosol's
 * forcing. The formulas have the usual shapes, but their constants are only of a plausible size.
 */
@Supported
public final class HazyClouds implements Simulator {
  /** One band of latitude: optical depth, droplets per cm³, water path in g/m², and W/m². */
  record Band(double aod, double droplets, double waterPath, double reflected) {}

  /** Each kind's column burden, in mg/m². */
  private record Burdens(double sulphate, double soot, double organic, double salt, double dust) {}

  @Override
  public void run(Run run) throws IOException {
    boolean saturating = run.choice("activation").equals("saturating");
    write(run.folder().resolve("pd.nc"), 2010, bands(run::parameter, saturating, 1));
    write(run.folder().resolve("pi.nc"), 1850, bands(run::parameter, saturating, 0));
  }

  /** Returns the bands from south to north, with so many times today's industry. */
  static List<Band> bands(
      ToDoubleFunction<String> parameters, boolean saturating, double industry) {
    return IntStream.range(0, Globe.ROWS)
        .mapToObj(row -> new Latitude(parameters, Globe.lat(row)).band(saturating, industry))
        .toList();
  }

  /** The air over one latitude. */
  private record Latitude(ToDoubleFunction<String> parameters, double lat) {
    double of(String name) {
      return parameters.applyAsDouble(name);
    }

    /**
     * Returns what a source of strength 1 leaves here. Longer lives and stronger eddies spread it.
     */
    double plume(double source, double width, double days) {
      double spread = Math.sqrt(width * width + 20 * of("eddies") * days);
      return days * Globe.bell(lat - source, spread) * width / spread;
    }

    Burdens burdens(double industry) {
      double sulphur = of("sulphate_days");
      double soot = of("soot_days");
      double organic = of("organic_days");
      double fires = of("fires") * (0.6 + 0.4 * industry);
      return new Burdens(
          1.6 * industry * of("industry_so2") * plume(38, 12, sulphur)
              + 0.35 * of("plankton_dms") * (plume(-50, 15, sulphur) + 0.5 * plume(25, 35, sulphur))
              + 0.15 * of("volcanoes") * plume(0, 30, sulphur),
          0.08 * industry * of("industry_soot") * plume(32, 12, soot)
              + 0.06 * fires * plume(-3, 10, soot),
          0.25 * industry * of("industry_organic") * plume(32, 12, organic)
              + (0.5 * fires + 0.3 * of("forests")) * plume(-3, 12, organic),
          30
              * of("sea_spray")
              * (plume(-52, 14, of("salt_days")) + 0.6 * plume(20, 45, of("salt_days"))),
          25 * of("deserts") * plume(20, 8, of("dust_days")));
    }

    Band band(boolean saturating, double industry) {
      Burdens air = burdens(industry);
      double scattering =
          1e-3
              * (of("swelling") * (5 * air.sulphate() + 3 * air.organic() + 1.5 * air.salt())
                  + 0.7 * air.dust());
      double absorbing = 1e-3 * of("soot_absorption") * air.soot();
      double nuclei =
          (40 * of("nucleation") * air.sulphate() + 20 * air.organic() + 1.5 * air.salt())
              / of("particle_size");
      double activated =
          saturating
              ? 330 * nuclei / (nuclei + 220 / of("updraught"))
              : 100 * StrictMath.pow(nuclei * of("updraught") / 100, of("activation_power"));
      double droplets = of("least_droplets") + activated;
      double path = waterPath(droplets);
      double cover = of("cover") * (0.8 + 0.4 * Globe.bell(Math.abs(lat) - 55, 18));
      // The optical depth grows as droplets^⅓ × path^⅚.
      double depth =
          0.055 * StrictMath.cbrt(droplets * of("droplet_shape")) * StrictMath.pow(path, 5.0 / 6);
      double cloud = depth / (depth + 7.7);
      double sine = Globe.cos(90 - lat);
      double ground = of("ocean_albedo") + 0.45 * StrictMath.pow(sine, 8);
      double clear =
          0.06
              + ground
              + (1 - ground) * (1 - ground) * of("backscatter") * scattering
              - (0.3 + 4 * ground) * absorbing;
      double sunlight = 340 * (1 - 0.48 * (1.5 * sine * sine - 0.5));
      return new Band(
          scattering + absorbing,
          droplets,
          path,
          sunlight * (clear + 0.75 * cover * cloud * (1 - clear)));
    }

    /** More droplets rain less but evaporate faster. Shorter steps let more rain form. */
    double waterPath(double droplets) {
      double rain = of("autoconversion") * (1.3 - 0.6 / (1 + of("substeps")));
      return (70 + 50 * Globe.bell(Math.abs(lat) - 52, 16))
          * StrictMath.pow(rain, -0.3)
          * StrictMath.pow(droplets / 100, 0.12 * of("rain_power") - of("entrainment"));
    }
  }

  private static void write(Path path, int year, List<Band> bands) throws IOException {
    MemberWriter.write(
        path,
        (Consumer<MemberWriter>)
            file -> {
              file.time(LocalDate.of(year, 1, 1), 1, edge -> 365 * edge);
              file.coordinate(
                  "lat", "latitude", "degrees_north", Globe.ROWS, edge -> Globe.lat(edge - 0.5));
              String on = "time lat";
              file.field(
                  "aod", "aerosol optical depth", "1", on, bands.stream().mapToDouble(Band::aod));
              file.field(
                  "cdnc",
                  "cloud droplet number",
                  "cm-3",
                  on,
                  bands.stream().mapToDouble(Band::droplets));
              file.field(
                  "lwp",
                  "liquid water path",
                  "g m-2",
                  on,
                  bands.stream().mapToDouble(Band::waterPath));
              file.field(
                  "rsut",
                  "reflected sunlight",
                  "W m-2",
                  on,
                  bands.stream().mapToDouble(Band::reflected));
            });
  }
}
