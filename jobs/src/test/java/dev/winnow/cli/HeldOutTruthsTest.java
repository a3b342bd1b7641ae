package dev.winnow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.winnow.fixture.Fixtures;
import dev.winnow.fixture.HeldOutTruths;
import dev.winnow.study.EmulatorSpec.Transform;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The study of docs/methods/risk.md: how often a risk of 5% loses members that it never saw. */
@EnabledIfSystemProperty(named = "winnow.risk", matches = "true")
class HeldOutTruthsTest {
  @TempDir Path folder;

  private static void judge(String name, Consumer<HeldOutTruths> trials) {
    for (Transform transform : List.of(Transform.NONE, Transform.AUTO)) {
      HeldOutTruths truths = new HeldOutTruths(transform);
      trials.accept(truths);
      System.out.println(name + " " + truths);
      assertThat(truths.lost()).isLessThan(truths.mostLost());
      assertThat(truths.kept()).isLessThan(0.9);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "kinked,12,20",
    "skewed,12,20",
    "noisy,12,20",
    "kinked,500,6",
    "skewed,500,6",
    "noisy,500,6"
  })
  void synthetic(String shape, int outputs, int ensembles) {
    judge(shape + " " + outputs, truths -> truths.addSynthetic(shape, outputs, ensembles));
  }

  /** Each member is a truth once, for emulators of the other half. */
  private static void halves(
      String name, Map<String, double[]> design, Map<String, Map<String, Double>> outputs) {
    List<String> members =
        design.keySet().stream()
            .filter(member -> outputs.values().stream().allMatch(own -> own.containsKey(member)))
            .toList();
    double[][] x = members.stream().map(design::get).toArray(double[][]::new);
    for (int p = 0; p < x[0].length; p++) {
      int own = p;
      var range = Arrays.stream(x).mapToDouble(row -> row[own]).summaryStatistics();
      Arrays.stream(x)
          .forEach(
              row -> row[own] = (row[own] - range.getMin()) / (range.getMax() - range.getMin()));
    }
    double[][] y =
        outputs.values().stream()
            .map(own -> members.stream().mapToDouble(own::get).toArray())
            .filter(values -> Arrays.stream(values).distinct().count() > 1)
            .toArray(double[][]::new);
    judge(
        name + " " + y.length,
        truths ->
            IntStream.range(0, 2).forEach(half -> truths.add(x, y, m -> m % 2 == half, half)));
  }

  @Test
  void jules() throws IOException {
    Map<String, double[]> design = new LinkedHashMap<>();
    for (String file : List.of("lhs_u-ao732.txt", "lhs_u-ao732a.txt")) {
      Files.readAllLines(Fixtures.shared("data/jules/" + file)).stream()
          .skip(1)
          .forEach(
              line ->
                  design.put(
                      "" + design.size(),
                      Stream.of(line.strip().split("\\s+"))
                          .mapToDouble(Double::parseDouble)
                          .toArray()));
    }
    List<Outcome.Row> rows =
        Outcome.parse(Files.readString(Fixtures.shared("data/jules/wave00_outputs.csv")));
    Map<String, Map<String, Double>> outputs = new TreeMap<>();
    for (int m = 0; m < rows.size(); m++) {
      for (String name : rows.get(m).cells().getMetaData().headers()) {
        if (name.endsWith("_sum") && rows.get(m).text(name).matches(".*\\d")) {
          outputs
              .computeIfAbsent(name, key -> new HashMap<>())
              .put("" + m, rows.get(m).number(name));
        }
      }
    }
    halves("JULES", design, outputs);
  }

  @ParameterizedTest
  @CsvSource({"e3sm,climate", "greenland,flow"})
  void eofs(String name, String metric) throws IOException {
    Project project = new Project(Fixtures.shared("data/" + name + "/study.yaml"), folder);
    project.run(
        "match",
        "--set",
        "metrics." + metric + ".reduce.eof.modes=10",
        "--set",
        "match.candidates=1000");
    Map<String, Map<String, Double>> outputs = new TreeMap<>();
    project.export("metrics").stream()
        .filter(row -> row.text("metric").equals(metric))
        .forEach(
            row ->
                outputs
                    .computeIfAbsent(row.text("part"), key -> new HashMap<>())
                    .put(row.text("member"), row.number("value")));
    List<String> parameters =
        new ObjectMapper()
            .readTree(folder.resolve("summary.json").toFile())
            .get("parameters")
            .findValuesAsText("name");
    Map<String, double[]> design = new TreeMap<>();
    project
        .export("runs")
        .forEach(
            row ->
                design.put(
                    row.text("member"), parameters.stream().mapToDouble(row::number).toArray()));
    halves(name, design, outputs);
  }
}
