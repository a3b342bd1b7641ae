package dev.winnow.example;

import dev.winnow.base.Text;
import dev.winnow.example.HazyClouds.Band;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.regex.Pattern;

/** Writes the sample of the forcing study: known parameters, and noisy zonal means of today. */
final class ForcingTwin {
  /** The true parameters, with the power law of activation. */
  private static final String TRUTH =
      """
      industry_so2=1.2 industry_soot=0.9 industry_organic=1.1 fires=1.3 plankton_dms=0.8
      volcanoes=1 forests=1.4 sea_spray=0.9 deserts=1.2 sulphate_days=4.5 soot_days=6
      salt_days=1 dust_days=3.5 eddies=1.1 swelling=1.4 soot_absorption=10 backscatter=0.22
      nucleation=0.9 particle_size=1.1 updraught=1.2 activation_power=0.5 least_droplets=20
      autoconversion=1.2 rain_power=1.3 entrainment=0.12 cover=0.62 droplet_shape=0.8
      organic_days=6 substeps=3 ocean_albedo=0.07
      """;

  /** The noise in each band's optical depth, droplets and water path, as a share of the value. */
  private static final double NOISE = 0.04;

  /** That of the reflected sunlight, in W/m². */
  private static final double FLUX_NOISE = 1;

  private ForcingTwin() {}

  static Map<String, Double> truth() {
    Map<String, Double> truth = new LinkedHashMap<>();
    Pattern.compile("(\\w+)=(\\S+)")
        .matcher(TRUTH)
        .results()
        .forEach(pair -> truth.put(pair.group(1), Double.valueOf(pair.group(2))));
    return truth;
  }

  static List<Band> bands(double industry) {
    Map<String, Double> truth = truth();
    return HazyClouds.bands(name -> Objects.requireNonNull(truth.get(name)), false, industry);
  }

  static void write(Path folder, Random random) throws IOException {
    List<String> lines =
        new ArrayList<>(List.of("lat,aod,aod_sd,cdnc,cdnc_sd,lwp,lwp_sd,rsut,rsut_sd"));
    for (Band band : bands(1)) {
      lines.add(
          String.join(
              ",",
              Text.exact(Globe.lat(lines.size() - 1)),
              observe(band.aod(), NOISE * band.aod(), random),
              observe(band.droplets(), NOISE * band.droplets(), random),
              observe(band.waterPath(), NOISE * band.waterPath(), random),
              observe(band.reflected(), FLUX_NOISE, random)));
    }
    Samples.save(folder.resolve("zonal.csv"), lines);
    Samples.save(
        folder.resolve("truth.csv"),
        List.of(
            String.join(",", truth().keySet()) + ",activation",
            Samples.row(truth().values().stream().mapToDouble(value -> value).toArray())
                + ",power"));
  }

  private static String observe(double value, double sd, Random random) {
    return Text.rounded(value + sd * random.nextGaussian(), 5) + "," + Text.rounded(sd, 2);
  }
}
