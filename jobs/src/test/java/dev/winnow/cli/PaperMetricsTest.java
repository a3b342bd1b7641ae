package dev.winnow.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.fixture.Fixtures;
import dev.winnow.fixture.Sketch;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The papers' metrics, on fields simple enough to work out by hand. */
class PaperMetricsTest {
  private static final int MEMBERS = 3;

  @TempDir Path folder;

  private Project study(String observations, String... metrics) {
    Fixtures.write(folder.resolve("design.csv"), "member,k", "1,1", "2,2", "3,3");
    return Toy.study(
        folder,
        "parameters: {k: {min: 0, max: 4}}",
        observations,
        "metrics: {" + String.join(", ", metrics) + "}",
        "waves: [{design: design.csv, output: 'runs/{member}.nc'}]");
  }

  private Sketch member(int k) throws Exception {
    return new Sketch(folder.resolve("runs/" + k + ".nc"));
  }

  private static void check(List<Outcome.Row> rows, String column, Map<String, Double> expected) {
    expected.forEach(
        (id, value) ->
            assertThat(rows)
                .filteredOn(row -> id.equals((row.text("metric") + " " + row.text("part")).strip()))
                .as(id)
                .singleElement()
                .satisfies(row -> assertThat(row.number(column)).isCloseTo(value, within(1e-6))));
  }

  private static List<Outcome.Row> second(Project project) {
    return project.export("metrics").stream().filter(r -> r.text("member").equals("2")).toList();
  }

  /** Rises by 1 a day to 200 on day 200 of each year, and then falls. */
  private static double cycle(int day) {
    return 200 - Math.abs(day % 365 - 199);
  }

  /** Member k is k cycles. The tower sees one, with 6 more in its second year and an error of 2. */
  private Project tower(String... metrics) throws Exception {
    for (int k = 1; k <= MEMBERS; k++) {
      int scale = k;
      member(k)
          .intervals(IntStream.rangeClosed(0, 730).asDoubleStream().toArray())
          .axis("lat", "degrees_north", 0, 32)
          .axis("lon", "degrees_east", 0, 32)
          .variable("v", "time lat lon", at -> scale * cycle(at[0]))
          .write();
    }
    List<String> lines = new ArrayList<>(List.of("site,lat,lon,time,v,sd"));
    for (int day = 729; day >= 0; day--) {
      double value = cycle(day) + (day < 365 ? 0 : 6);
      lines.add("Fon,16,8," + LocalDate.ofEpochDay(day) + "T12:00," + value + ",2");
    }
    Fixtures.write(folder.resolve("obs.csv"), lines.toArray(String[]::new));
    return study("observations: {t: {path: obs.csv, value: v, columns: {error: sd}}}", metrics);
  }

  @Test
  void raoultsSeasonalCycle() throws Exception {
    Project project =
        tower(
            "high: {of: t, smooth: 5 days, by: site, reduce: max}",
            "low: {of: t, smooth: 5 days, reduce: min}",
            "rmsd: {of: t, where: {time: 1970-01}, reduce: rmsd}",
            "winter: {of: t, where: {months: DJF}, by: season, min_records: 90}",
            "april: {of: t, where: {months: april}, interannual: records}",
            "m: {of: t, by: month_of_year}",
            "spring: {derive: 'm[04] - m[02]', error: 1}",
            "autumn: {derive: 'm[09] - m[08]', error: 1}");
    assertThat(project.run("reduce").err()).contains("min_records drops 2 outputs");
    // December falls from 65 to 35, and January and February rise from 1 to 59.
    check(
        second(project),
        "value",
        Map.of(
            "high", 2 * (200 - 6 / 5.0),
            "low", 2 * 2.0,
            "rmsd", Math.sqrt(32 * 63 / 6.0),
            "winter 1971-DJF", 2 * (31 * 50 + 59 * 30) / 90.0,
            "spring", 2 * (105.5 - 45.5),
            "autumn", 2 * (141.5 - 172)));
    check(project.export("targets"), "sd", Map.of("april", Math.sqrt(18 + 4 / 60.0), "rmsd", 2.0));
  }

  @Test
  void bilionisSmoothedPeaksAndSlopes() throws Exception {
    Project project =
        tower(
            "peak: {of: t, smooth: 30 days, by: year, reduce: max}",
            "day: {of: t, smooth: 30 days, by: year, reduce: time_of_max}",
            "growth: {of: t, smooth: 30d, where: {time: [1970-06-09, 1970-06-29]}, reduce: slope}",
            "upper: {of: t, where: {time: 1970-01}, reduce: {quantile: 0.95}}",
            "spread: {of: t, where: {time: 1970-01}, reduce: sd}",
            "bias: {of: t, where: {time: 1970-01}, reduce: bias}",
            "log: {of: t, where: {time: 1970-04-10}, transform: log(value)}");
    project.run("reduce");
    check(
        second(project),
        "value",
        Map.of(
            "peak 1970",
            2 * (200 - 7.5),
            "day 1971",
            200.5,
            "growth",
            2.0,
            "upper",
            2 * 29.5,
            "spread",
            2 * Math.sqrt((31 * 31 - 1) / 12.0),
            "bias",
            16.0));
    check(
        project.export("targets"),
        "sd",
        Map.of("peak 1971", 2 * Math.sqrt(29.5) / 30, "bias", 2 / Math.sqrt(31), "log", 0.02));
    project.refuses(List.of("reduce", "--set", "metrics.log.weight=cos(lat)"), "cosd(lat)");
  }

  /**
   * Day n of the year, at noon, has the value k n. So member 2's sum n (n + 1) reaches 5,000 on day
   * 71, and the first year's observed n (n + 1) / 2 on day 100.
   */
  @Test
  void bilionisWindowEndsAtEachMembersOwnDegreeDays() throws Exception {
    Project project =
        tower(
            "before: {of: t, by: [site, year], window: {end: ripe, length: 20 days}}",
            "between: {of: t, by: year, window: {start: warm, end: ripe}, reduce: rmsd}",
            "ripe: {of: t, by: year, reduce: {time_of_sum: 5000}}",
            "warm: {of: t, by: year, reduce: {time_of_reaching: 100}}",
            "never: {of: t, reduce: {time_of_reaching: 450}}");
    assertThat(project.run("reduce").err()).contains("the level is never reached");

    double squares = IntStream.rangeClosed(50, 71).map(n -> n * n).average().orElseThrow();
    check(
        second(project),
        "value",
        Map.of(
            "ripe 1971",
            71.5,
            "warm 1970",
            50.5,
            "before 1971",
            2 * 61.0,
            "between 1970",
            Math.sqrt(squares)));
    check(project.export("targets"), "value", Map.of("before 1970", 90.0));
    check(project.export("targets"), "sd", Map.of("before 1970", 2 / Math.sqrt(21)));
    project.refuses(
        List.of("reduce", "--set", "metrics.ripe.reduce=mean"), "ripe, which gives no day");
    project.refuses(List.of("reduce", "--set", "metrics.ripe.by=month"), "grouped in another way");
  }

  /** The layers' edges are at 0, 200, 500, 900 and 1300 m. */
  @Test
  void hourdinsLayerMeansAndCloudHeights() throws Exception {
    for (int k = 1; k <= MEMBERS; k++) {
      double[] cloud = {0, k, 1, 0};
      member(k)
          .axis("z", "m", 100, 300, 700, 1100)
          .with("standard_name", "height")
          .with("positive", "up")
          .axis("lat", "degrees_north", 36)
          .axis("lon", "degrees_east", 262)
          .variable("c", "z lat lon", at -> cloud[at[0]])
          .write();
    }
    Project project =
        study(
            "",
            "layer: {variable: c, where: {height: [400, 650]}, weight: thickness}",
            "mean: {variable: c, transform: height, weight: value * thickness}",
            "top: {variable: c, transform: height, weight: value^4 * thickness}",
            "profile: {variable: c, by: level}");
    project.run("reduce");
    check(
        second(project),
        "value",
        Map.of(
            "layer", (2 * 100 + 150) / 250.0,
            "mean", (300 * 600 + 700 * 400) / 1000.0,
            "top", (300 * 4800 + 700 * 400) / 5200.0,
            "profile 300m", 2.0));
  }

  /** The cells have equal areas, and the mask is positive around 180 and 270 east. */
  @Test
  void hourdinsMaskedMeansAndDifferences() throws Exception {
    for (int k = 1; k <= MEMBERS; k++) {
      int scale = k;
      member(k)
          .axis("lat", "degrees_north", -10, 10)
          .axis("lon", "degrees_east", 0, 90, 180, 270)
          .variable("cre", "lat lon", at -> scale * (1 << at[1]))
          .write();
    }
    new Sketch(folder.resolve("omega.nc"))
        .axis("lat", "degrees_north", -30, 0, 30)
        .axis("lon", "degrees_east", -160, -100, -40, 20, 80, 140)
        .variable("wap", "lat lon", at -> at[1] < 2 ? 1 : -1)
        .write();
    Project project =
        study(
            "",
            "down: {variable: cre, where: {mask: {path: omega.nc, variable: wap, above: 0}}}",
            "up: {variable: cre, where: {mask: {path: omega.nc, condition: wap < 0}}}",
            "contrast: {derive: down - up, target: 9, error: 1}",
            "box: {variable: cre, by: region, regions: {all: {}, sea: {lon: [80, -170]}}}");
    project.run("reduce");
    check(
        second(project),
        "value",
        Map.of("down", 12.0, "up", 3.0, "contrast", 9.0, "box all", 7.5, "box sea", 6.0));
  }
}
