package dev.winnow.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.winnow.fixture.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A risk in place of a cutoff, the twin experiment, and the repair of a wave's mistake. */
class KeepingTheTruthTest {
  @TempDir Path folder;

  /** A hundred outputs y = a, of which two disagree by twice 3.2 sd. */
  private Project many() {
    DoubleBinaryOperator[] functions = new DoubleBinaryOperator[100];
    Arrays.fill(functions, (DoubleBinaryOperator) (a, b) -> a);
    Toy.design(
        folder,
        IntStream.range(0, 100).mapToObj(o -> "y" + o).collect(Collectors.joining(",")),
        functions);
    Fixtures.write(
        folder.resolve("targets.csv"),
        Stream.concat(
                Stream.of("metric,value,sd", "y0,0.66,0.05", "y1,0.34,0.05"),
                IntStream.range(2, 100).mapToObj(o -> "y" + o + ",0.5,0.05"))
            .toArray(String[]::new));
    return Toy.study(
        folder,
        Toy.PARAMETERS,
        "targets: targets.csv",
        "waves: [{design: design.csv}]",
        "match: {candidates: 50000, cutoff: 3}");
  }

  @Test
  void aCutoffStatesItsRiskAndNoTargetIsBlamedForChance() throws IOException {
    Project project = many();
    Outcome byCutoff = project.run("match");

    assertThat(project.wave(1).get("risk").asDouble())
        .isCloseTo(1 - Math.pow(0.9973, 100), within(0.01));
    assertThat(byCutoff.err())
        .contains("estimated risk of 24% of ruling out the truth", "match.risk");
    assertThat(byCutoff.out())
        .contains("space is empty", "Chance explains that")
        .doesNotContain("Check the target");

    Outcome byRisk = project.run("match", "--set", "match.risk=5%");
    double cutoff = project.wave(1).get("cutoff").asDouble();
    assertThat(cutoff).isBetween(3.47, 3.52); // Šidák's is 3.474.
    assertThat(project.wave(1).get("risk").asDouble()).isBetween(0.04, 0.05);
    assertThat(project.wave(1).get("fraction").asDouble())
        .isCloseTo(0.1 * (cutoff - 3.2), within(0.003));
    assertThat(project.redone(1)).doesNotContain("train");
    assertThat(byRisk.err() + byRisk.out())
        .doesNotContain("estimated risk", "strain", "lower the cutoff");
    project.refuses(
        List.of("match", "--set", "match={risk: 5%, cutoff: 3}"), "has both cutoff and risk");
    project.refuses(List.of("match", "--set", "match.risk=5"), "from 0.01% to 50%");
  }

  /** Each twin leaves a square of side 0.3 about its observations, or less at an edge. */
  @Test
  void twinsGiveTheTruthsLostTheSpaceLeftAndTheRanks() {
    Project project = Toy.square(folder);
    String text = project.run("twin", "--calibrate", "--members", 4).out();

    List<Outcome.Row> twins = project.export("twins");
    assertThat(twins)
        .hasSize(Toy.MEMBERS)
        .allMatch(row -> row.number("kept") == (row.number("implausibility") <= 3 ? 1 : 0));
    assertThat(twins.stream().mapToDouble(row -> row.number("fraction")).max().orElseThrow())
        .isCloseTo(0.09, within(0.005));
    assertThat(project.run("export", "twins").out())
        .startsWith("member,implausibility,kept,fraction");
    assertThat(project.export("twin-ranks"))
        .hasSize(8)
        .allSatisfy(
            row -> {
              int member = Integer.parseInt(row.text("member"));
              assertThat(row.number("truth"))
                  .isEqualTo(row.text("parameter").equals("a") ? Toy.a(member) : Toy.b(member));
              assertThat(row.number("p95") - row.number("p05")).isBetween(0.04, 0.19);
              assertThat(row.number("rank") > 0.5)
                  .isEqualTo(row.number("truth") > row.number("median"));
            });
    assertThat(text).contains("Truths lost", "Truths inside 90% intervals");
  }

  /** The model gives y = a, observed as 0.5 ± 0.02, unless it fails by this test of awk's. */
  private Project simulated(String fails, String... more) {
    Fixtures.write(
        folder.resolve("model.sh"),
        "awk -v a=$1 -v b=$2 'BEGIN {if ("
            + fails
            + ") exit 1; print \"metric,value\"; print \"y,\" a}' > out.csv");
    return Toy.study(
        folder,
        Stream.concat(
                Stream.of(
                    "parameters: {a: {min: 0, max: 1}, b: {min: 0, max: 1}, idle: {min: 0, max:"
                        + " 1}}",
                    "simulator: {command: [sh, '{study}/model.sh', '{a}', '{b}', '{idle}'],"
                        + " results: out.csv}",
                    "metrics: {y: {target: 0.5, error: 0.02}}"),
                Stream.of(more))
            .toArray(String[]::new));
  }

  @Test
  void failuresAreAvoidedByTheScreenDesignsAndPosteriors() throws IOException {
    Project project =
        simulated("a + b > 1.2", "design: {members: 50}", "match: {candidates: 50000}");
    project.refuses(List.of("twin"), "this runs no model");
    assertThat(project.run("run").err())
        .contains("match.failures: avoid")
        .doesNotContain("constraints");
    double all = project.wave(1).get("fraction").asDouble();

    String text = project.run("calibrate", "--set", "match.failures=avoid").out();
    JsonNode wave = project.wave(1);
    assertThat(wave.at("/failures/parameters"))
        .extracting(JsonNode::asText)
        .containsExactlyInAnyOrder("a", "b");
    assertThat(wave.at("/failures/foreseen").asInt())
        .isGreaterThan(wave.at("/failures/failed").asInt() * 2 / 3);
    assertThat(wave.get("fraction").asDouble() / all).as(text).isCloseTo(0.7, within(0.08));
    List<Outcome.Row> next =
        Outcome.parse(Files.readString(project.workspace().resolve("next-design.csv")));
    for (List<Outcome.Row> points :
        List.of(project.export("nroy"), project.export("posterior"), next)) {
      assertThat(points.stream().filter(row -> row.number("a") + row.number("b") > 1.2).count())
          .isLessThan(points.size() / 10);
    }
  }

  /** Wave 1's table says that y = a + 0.012, so it wrongly rules out the top of what is good. */
  @Test
  void aTenthOfADesignTestsTheEdgeAndGoodRunsThereAreReadmitted() throws IOException {
    List<String> first = new ArrayList<>(List.of("member,a,b,idle,y"));
    IntStream.rangeClosed(1, Toy.MEMBERS)
        .forEach(
            m ->
                first.add(
                    m
                        + ","
                        + Toy.a(m)
                        + ","
                        + Toy.b(m)
                        + ","
                        + m * 11 % 32 / 32.0
                        + ","
                        + (Toy.a(m) + 0.012)));
    Fixtures.write(folder.resolve("design.csv"), first.toArray(String[]::new));
    Project project =
        simulated(
            "0",
            "waves: [{design: design.csv, simulator: [], results: design.csv}, {members: 40}]",
            "match: {candidates: 50000, risk: 5%}");
    String text = project.run("run").out().replace('\n', ' ');

    double reach = 0.02 * project.wave(1).get("cutoff").asDouble();
    List<Double> distances =
        project.export("runs").stream()
            .filter(row -> row.number("wave") == 2)
            .map(row -> Math.abs(row.number("a") - 0.488) / reach)
            .toList();
    assertThat(distances)
        .hasSize(40)
        .allMatch(one -> one < 1.34)
        .filteredOn(one -> one > 1)
        .hasSize(4);
    assertThat(text)
        .contains("matched the targets from outside the NROY space", "To readmit that region");

    double before = project.wave(2).get("fraction").asDouble();
    Outcome again =
        project.run("run", "--set", text.replaceAll(".*that region, set (\\S+);.*", "$1"));
    assertThat(again.out()).doesNotContain("readmit");
    assertThat(project.redone(2)).doesNotContain("simulate");
    assertThat(project.wave(2).get("fraction").asDouble()).isGreaterThan(1.05 * before);
  }

  @Test
  void skewedOutputsAreToldOfTheAutomaticTransformWhichPosteriorsTakeToo() {
    DoubleBinaryOperator steep = (a, b) -> Math.exp(9 * a + Math.sin(9 * b));
    Toy.design(folder, "y", steep);
    Project project =
        Toy.study(
            folder,
            Toy.PARAMETERS,
            "metrics: {y: {target: 90, error: 5%}}",
            "waves: [{design: design.csv}]",
            "match: {candidates: 20000}");
    assertThat(project.run("train").err()).contains("emulator.transform: auto");

    assertThat(
            project.run("calibrate", "--method", "hmc", "--set", "emulator.transform=auto").err())
        .doesNotContain("skewed");
    double[] logs =
        project.export("posterior").stream()
            .mapToDouble(
                row -> Math.log(steep.applyAsDouble(row.number("a"), row.number("b")) / 90))
            .toArray();
    assertThat(StatUtils.percentile(logs, 50)).isCloseTo(0, within(0.15));

    Path sample =
        Fixtures.write(
            folder.resolve("sample.csv"),
            project.run("export", "nroy").out().replace("implausibility", "stored"));
    assertThat(project.run("predict", sample).rows().get(0).number("implausibility"))
        .isCloseTo(project.export("nroy").get(0).number("implausibility"), within(1e-6));
    project.run("twin", "--set", "emulator.transform=auto");
    assertThat(project.export("twins"))
        .anyMatch(row -> row.number("fraction") > 0 && row.number("fraction") < 0.1);
  }
}
