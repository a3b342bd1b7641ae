package dev.winnow.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.base.Storage;
import dev.winnow.fixture.Fixtures;
import dev.winnow.fixture.Sketch;
import dev.winnow.study.Study;
import dev.winnow.study.read.StudyReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Model-only and derived metrics and references. Every expected value is a closed form. */
class SourcesTest {
  private static final String RUNS = "waves: [{design: design.csv, output: 'runs/{member}.nc'}]";

  @TempDir Path folder;

  @BeforeEach
  void threeMembers() {
    Fixtures.write(folder.resolve("design.csv"), "member", "1", "2", "3");
  }

  private static String id(Outcome.Row row) {
    return String.join("/", row.text("metric"), row.text("site"), row.text("part"));
  }

  /** Checks every output, given its value as a function of the member's number. */
  private static void expectValues(Project project, Map<String, DoubleUnaryOperator> expected) {
    List<Outcome.Row> rows = project.export("metrics");
    assertThat(rows.stream().map(SourcesTest::id)).hasSameElementsAs(expected.keySet());
    for (Outcome.Row row : rows) {
      assertThat(row.number("value"))
          .as(id(row))
          .isCloseTo(expected.get(id(row)).applyAsDouble(row.number("member")), within(1e-6));
    }
  }

  /** Checks every target, given its value and its sd. */
  private static void expectTargets(Project project, Map<String, List<Double>> expected) {
    Map<String, Outcome.Row> rows = new HashMap<>();
    project.export("targets").forEach(row -> rows.put(id(row), row));
    assertThat(rows.keySet()).hasSameElementsAs(expected.keySet());
    rows.forEach(
        (id, row) ->
            assertThat(new double[] {row.number("value"), row.number("sd")})
                .as(id)
                .containsExactly(
                    new double[] {expected.get(id).get(0), expected.get(id).get(1)}, within(1e-6)));
  }

  /** Writes one month of one variable, which is scale × (row + month) on two rows of the globe. */
  private void month(int member, String name, int month, double scale) throws Exception {
    new Sketch(folder.resolve("runs/" + member + "/" + name + month + ".nc"))
        .intervals(month == 1 ? 0 : 31, month == 1 ? 31 : 59)
        .axis("lat", "degrees_north", 0, 60)
        .axis("lon", "degrees_east", 0, 180)
        .variable(name, "time lat lon", at -> scale * (at[1] + month))
        .with("units", "W m-2")
        .write();
  }

  @Test
  void theModelAloneIsWeightedByAreaOverTheStepsOfACompleteMember() throws Exception {
    for (int member = 1; member <= 3; member++) {
      for (int month = 1; month <= Math.min(member, 2); month++) {
        month(member, "down", month, member + 1);
        month(member, "up", month, 1);
      }
    }
    Project project =
        Toy.study(
            folder,
            "metrics:",
            "  net: {variable: down - up, by: [month], target: 2.5, error: 0.2}",
            "  peak: {variable: down - up, reduce: max}",
            "  kilo: {variable: up, units: kW m-2, reduce: min}",
            "waves: [{design: design.csv, output: 'runs/{member}/*.nc'}]");
    assertThat(project.run("reduce").err()).contains("member 1: its time steps miss 4 records");
    // The rows span 30°S to 30°N and 30°N to the pole, so the second has a third of the area.
    expectValues(
        project,
        Map.of(
            "net//1970-01", m -> m * (1 + 1.0 / 3),
            "net//1970-02", m -> m * (2 + 1.0 / 3),
            "peak//", m -> 3 * m,
            "kilo//", m -> 0.001));
    expectTargets(
        project, Map.of("net//1970-01", List.of(2.5, 0.2), "net//1970-02", List.of(2.5, 0.2)));
    List<Outcome.Row> collocated = project.export("collocated");
    assertThat(collocated).hasSize(2 * 2 * 8).allMatch(row -> row.text("observed").isEmpty());
    assertThat(collocated.stream().map(row -> row.text("set")))
        .containsOnly("metrics.net", "metrics.kilo");
  }

  @Test
  void membersMayLieAlongADimensionOrBeSeriesInText() throws Exception {
    new Sketch(folder.resolve("all.nc"))
        .axis("run", "1", 1, 2, 3)
        .axis("type", "1", 1, 2)
        .axis("lat", "degrees_north", 0, 60)
        .axis("lon", "degrees_east", 10, 20)
        .variable("v", "run type lat lon", at -> (at[0] + 1) * (at[1] + 1) + at[2] + 2 * at[3])
        .write();
    Project field =
        Toy.study(
            folder,
            "metrics: {v: {variable: v, select: {type: 2}, by: [site]}}",
            "waves: [{design: design.csv, output: all.nc, member_dimension: run}]");
    field.run("reduce");
    expectValues(
        field,
        Map.of(
            "v/0N 10E/", m -> 2 * m,
            "v/60N 10E/", m -> 2 * m + 1,
            "v/0N 20E/", m -> 2 * m + 2,
            "v/60N 20E/", m -> 2 * m + 3));

    for (int m = 1; m <= 3; m++) {
      Fixtures.write(
          folder.resolve(m + ".csv"), "time,gpp", "2001-01-01," + m, "2001-01-02," + 4 * m);
    }
    Project series =
        Toy.study(
            folder,
            "metrics: {total: {variable: gpp, reduce: sum}}",
            "waves: [{design: design.csv, output: '{member}.csv'}]");
    series.run("reduce");
    expectValues(series, Map.of("total//", m -> 5 * m));
  }

  /** Writes a column of two hours, with levels at (100, 200, 300) + lift + the hour. */
  private void column(int member, double lift) throws Exception {
    new Sketch(folder.resolve("runs/" + member + ".nc"))
        .axis("time", "hours since 1997-06-21", 0, 1)
        .dimension("lev", 3)
        .variable("zf", "time lev", at -> 100 * (at[1] + 1) + lift + at[0])
        .with("units", "m")
        .variable("q", "time lev", at -> member * (100 * (at[1] + 1) + lift + at[0]))
        .with("units", "g/kg")
        .write();
  }

  /** Writes a finer run in other names and units, in which q is slope × height. */
  private void simulation(String name, double slope, double... hours) throws Exception {
    new Sketch(folder.resolve("les/" + name + ".nc"))
        .axis("time", "hours since 1997-06-21", hours)
        .axis("height", "m", 0, 125, 250, 375, 500)
        .variable("qv", "time height", at -> slope * 0.125 * at[1])
        .with("units", "kg/kg")
        .write();
  }

  @Test
  void referenceRunsGiveTargetsAtTheColumnsOwnHeights() throws Exception {
    for (int member = 1; member <= 3; member++) {
      column(member, member == 3 ? 10 : 0);
      simulation("arm_" + member, 2 * member, 0, 0.5, 1, 1.5);
    }
    String source =
        "variable: q, model: {height: zf}, reference: {path: 'les/arm_{member}.nc', variable: qv,"
            + " model: {}}";
    Project project =
        Toy.study(
            folder,
            "metrics:",
            "  mean: {" + source + ", weight: 1, error: 300}",
            "  top: {" + source + ", reduce: max}",
            "  square: {derive: (top / 301) ^ 2}",
            RUNS);
    project.run("reduce");
    // Member 3's lowest level lies 10 m above the records', and its value holds down to them.
    expectValues(
        project,
        Map.of(
            "mean//", m -> m * 200.5 + (m == 3 ? 10 : 0),
            "top//", m -> m * 301,
            "square//", m -> m * m));
    // The runs' slopes are 2, 4 and 6, and their squares 4, 16 and 36.
    expectTargets(
        project,
        Map.of(
            "mean//", List.of(4 * 200.5, Math.hypot(2 * 200.5, 300)),
            "square//", List.of(56.0 / 3, Math.sqrt((1568 - 56 * 56 / 3.0) / 2))));

    simulation("arm_4", 8, 0, 0.5);
    project.refuses(List.of("reduce"), "reference 4 has failed", "metrics.mean.reference");
    Files.writeString(folder.resolve("les/arm_4.nc"), "");
    project.refuses(List.of("reduce"), "reference 4 has failed");
  }

  @Test
  void checkReportsModelOnlyMetricsAndAnEmulatedOneNeedsNoTarget() throws Exception {
    Project project =
        Toy.gridded(
            folder,
            "field: {variable: v, by: [site]}",
            "like: {variable: v, reduce: max, reference: 'les/*.nc'}");
    Files.createDirectory(folder.resolve("les"));
    for (String run : List.of("1.nc", "2.nc")) {
      Files.copy(folder.resolve("runs/" + run), folder.resolve("les/" + run));
    }
    assertThat(project.run("check").out())
        .contains("alone, for metrics.field", "8 of 8 will match", "2 runs in", "ready to run");
    project.run("match");
    double one = 32 * Toy.a(1) + 2 * Toy.b(1);
    double two = 32 * Toy.a(2) + 2 * Toy.b(2);
    expectTargets(
        project, Map.of("like//", List.of((one + two) / 2, Math.abs(one - two) / Math.sqrt(2))));
  }

  @Test
  void derivedMetricsJoinBySiteAndPartForMembersAndObservationsAlike() throws Exception {
    Project project =
        Toy.gridded(
            folder,
            "monthly: {of: stations, by: [site, month]}",
            "peak: {of: stations, reduce: max, error: 1}",
            "rise: {derive: 'monthly[1970-02] - monthly[1970-01]', error: 0.1}",
            "gap: {derive: peak - monthly, match: false}");
    assertThat(project.run("reduce").err()).contains("only some of its inputs have: rise/south");
    DoubleUnaryOperator a = m -> Toy.a((int) m);
    DoubleUnaryOperator b = m -> Toy.b((int) m);
    DoubleUnaryOperator january = m -> 16 * a.applyAsDouble(m) + b.applyAsDouble(m);
    DoubleUnaryOperator february = m -> january.applyAsDouble(m) + b.applyAsDouble(m);
    expectValues(
        project,
        Map.of(
            "monthly/north/1970-01", january,
            "monthly/north/1970-02", february,
            "monthly/south/1970-01", b,
            "peak//", february,
            "rise/north/", b,
            "gap/north/1970-01", b,
            "gap/north/1970-02", m -> 0,
            "gap/south/1970-01", january));
    expectTargets(project, Map.of("peak//", List.of(9.0, 1.0), "rise/north/", List.of(0.5, 0.1)));

    project.run("reduce", "--set", "waves.1.metrics=[gap, rise]");
    expectTargets(project, Map.of("rise/north/", List.of(0.5, 0.1)));
    project.refuses(
        List.of("reduce", "--set", "metrics.rise.derive=monthly[04]"),
        "monthly has no part 04",
        "1970-01");
  }

  @Test
  void columnsOfATableFeedDerivedMetricsAndNoiseWithoutBeingMatched() throws Exception {
    Toy.design(folder, "x,y,spread", (a, b) -> a, (a, b) -> b, (a, b) -> 0.25);
    Project project =
        Toy.study(
            folder,
            Toy.PARAMETERS,
            "metrics:",
            "  twice: {derive: 2 * total, target: 1, error: 10%, emulator: {noise: spread}}",
            "  total: {derive: x + y}",
            "waves: [{design: design.csv, metrics: [twice]}]");
    project.run("reduce");
    expectValues(
        project,
        Map.of(
            "x//", m -> Toy.a((int) m),
            "y//", m -> Toy.b((int) m),
            "spread//", m -> 0.25,
            "total//", m -> Toy.a((int) m) + Toy.b((int) m),
            "twice//", m -> 2 * (Toy.a((int) m) + Toy.b((int) m))));
    expectTargets(project, Map.of("twice//", List.of(1.0, 0.1)));
    Study study = StudyReader.read(new Storage(), Fixtures.location(project.study()), List.of());
    assertThat(Stream.of("x", "y", "spread", "total", "twice").filter(study::isEmulated))
        .containsExactly("twice");

    project.refuses(List.of("reduce", "--set", "metrics.total.derive=x + z"), "there is no z");
    Fixtures.write(folder.resolve("targets.csv"), "metric,value,sd", "x,0.5,0.05");
    project.refuses(List.of("match", "--set", "targets=targets.csv"), "metrics.x.match");
  }

  @Test
  void whatCannotBeMeantIsRefused() throws Exception {
    column(1, 0);
    column(2, 0);
    Map<String, String> problems =
        Map.of(
            "{variable: q, reduce: rmsd}", "needs observed values",
            "{variable: q, error: {interannual: records}}", "no observed ones",
            "{variable: q, derive: x}", "has variable and derive",
            "{variable: q, reference: les.nc, target: 1}", "both a reference and a target",
            "{variable: q, model: {height: zf}, reference: les.nc}", "metrics.m.reference",
            "{variable: qq}", "Correct metrics.m.variable",
            "{variable: q}", "metrics.m.select.lev",
            "{derive: n}, n: {derive: 2 * m}", "m needs n needs m");
    for (Map.Entry<String, String> problem : problems.entrySet()) {
      Toy.study(folder, "metrics: {m: " + problem.getKey() + "}", RUNS)
          .refuses(List.of("reduce"), problem.getValue());
    }
  }
}
