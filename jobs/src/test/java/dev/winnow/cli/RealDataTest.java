package dev.winnow.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.cli.Outcome.Row;
import dev.winnow.fixture.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whole studies of other people's ensembles, in a JVM with a 2 GB heap. */
class RealDataTest {
  @TempDir Path folder;

  /** The four waves of Raoult et al. (2024), against the fractions published with their data. */
  @Test
  void orchidee() throws IOException {
    Project project = new Project(Fixtures.shared("data/orchidee/study.yaml"), folder);
    project.run("run");
    double[] published = {6.38e-4, 1.65e-4, 1.25e-4, 9.54e-5};
    for (int wave = 1; wave <= 4; wave++) {
      double fraction = project.wave(wave).get("fraction").asDouble();
      System.out.printf("ORCHIDEE wave %d: NROY fraction %.2e%n", wave, fraction);
      assertThat(fraction / published[wave - 1]).isBetween(0.5, 2.0);
    }

    Map<String, Row> targets =
        project.export("targets").stream()
            .collect(Collectors.toMap(row -> row.text("metric"), row -> row));
    int covered = 0;
    Map<String, Boolean> good = new HashMap<>();
    Map<String, Boolean> kept = new HashMap<>();
    for (int wave = 2; wave <= 4; wave++) {
      Path design = Fixtures.shared("data/orchidee/WAVE" + wave + "/Data4Emulatore.csv");
      List<Row> runs = Outcome.parse(Files.readString(design));
      for (Row row : project.run("predict", design, "--wave", 1).rows()) {
        double value = runs.get((int) row.number("point") - 1).number(row.text("metric"));
        Row target = targets.get(row.text("metric"));
        String run = wave + "." + row.text("point");
        covered += Math.abs(value - row.number("mean")) <= 1.96 * row.number("sd") ? 1 : 0;
        good.merge(
            run,
            Math.abs(value - target.number("value")) <= 3 * target.number("sd"),
            Boolean::logicalAnd);
        kept.merge(run, row.number("implausibility") <= 3, Boolean::logicalAnd);
      }
    }
    good.values().removeIf(isGood -> !isGood);
    long goodKept = good.keySet().stream().filter(kept::get).count();
    System.out.printf(
        "ORCHIDEE later runs: coverage %.3f, good runs kept %d%n", covered / 1620.0, goodKept);
    assertThat(good).hasSize(88);
    assertThat(covered / 1620.0).isGreaterThanOrEqualTo(0.9);
    assertThat(goodKept).isGreaterThanOrEqualTo(84);
  }

  /** The E3SM ensemble of Yarger et al. (2024), from its files as published, against NumPy. */
  @Test
  @Tag("slow")
  void e3sm() throws IOException {
    Project project = new Project(Fixtures.shared("data/e3sm/study.yaml"), folder);
    project.run("run");
    assertThat(project.wave(1).get("members").asInt()).isEqualTo(250);
    assertThat(project.wave(1).at("/records/rh_son_rmsd/used").asInt()).isEqualTo(877);
    Map<String, Double> first =
        project.export("metrics").stream()
            .filter(row -> row.text("member").equals("1") && row.text("metric").endsWith("rmsd"))
            .collect(Collectors.toMap(row -> row.text("metric"), row -> row.number("value")));
    assertThat(
            Stream.of("t_djf_rmsd", "u_jja_rmsd", "rh_son_rmsd").mapToDouble(first::get).toArray())
        .containsExactly(new double[] {3.18147, 3.45346, 8.41875}, within(1e-5));
    assertThat(
            project.export("modes").stream()
                .limit(3)
                .mapToDouble(row -> row.number("variance_fraction"))
                .toArray())
        .containsExactly(new double[] {0.378910, 0.232506, 0.085570}, within(1e-6));
    assertThat(folder.resolve("report.html")).content().contains("latitude-pressure");
  }

  /** The guide's own study gives the scores that it tabulates, and the median that it reports. */
  @Test
  @Tag("slow")
  void theGuideToAGlobalModel() throws IOException {
    for (String part : List.of("members", "obs")) {
      Files.createSymbolicLink(
          folder.resolve(part), Fixtures.shared("data/e3sm/" + part).toAbsolutePath());
    }
    String guide = Files.readString(Fixtures.project("docs/guides/global-model.md"));
    Project project = Toy.study(folder, guide.split("```(yaml)?", -1)[1]);
    project.run("calibrate");

    assertThat(project.export("targets").stream().mapToDouble(row -> row.number("value")).toArray())
        .containsExactly(new double[] {3.0, 2.1, 0.5, -3.2}, within(0.05));
    assertThat(project.export("marginals").get(9).number("median"))
        .isCloseTo(-4.3e-4, within(4e-5));
  }

  /** The PISM ensemble of Aschwanden and Brinkerhoff (2022), against NumPy and scikit-learn. */
  @Test
  @Tag("slow")
  void greenland() throws IOException {
    Project project =
        new Project(Fixtures.shared("data/greenland/study.yaml"), folder.resolve("all"));
    project.run("run");
    assertThat(project.wave(1).get("members").asInt()).isEqualTo(482);
    assertThat(dropped(project, "no file")).isEqualTo("17 337 338 379");
    assertThat(dropped(project, "valid.max"))
        .isEqualTo("10 16 18 34 130 136 163 269 297 316 331 332 335 373");
    assertThat(project.wave(1).at("/records/flow/used").asInt()).isEqualTo(19_753);
    assertThat(project.wave(1).at("/records/flow/left_out/masked").asInt())
        .isEqualTo(26_237 - 19_753);
    assertThat(
            project.export("modes").stream()
                .mapToDouble(row -> row.number("variance_fraction"))
                .toArray())
        .containsExactly(new double[] {0.562116, 0.268224, 0.053007}, within(1e-6));
    assertThat(
            project.export("targets").stream()
                .mapToDouble(row -> Math.abs(row.number("value")))
                .toArray())
        .containsExactly(new double[] {7.70126, 5.73683, 11.66077}, within(1e-5));
    assertThat(project.export("nroy"))
        .hasSize(10_000)
        .allMatch(row -> row.number("implausibility") <= 3);
    double[] scores = heldOutScores(project);
    System.out.printf("Greenland held-out R2: %.3f, %.3f, %.3f%n", scores[0], scores[1], scores[2]);
    assertThat(scores).containsExactly(new double[] {0.995, 0.988, 0.986}, within(0.01));
  }

  private static String dropped(Project project, String reason) throws IOException {
    return project
        .wave(1)
        .get("dropped")
        .valueStream()
        .filter(member -> member.get("reason").asText().contains(reason))
        .map(member -> member.get("member").asText())
        .collect(Collectors.joining(" "));
  }

  /** Trains on the EOF scores of the ids below 400, and returns R² on the rest. */
  private double[] heldOutScores(Project whole) throws IOException {
    Path design = Fixtures.shared("data/greenland/velocity_calibration_samples_50.csv");
    Path early =
        Files.write(folder.resolve("early.csv"), Files.readAllLines(design).subList(0, 401));
    Path scores =
        Files.writeString(folder.resolve("scores.csv"), whole.run("export", "metrics").out());
    Map<String, Double> predicted = new HashMap<>();
    new Project(whole.study(), folder.resolve("early"))
        .run(
            "predict",
            design,
            "--set",
            "waves=[{design: '" + early + "', results: '" + scores + "'}]")
        .rows()
        .forEach(
            row ->
                predicted.put(
                    (int) row.number("point") - 1 + row.text("part"), row.number("mean")));
    double[] r2 = new double[3];
    for (int mode = 0; mode < r2.length; mode++) {
      List<Row> later = new ArrayList<>(whole.export("metrics"));
      String part = "eof" + (mode + 1);
      later.removeIf(row -> row.number("member") < 400 || !row.text("part").equals(part));
      double mean = later.stream().mapToDouble(row -> row.number("value")).average().orElseThrow();
      r2[mode] =
          1
              - later.stream()
                      .mapToDouble(
                          row ->
                              Math.pow(
                                  row.number("value") - predicted.get(row.text("member") + part),
                                  2))
                      .sum()
                  / later.stream()
                      .mapToDouble(row -> Math.pow(row.number("value") - mean, 2))
                      .sum();
    }
    return r2;
  }
}
