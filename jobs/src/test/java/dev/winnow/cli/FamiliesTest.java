package dev.winnow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.cli.Outcome.Row;
import dev.winnow.emulator.training.Skill;
import dev.winnow.fixture.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FamiliesTest {
  private static final List<String> JULES =
      List.of("npp_nlim_lnd_sum", "cSoil_lnd_sum", "cVeg_lnd_sum", "nbp_lnd_sum");

  @TempDir static Path folder;

  private static double mean(List<Row> rows, String column, double power) {
    return rows.stream()
        .mapToDouble(row -> Math.pow(row.number(column), power))
        .average()
        .orElseThrow();
  }

  /** Thirty members are few for a forest: scikit-learn's has 0.455 on every sixth cell. */
  @ParameterizedTest
  @CsvSource({
    "kind=gp, 0.9",
    "shared=true, 0.9",
    "kind=linear, 0.9",
    "kind=forest, 0.455",
    "kind=network, 0.9"
  })
  @Tag("slow")
  void eachEmulatesTheExamplesWholeField(String setting, double leastR2) throws IOException {
    Project project =
        new Project(Fixtures.project("conf/examples/aerosol-field.yaml"), folder.resolve("field"));
    project.run("train", "--set", "emulator." + setting);
    List<Row> scores = project.export("scores");
    System.out.printf(
        "Field with %s: RMSE %.4f, R2 %.3f, coverage %.3f, %.1f s%n",
        setting,
        Math.sqrt(mean(scores, "rmse", 2)),
        mean(scores, "r2", 1),
        mean(scores, "coverage", 1),
        project.wave(1).at("/stages/train/seconds").asDouble());
    assertThat(scores).hasSize(18 * 36);
    assertThat(mean(scores, "r2", 1)).isGreaterThan(leastR2);
    assertThat(mean(scores, "coverage", 1)).isGreaterThan(0.85);
  }

  /**
   * The ensemble of McNeall, Robertson and Wiltshire, on which scikit-learn's GP averages 0.577.
   */
  @Test
  @Tag("slow")
  void autoOnJules() throws IOException {
    List<String> design =
        new ArrayList<>(Files.readAllLines(Fixtures.shared("data/jules/lhs_u-ao732.txt")));
    Files.readAllLines(Fixtures.shared("data/jules/lhs_u-ao732a.txt")).stream()
        .skip(1)
        .forEach(design::add);
    List<Row> outputs =
        Outcome.parse(Files.readString(Fixtures.shared("data/jules/wave00_outputs.csv")));
    List<String> runs = new ArrayList<>(List.of(design.get(0) + " " + String.join(" ", JULES)));
    for (Row run : outputs) {
      runs.add(
          design.get(runs.size()) + " " + String.join(" ", JULES.stream().map(run::text).toList()));
    }
    Files.write(folder.resolve("first.txt"), runs.subList(0, 301));
    Path all = Files.write(folder.resolve("all.txt"), runs);
    List<String> study =
        new ArrayList<>(
            List.of(
                "emulator: auto",
                "waves: [{design: first.txt}]",
                "metrics: {" + String.join(", ", JULES) + "}",
                "parameters:"));
    String[] names = design.get(0).strip().split("\\s+");
    for (int p = 0; p < names.length; p++) {
      int column = p;
      var range =
          design.stream()
              .skip(1)
              .mapToDouble(line -> Double.parseDouble(line.strip().split("\\s+")[column]))
              .summaryStatistics();
      study.add("  " + names[p] + ": {min: " + range.getMin() + ", max: " + range.getMax() + "}");
    }
    Project project = Toy.study(folder, study.toArray(String[]::new));
    List<Row> predicted = project.run("predict", all).rows();
    System.out.println(
        "JULES chose "
            + project.export("scores").stream()
                .map(row -> row.text("metric") + " " + row.text("emulator"))
                .toList());

    double r2 = 0;
    for (String metric : JULES) {
      List<Row> own = predicted.stream().filter(row -> row.text("metric").equals(metric)).toList();
      int[] later =
          IntStream.range(300, outputs.size())
              .filter(m -> !outputs.get(m).text(metric).equals("NA"))
              .toArray();
      Skill skill =
          Skill.of(
              IntStream.of(later).mapToDouble(m -> outputs.get(m).number(metric)).toArray(),
              IntStream.of(later).mapToDouble(m -> own.get(m).number("mean")).toArray(),
              IntStream.of(later).mapToDouble(m -> own.get(m).number("sd")).toArray());
      System.out.printf("JULES %s: R2 %.3f, coverage %.3f%n", metric, skill.r2(), skill.coverage());
      r2 += skill.r2() / JULES.size();
      assertThat(skill.coverage()).isGreaterThanOrEqualTo(0.9);
    }
    assertThat(r2).isGreaterThanOrEqualTo(0.577);
  }
}
