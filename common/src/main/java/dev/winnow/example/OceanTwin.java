package dev.winnow.example;

import dev.winnow.base.Text;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Writes the ocean example's samples: its sites, true parameters and noisy surface chlorophyll. */
final class OceanTwin {
  static final List<String> NAMES =
      List.of(
          "growth",
          "light_slope",
          "half_saturation",
          "mortality",
          "grazing",
          "predation",
          "half_grazing",
          "sinking");

  private static final double[] TRUTH = {0.75, 0.035, 0.55, 0.06, 1.1, 0.22, 0.7, 3.5};
  private static final int SITES = 12;
  private static final int COLUMN = 1;

  /** The sd of the noise in the natural logarithm of each record. */
  private static final double NOISE = 0.1;

  private OceanTwin() {}

  static void write(Path folder, Random random) throws IOException {
    Map<String, Double> parameters = new LinkedHashMap<>();
    NAMES.forEach(name -> parameters.put(name, TRUTH[parameters.size()]));
    double[][][][][] means = Basin.means(new Ocean(Basin.DEFAULT_FLOW), parameters);
    List<String> sites = new ArrayList<>(List.of("site,lat,lon"));
    List<String> records = new ArrayList<>(List.of("site,lat,lon,time,chlorophyll"));
    for (int s = 0; s < SITES; s++) {
      int row = 2 * s + 1;
      String site =
          Text.format("%.0fN,%.0f,%.0f", Ocean.lat(row), Ocean.lat(row), Ocean.lon(COLUMN));
      sites.add(site);
      for (int step = 1; step < Basin.STEPS; step++) {
        LocalDate day =
            LocalDate.of(2001, 1, 3).plusDays((long) Basin.STEP_DAYS * (Basin.FIRST_STEP + step));
        double value =
            means[step][row][COLUMN][4][0] * StrictMath.exp(NOISE * random.nextGaussian());
        records.add(site + "," + day + "," + Text.rounded(value, 4));
      }
    }
    Samples.save(folder.resolve("sites.csv"), sites);
    Samples.save(folder.resolve("chlorophyll.csv"), records);
    Samples.save(folder.resolve("truth.csv"), List.of(String.join(",", NAMES), Samples.row(TRUTH)));
  }
}
