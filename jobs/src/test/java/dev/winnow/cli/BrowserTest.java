package dev.winnow.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.winnow.fixture.Fixtures;
import dev.winnow.fixture.Sketch;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Opens reports as a reader would, and compares what is drawn with the exported tables. */
@Tag("slow")
class BrowserTest {
  private static Browser browser;

  @TempDir Path folder;

  @BeforeAll
  static void start(@TempDir Path shared) throws Exception {
    browser = new Browser(shared);
  }

  @AfterAll
  static void stop() throws Exception {
    if (browser != null) {
      browser.close();
    }
  }

  private Project example(String name) {
    return new Project(Fixtures.project("conf/examples/" + name + ".yaml"), folder.resolve("out"));
  }

  private static void open(Project project, Object... options) throws Exception {
    project.run("run", options);
    browser.resize(1200);
    browser.open(project.workspace().resolve("report.html"));
  }

  /** Reads a mark's height off the ticks of its panel's axis, as the eye would. */
  private static double plotted(String panel, String mark, String attribute) throws Exception {
    return browser
        .evaluate(
            """
            (() => {
              const panel = %s;
              const ticks = [...panel.querySelector('g').querySelectorAll('.tick')].map(tick => [
                tick.transform.baseVal[0].matrix.f - 0.5, +tick.textContent.replace('\\u2212', '-')]);
              const [[y0, v0], [y1, v1]] = [ticks[0], ticks.pop()];
              return v0 + (v1 - v0) * (panel.querySelector('%s').getAttribute('%s') - y0) / (y1 - y0);
            })()\
            """
                .formatted(panel, mark, attribute))
        .asDouble();
  }

  @Test
  void theAerosolReportShowsItsTablesAndSavesItsFigures() throws Exception {
    Project project = example("aerosol");
    open(project);

    assertThat(browser.texts(".headline").get(0)).startsWith("0.163% of the parameter space");
    assertThat(browser.texts("nav a")).contains("Matrix", "Series", "Sites", "Emulators", "Runs");
    List<Outcome.Row> nroy = project.export("nroy");
    JsonNode cells =
        browser.evaluate(
            "all('g.share')[0].querySelectorAll('rect').length &&"
                + " [...all('g.share')[0].querySelectorAll('rect')].map(e => e.__data__)");
    assertThat(cells).hasSize(225);
    for (JsonNode cell : cells) {
      // The parameters are logarithmic: emissions from 0.5 to 2 and removal from 0.33 to 3.
      List<Outcome.Row> inside =
          nroy.stream()
              .filter(row -> bin(row.number("removal"), 0.33, 3) == cell.get("i").asInt())
              .filter(row -> bin(row.number("emissions"), 0.5, 2) == cell.get("j").asInt())
              .toList();
      assertThat(cell.get("share").asDouble()).isCloseTo(inside.size() * 225 / 1e6, within(1e-4));
      double least =
          inside.stream().mapToDouble(row -> row.number("implausibility")).min().orElse(-1);
      assertThat(cell.get("least").asDouble())
          .isBetween(least < 0 ? 3 : least - 0.006, least < 0 ? 40 : least + 0.006);
    }
    assertThat(browser.evaluate("all('g.constraint circle').length").asInt()).isEqualTo(18);
    String site = browser.evaluate("all('#ensembles .panel')[0].__data__[0].site").asText();
    double target =
        project.export("targets").stream()
            .filter(row -> row.text("site").equals(site))
            .findFirst()
            .orElseThrow()
            .number("value");
    assertThat(plotted("all('#ensembles .panel')[0]", ".target", "y1"))
        .isCloseTo(target, within(1e-4));

    Path svg = browser.download("#matrix button:nth-of-type(1)", "matrix-wave-1.svg");
    assertThat(svg).content().contains("xmlns=", "emissions");
    Path png = browser.download("#matrix button:nth-of-type(2)", "matrix-wave-1.png");
    assertThat(ImageIO.read(png.toFile()).getWidth()).isGreaterThan(2000);
    browser.click("g.share rect");
    assertThat(browser.texts("#tooltip").get(0)).contains("removal: 0.33 to 0.382", "NROY share");
    browser.assertSound();

    browser.resize(380);
    browser.open(project.workspace().resolve("report.html"));
    assertThat(browser.evaluate("document.documentElement.scrollWidth").asInt()).isLessThan(381);
    browser.assertSound();
  }

  @Test
  void choicesAreNamedInEveryFigure() throws Exception {
    Project project = ParametersTest.choices(folder);
    project.run("calibrate", "--method", "smc");
    open(project);

    assertThat(browser.texts("#matrix .tick text")).contains("deep", "none", "shallow");
    assertThat(browser.texts("#waves td")).contains("shallow");
    assertThat(browser.texts("#runs td")).contains("deep");
    assertThat(browser.evaluate("all('#posterior rect.choice').length").asInt()).isEqualTo(6);
    assertThat(
            browser
                .evaluate("all('g.marginal')[1].querySelectorAll('rect')[7].__data__.share")
                .asDouble())
        .isZero();
    browser.assertSound();
  }

  @Test
  void aBoundIsDrawnWhereItLiesAndAFixedParameterIsNamed() throws Exception {
    open(ParametersTest.study(folder, "fixed: 0.3", "target: {max: 0.5}, error: 0.05"));

    assertThat(plotted("all('#ensembles .panel')[0]", ".target", "y1"))
        .isCloseTo(0.5, within(1e-4));
    assertThat(browser.texts("#diagnosis td")).contains("at most 0.5");
    assertThat(String.join(" ", browser.texts("#answer dd"))).contains("Not tuned: b = 0.3.");
    browser.assertSound();
  }

  @Test
  void twinsAndALearntDiscrepancyHaveTheirPlaces() throws Exception {
    Project project = Toy.square(folder);
    String learnt = "metrics.x.error.discrepancy={learn: 0.02}";
    project.run("calibrate", "--set", learnt);
    project.run("twin", "--calibrate", "--members", 2, "--set", learnt);
    open(project, "--set", learnt);

    assertThat(browser.evaluate("all('#twin .panel').length").asInt()).isEqualTo(2);
    assertThat(browser.texts("#twin td")).contains("kept");
    assertThat(String.join(" ", browser.texts("#posterior p")))
        .contains("discrepancy that was learnt");
    assertThat(String.join(" ", browser.texts("#answer dd")))
        .contains("risk of having ruled out the truth");
    browser.assertSound();
  }

  @Test
  void theSiteArrayAddsItsSection() throws Exception {
    Project project = SitesTest.ocean(folder);
    project.run("sites");
    browser.resize(1200);
    browser.open(project.workspace().resolve("report.html"));

    assertThat(browser.texts("nav a")).containsExactly("Site array", "Study");
    JsonNode dot = browser.evaluate("all('figure[data-name=array-maps] circle')[0].__data__");
    assertThat(dot.get("sd").asDouble())
        .isCloseTo(project.export("site-skill").get(0).number("sd"), within(1e-5));
    browser.assertSound();
  }

  @Test
  void analysesAddTheirSections() throws Exception {
    Project project = example("aerosol");
    project.run("sensitivity");
    browser.resize(1200);
    browser.open(project.workspace().resolve("report.html"));
    assertThat(browser.texts("nav a")).containsExactly("Sensitivity", "Study");
    JsonNode cell = browser.evaluate("all('#sensitivity .cell')[5].__data__");
    assertThat(project.export("sensitivity"))
        .filteredOn(
            row ->
                row.text("index").equals("total")
                    && cell.get("output").asText().endsWith(row.text("site")))
        .filteredOn(row -> row.text("parameter").equals(cell.get("parameter").asText()))
        .singleElement()
        .satisfies(
            row ->
                assertThat(row.number("value"))
                    .isCloseTo(cell.get("value").asDouble(), within(1e-6)));
    browser.assertSound();

    for (String method : List.of("lbfgsb", "smc", "hmc")) {
      project.run(
          "calibrate", "--method", method, "--set", "calibrate={samples: 800, particles: 400}");
    }
    browser.open(project.workspace().resolve("report.html"));
    assertThat(browser.texts("nav a"))
        .contains("Answer", "Posterior", "Methods", "Sensitivity", "Matrix");
    assertThat(browser.evaluate("all('#posterior .interval')[0].__data__.median").asDouble())
        .isCloseTo(project.export("marginals").get(1).number("median"), within(1e-6));
    List<String> figures = List.of("traces", "tempering", "descent");
    for (int i = 0; i < figures.size(); i++) {
      browser.click("#posterior select[name=Analysis] option:nth-child(" + (i + 1) + ")");
      assertThat(browser.texts("figure[data-name=" + figures.get(i) + "]")).hasSize(1);
    }
    browser.assertSound();
  }

  private static int bin(double value, double min, double max) {
    return (int) (15 * Math.log(value / min) / Math.log(max / min));
  }

  @Test
  void theForestReportFollowsTheChosenWave() throws Exception {
    Project project = example("forest");
    open(project, "--waves", 2);

    for (int wave : new int[] {2, 1}) {
      browser.click("#wave option:nth-child(" + wave + ")");
      assertThat(browser.texts("#matrix figcaption").get(0)).startsWith("After wave " + wave);
      double mean =
          browser
              .evaluate(
                  "d3.mean([...all('g.share')[0].querySelectorAll('rect')], e => e.__data__.share)")
              .asDouble();
      assertThat(mean)
          .isCloseTo(project.wave(wave).get("fraction").asDouble(), withinPercentage(1));

      String panel = "all('#validation .panel').find(e => e.__data__.left.metric === 'le_peak')";
      String member = browser.evaluate(panel + ".querySelector('.run').__data__.member").asText();
      Outcome.Row stored =
          project.run("export", "validation", "--wave", wave).rows().stream()
              .filter(
                  row -> row.text("metric").equals("le_peak") && row.text("member").equals(member))
              .findFirst()
              .orElseThrow();
      assertThat(plotted(panel, ".run circle", "cy"))
          .isCloseTo(stored.number("mean"), within(0.01));
    }
    double firstDay =
        Outcome.parse(Files.readString(Path.of("../data-samples/forest/tower.csv")))
            .get(0)
            .number("nee");
    assertThat(plotted("all('#series .panel')[0]", ".observed circle", "cy"))
        .isCloseTo(firstDay, within(1e-3));
    assertThat(browser.texts("[data-table=forecasts] td")).contains("gpp_2006");
    browser.assertSound();
  }

  @Test
  void theCloudsReportHasNoMapAndSortsAndSearchesItsTables() throws Exception {
    Project project = example("clouds");
    open(project, "--waves", 1, "--set", "match.candidates=1e5");

    assertThat(browser.texts("nav a")).doesNotContain("Sites", "EOFs", "Series");
    assertThat(browser.texts("[data-table=runs] td").get(1))
        .isEqualTo(project.export("runs").get(0).text("member"));
    browser.click("[data-table=outputs] th");
    assertThat(browser.texts("[data-table=outputs] td:first-child")).hasSize(12).isSorted();
    browser.type("[data-table=outputs] input", "RAIN");
    assertThat(browser.texts("[data-table=outputs] td:first-child"))
        .isNotEmpty()
        .allMatch(name -> name.startsWith("rain"));
    browser.assertSound();
  }

  @Test
  void namesStayTextInAStudyOfOneParameterThatIsEmpty() throws Exception {
    String markup = "</script><img src=x onerror=document.title=1>${data}";
    Toy.design(folder, "=1+1," + markup, (a, b) -> a, (a, b) -> 2 * a);
    Fixtures.write(
        folder.resolve("targets.csv"), "metric,value,sd", "=1+1,5,0.05", markup + ",1,0.1");
    Project project =
        Toy.study(
            folder,
            "name: <b>&amp;",
            "parameters: {a: {min: 0, max: 1, default: 0.5}}",
            "targets: targets.csv",
            "waves: [{design: design.csv}]",
            "match: {candidates: 1000}");
    open(project);

    assertThat(browser.texts("h1")).containsExactly("<b>&amp;");
    assertThat(browser.texts(".headline").get(0)).startsWith("No parameter values match");
    assertThat(browser.texts("#answer").get(0)).contains("Check the target of =1+1");
    assertThat(browser.texts("[data-table=outputs] td")).contains(markup);
    assertThat(browser.texts("img, b")).isEmpty();
    Path csv = browser.download("[data-table=outputs] button:last-child", "outputs.csv");
    assertThat(csv).content().contains("\n'=1+1,never matched").doesNotContain("\n=");
    browser.assertSound();
  }

  @Test
  void eofsAreMappedWithTheirSpectrum() throws Exception {
    Project project = Toy.gridded(folder, "m: {of: stations, reduce: {eof: {modes: 2}}, error: 1}");
    open(project);

    assertThat(browser.evaluate("all('#eofs .coast').length").asInt()).isEqualTo(2);
    assertThat(browser.evaluate("all('.mode')[0].__data__.variance_fraction").asDouble())
        .isCloseTo(project.export("modes").get(0).number("variance_fraction"), within(1e-7));
    assertThat(browser.texts("#left-out td")).contains("no observed value");
    browser.assertSound();
  }

  @Test
  void zonalEofsAreDrawnAsSections() throws Exception {
    Toy.design(folder, "");
    for (int m = 0; m <= Toy.MEMBERS; m++) {
      int member = m;
      new Sketch(folder.resolve(m == 0 ? "obs.nc" : "runs/" + m + ".nc"))
          .axis("plev", "hPa", 1000, 850, 500)
          .axis("lat", "degrees_north", -45, 0, 30, 60)
          .variable("v", "plev lat", at -> Toy.a(member) * at[0] + Toy.b(member) * at[1])
          .write();
    }
    open(
        Toy.study(
            folder,
            Toy.PARAMETERS,
            "observations: {zonal: {path: obs.nc, value: v}}",
            "metrics: {m: {of: zonal, reduce: {eof: {modes: 2}}, error: 1}}",
            "waves: [{design: design.csv, output: 'runs/{member}.nc'}]",
            "match: {candidates: 1e4}"));

    assertThat(browser.evaluate("all('#eofs .section').length").asInt()).isEqualTo(2 * 3 * 4);
    String top = "all('#eofs .section').find((cell) => cell.__data__[1] === %d).getBBox().y";
    assertThat(browser.evaluate(top.formatted(50_000)).asDouble())
        .isLessThan(browser.evaluate(top.formatted(100_000)).asDouble());
    browser.assertSound();
  }

  @Test
  void recordsAndMetricsOnLevelsAreProfiles() throws Exception {
    Toy.design(folder, "");
    for (int m = 1; m <= Toy.MEMBERS; m++) {
      double slope = Toy.a(m);
      new Sketch(folder.resolve("runs/" + m + ".nc"))
          .axis("plev", "hPa", 1000, 850, 500)
          .axis("lat", "degrees_north", 0, 32)
          .axis("lon", "degrees_east", 0, 32)
          .variable("v", "plev lat lon", at -> slope * (1 + at[0]))
          .write();
    }
    Fixtures.write(
        folder.resolve("obs.csv"),
        "site,lat,lon,pressure,v",
        "s,9,9,1000,0.5",
        "s,9,9,850,1",
        "s,9,9,500,1.5");
    open(
        Toy.study(
            folder,
            Toy.PARAMETERS,
            "observations: {sonde: {path: obs.csv, value: v, vertical_units: hPa}}",
            "metrics: {m: {of: sonde, by: [site, level], error: 0.1}}",
            "waves: [{design: design.csv, output: 'runs/{member}.nc'}]",
            "match: {candidates: 1e4}"));

    assertThat(browser.evaluate("all('#series .panel').length").asInt()).isEqualTo(2);
    for (int panel = 0; panel < 2; panel++) {
      assertThat(plotted("all('#series .panel')[" + panel + "]", ".observed circle", "cy"))
          .isCloseTo(500, within(0.1));
    }
    browser.assertSound();
  }

  @Test
  void ofThirtyParametersTheMatrixOpensOnTheMostConstrained() throws Exception {
    List<String> names = IntStream.range(0, 30).mapToObj(p -> "p" + p).toList();
    List<String> lines = new ArrayList<>(List.of(String.join(",", names) + ",x,y"));
    Random random = new Random(1);
    for (int m = 0; m < 80; m++) {
      List<String> row = random.doubles(30).mapToObj(String::valueOf).toList();
      lines.add(String.join(",", row) + "," + row.get(17) + "," + row.get(29));
    }
    Fixtures.write(folder.resolve("design.csv"), lines.toArray(String[]::new));
    open(
        Toy.study(
            folder,
            names.stream()
                .map(name -> name + ": {min: 0, max: 1}")
                .collect(Collectors.joining(", ", "parameters: {", "}")),
            "metrics: {x: {target: 0.5, error: 0.05}, y: {target: 0.5, error: 0.02}}",
            "emulator: {kind: linear}",
            "waves: [{design: design.csv}]",
            "match: {candidates: 1e5}"));

    assertThat(browser.texts("g.marginal text:first-of-type")).hasSize(9).contains("p17", "p29");
    assertThat(browser.texts("dd").get(1))
        .startsWith("The spread of p29 falls to 12%, chiefly through y; that of p17 falls to 30%");
    browser.click(".choices label:last-child input");
    assertThat(browser.texts("g.marginal")).hasSize(10);
    browser.assertSound();
  }
}
