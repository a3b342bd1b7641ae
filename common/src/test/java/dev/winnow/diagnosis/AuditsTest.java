package dev.winnow.diagnosis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.fixture.Fixtures;
import dev.winnow.metric.Output;
import dev.winnow.metric.OutputId;
import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import dev.winnow.study.MatchRule;
import dev.winnow.study.TableFormat;
import dev.winnow.study.Wave;
import dev.winnow.table.Design;
import dev.winnow.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The audits of a design and of its outputs, on synthetic faults and on a real, sound ensemble. */
class AuditsTest {
  private static final Space SPACE =
      new Space(
          Stream.of("a", "b", "c").map(name -> new Parameter(name, 0, 1, false)).toList(),
          List.of());

  private final Random random = new Random(1);
  private final List<String> warnings = new ArrayList<>();

  private static Design design(int members, IntFunction<double[]> row) {
    return new Design(
        Location.of("design.csv"),
        IntStream.rangeClosed(1, members).mapToObj(String::valueOf).toList(),
        true,
        IntStream.range(0, members).mapToObj(row).toArray(double[][]::new));
  }

  private static Wave wave(int number) {
    Wave.Plan plan = new Wave.Plan(List.of(), false, 0, 0, null, List.of());
    return new Wave(number, "waves", null, null, null, plan, List.of(), MatchRule.DEFAULT);
  }

  private Design scattered(int members) {
    return design(members, m -> random.doubles(3).toArray());
  }

  /** Audits thirty members in which b follows from a. */
  private List<String> audit(boolean whole, DoubleUnaryOperator b) {
    Design design = scattered(30);
    Arrays.stream(design.values()).forEach(row -> row[1] = b.applyAsDouble(row[0]));
    warnings.clear();
    DesignAudit.check(SPACE, wave(whole ? 1 : 2), design, design.ids(), warnings::add);
    return warnings;
  }

  @Test
  void aParameterThatHardlyVariesIsNamed() {
    assertThat(audit(false, a -> 0.5))
        .singleElement()
        .asString()
        .contains("b does not vary: it is 0.5");
    assertThat(audit(true, a -> 0.5 + random.nextDouble() / 50))
        .singleElement()
        .asString()
        .contains("b hardly varies");
  }

  @Test
  void parametersThatMoveTogetherAreNamed() {
    for (DoubleUnaryOperator tie :
        List.<DoubleUnaryOperator>of(a -> a, a -> 0.9 - a / 2, a -> Math.pow(a, 9))) {
      assertThat(audit(false, tie)).singleElement().asString().contains("together: a and b (");
    }
    assertThat(audit(true, a -> Math.rint(20 * a * a) / 20))
        .singleElement()
        .asString()
        .contains("a and b");
  }

  @Test
  void aLaterWaveMayBeNarrowOrLieOnARidge() {
    assertThat(audit(false, a -> 0.5 + random.nextDouble() / 50)).isEmpty();
    assertThat(audit(false, a -> 0.9 * a + random.nextDouble() / 20)).isEmpty();
  }

  @Test
  void randomDesignsPass() {
    for (int trial = 0; trial < 500; trial++) {
      Design design = scattered(6 + trial % 20);
      DesignAudit.check(SPACE, wave(1), design, design.ids(), warnings::add);
    }
    assertThat(warnings).isEmpty();
  }

  private OutputAudit outputs(Design design) {
    return new OutputAudit(1, design, design.ids(), warnings::add);
  }

  private static double[] column(Design design, ToDoubleFunction<double[]> model) {
    return Arrays.stream(design.values()).mapToDouble(model).toArray();
  }

  private static Output output(double[] values) {
    return new Output(new OutputId("y", "", ""), values, Double.NaN);
  }

  @Test
  void anOutlierIsNamedWithItsMember() {
    Design design = scattered(12);
    double[] y = column(design, x -> x[0] + x[1]);
    y[3] = -999;
    y[4] = Double.NaN;
    outputs(design).checkOutliers(List.of(output(y)));
    assertThat(warnings)
        .singleElement()
        .asString()
        .contains("y of member 4 is -999")
        .doesNotContain("member 5");
  }

  @Test
  void aCopiedMemberIsNamedButNotARepeatedRun() {
    Design design = scattered(30);
    design.values()[1] = design.values()[0];
    double[] y = column(design, x -> x[0] + x[1]);
    y[8] = y[4];
    outputs(design).checkDuplicates(List.of(y));
    assertThat(warnings).singleElement().asString().contains("differ: members 5, 9.");
    outputs(design).checkDuplicates(List.of(column(design, x -> 3)));
    assertThat(warnings).last().asString().contains("and 18 more");
  }

  @Test
  void honestAgreementPasses() {
    Design design = scattered(60);
    outputs(design).checkDuplicates(List.of(column(design, x -> Math.rint(1000 * x[0]) / 1000)));
    outputs(design).checkDuplicates(List.of(column(design, x -> Math.max(0, x[0] - 0.4))));
    Design lattice = design(20, m -> new double[] {m * 13 % 32 / 32.0, m * 7 % 32 / 32.0, 0});
    outputs(lattice).checkDuplicates(List.of(column(lattice, x -> 10 + x[0] + x[1])));
    Design oneAtATime =
        design(6, m -> IntStream.range(0, 3).mapToDouble(p -> p == m / 2 ? m % 2 : 0.5).toArray());
    outputs(oneAtATime)
        .checkDuplicates(List.of(column(oneAtATime, x -> Math.exp(x[0] + x[1] / 3))));
    assertThat(warnings).isEmpty();
  }

  /** In many of its runs the vegetation dies, so outputs pile up at zero and span many decades. */
  @Test
  void theJulesEnsemblePasses() {
    Table table =
        new Table.Source(new Storage(), TableFormat.DETECT, warnings::add)
            .open(
                Fixtures.location(Fixtures.shared("data/jules/wave00_outputs.csv")),
                List.of("member"));
    List<double[]> rows = new ArrayList<>();
    table.forEach(
        row ->
            rows.add(IntStream.range(1, table.names().size()).mapToDouble(row::value).toArray()));
    rows.removeIf(row -> Double.isNaN(row[0]));
    List<double[]> columns =
        IntStream.range(0, rows.get(0).length)
            .mapToObj(c -> rows.stream().mapToDouble(row -> row[c]).toArray())
            .toList();
    OutputAudit audit = outputs(scattered(rows.size()));
    audit.checkOutliers(columns.stream().map(AuditsTest::output).toList());
    audit.checkDuplicates(columns);
    assertThat(rows).hasSize(475);
    assertThat(warnings).isEmpty();
  }
}
