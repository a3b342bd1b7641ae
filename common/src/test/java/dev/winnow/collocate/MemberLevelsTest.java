package dev.winnow.collocate;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.fixture.Sketch;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

/** The variable v is each level's index, so a value says where among them a record was placed. */
class MemberLevelsTest {
  private ColumnStudy member;

  @BeforeEach
  void start(@TempDir Path folder) {
    member = new ColumnStudy(folder);
  }

  /** The levels' positions are from {@code vertical_references.py}. */
  @ParameterizedTest
  @CsvFileSource(resources = "/models/parametric.txt", delimiter = '|')
  void understandsAppendixD(String name, String terms, String positions) throws Exception {
    String declared =
        Stream.of(terms.split("; "))
            .map(term -> term.replaceFirst("(\\w+)=.*", "$1: term_$1"))
            .collect(Collectors.joining(" "));
    Sketch file =
        levels("k", "1", 1, 2, 3).with("standard_name", name).with("formula_terms", declared);
    for (String term : terms.split("; ")) {
      String[] parts = term.split("=| (?=[a-zP][A-Za-z]*$)");
      double[] values = numbers(parts[1]);
      file.variable(
          "term_" + parts[0],
          values.length > 1 ? "k" : term.matches("(ps|orog|eta|depth|zsurf.)=.*") ? "lat lon" : "",
          at -> values[values.length > 1 ? at[0] : 0]);
      if (parts.length > 2) {
        file.with("units", parts[2]);
      }
    }
    write(file, "k");
    double[] z = numbers(positions);
    if (terms.matches(".*\\bp[s0]=.*")) {
      member.records("pressure", Math.sqrt(z[0] * z[1]), z[1], Math.sqrt(z[1] * z[2]));
    } else {
      member.records("height", (z[0] + z[1]) / 2, z[1], (z[1] + z[2]) / 2);
    }
    assertValues(0.5, 1, 1.5);
  }

  @ParameterizedTest
  @CsvSource({
    "presnivs, long_name, Vertical levels, 200 500 900, by its name",
    "pfull, axis, Z, 200 500 900, by its name",
    "z, long_name, ref full pressure level, 200 500 900, ref full",
    "lev, long_name, hybrid level at midpoints (1000*(A+B)), 200 500 900, hybrid level",
    "lev, coordinate, eta, 200 500 900, eta",
    "lev, standard_name, alevel, 200 500 900, alevel",
    "lev, formula_terms, q: q, 200 500 900, formula_terms",
    "lev, positive, down, 197.9081 524.6872 992.5561, not round",
    "lev, standard_name, alevel, -200 -500 -900, negative"
  })
  void nominalPressuresAreNotPressures(
      String name, String attribute, String text, String values, String evidence) throws Exception {
    write(levels(name, "hPa", numbers(values)).with(attribute, text), name);
    member.records("pressure (hPa)", 400, 850);
    member.assertRefused(evidence, "observations.obs.model.pressure");
    member
        .file("pressures")
        .dimension(name, 3)
        .variable("pres", name + " lat lon", at -> 2e4 * (1 + at[0]))
        .with("units", "Pa")
        .write();
    assertValues(1, NaN);
  }

  @ParameterizedTest
  @CsvSource({
    "lev, vertical level, 200 500 962.5",
    "pfull, pressure, 200 500 900",
    "lev, pressure level, 215.4435 500 681.2921",
    "plev, '', 215.4435 500 681.2921"
  })
  void truePressureLevelsAreUsed(String name, String title, String values) throws Exception {
    write(surface(levels(name, "hPa", numbers(values)).with("long_name", title), "ps"), name);
    member.records("pressure (hPa)", 500);
    assertValues(1);
  }

  @Test
  void theStudySettlesNominalPressures() throws Exception {
    Sketch file = surface(levels("presnivs", "hPa", 200, 500, 900), "ps");
    file.variable("ap", "presnivs", at -> 2e4 - 1e4 * at[0]);
    write(file.variable("b", "presnivs", at -> 0.5 * at[0]), "presnivs");
    member.records("pressure (hPa)", 450, 900);
    member.assertRefused("ap + b * ps");
    assertThat(member.values("model.pressure=ap + b * ps")).containsExactly(1, NaN);
    assertThat(member.values("model.pressure=presnivs")).endsWith(2);
    assertThat(member.values("select.presnivs=500")).containsExactly(1, 1);
  }

  @Test
  void numberedLevelsNeedAFieldOfPressures() throws Exception {
    write(levels("lev", "layer", 1, 2), "lev");
    member.records("pressure (hPa)", 400);
    member.assertRefused("numbers levels", "observations.obs.model.pressure");
    Sketch file =
        levels("lev", "layer", 1, 2).variable("PL", "lev lat lon", at -> 200 + 600 * at[0]);
    write(file.with("units", "hPa"), "lev");
    assertValues(0.5);
  }

  @Test
  void observationsOnNominalLevelsAreRefusedToo() throws Exception {
    write(levels("plev", "hPa", 200, 500), "plev");
    write(member.grid("obs").axis("pfull", "mb", 200, 500), "pfull");
    assertThatThrownBy(() -> member.values("path=obs.nc", "value=v"))
        .hasMessageContaining("observations.obs.columns.pressure");
    assertThat(member.values("path=obs.nc", "value=v", "columns.pressure=pfull"))
        .startsWith(0)
        .endsWith(1);
  }

  @ParameterizedTest
  @CsvSource({"lev, '', 1, PS", "nhym, Pa, 100000, aps"})
  void findsTheCoefficientsOfCamAndEcham(String along, String units, double scale, String ps)
      throws Exception {
    Sketch file =
        levels("lev", "level", 1, 2, 3).with("long_name", "hybrid level").dimension("nhym", 3);
    file.variable("hyam", along, at -> scale * (0.2 - 0.1 * at[0])).with("units", units);
    write(file.variable("hybm", along, at -> 0.5 * at[0]), "lev");
    member.records("pressure (hPa)", 450, 850);
    assertThatThrownBy(member::values)
        .isInstanceOf(MemberFailure.class)
        .hasMessageContainingAll("no variable PS", "model.pressure");
    surface(member.file("surface"), ps).write();
    assertValues(1, NaN);
  }

  /** The faces are at 100, 270, 500 and 700 hPa, and a level at Δp / Δln p: here 373.26 hPa. */
  @Test
  void placesGfdlsLevelsBetweenTheirFaces() throws Exception {
    double[] pk = {1e4, 2e4, 1.5e4, 0};
    double[] bk = {0, 0.1, 0.5, 1};
    Sketch file =
        levels("pfull", "mb", 182.0478, 452.6702, 812.4742)
            .axis("phalf", "mb", 100, 300, 650, 1000);
    file.variable("pk", "phalf", at -> pk[at[0]]).with("units", "pascal");
    write(surface(file.variable("bk", "phalf", at -> bk[at[0]]), "ps"), "pfull");
    member.records("pressure (hPa)", 373.26, 650);
    assertThat(member.values()).containsExactly(new double[] {1, NaN}, within(0.02));
  }

  /** By gsw, 1500 dbar is 1486.1 m deep at 10°N. */
  @Test
  void seaPressureAndDepthConvertButAirPressureDoesNot() throws Exception {
    write(levels("depth", "m", 0, 1000, 2000), "depth");
    member.records("pressure (dbar)", 0, 1500);
    assertThat(member.values()).containsExactly(new double[] {0, 1.4861}, within(1e-4));
    member.records("pressure (hPa)", 850);
    member.assertRefused("levels of depth", "records have pressures", "dbar");

    write(levels("p", "dbar", 0, 1000, 2000), "p");
    member.records("depth", 0, 1486.17);
    assertValues(0, 1.5);
    assertThat(member.values("model.pressure=p")[1]).isCloseTo(1.5, within(1e-5));
    member.records("pressure_dbar", 500, 2000);
    assertValues(0.5, 2);

    write(levels("p", "hPa", 1000, 500), "p");
    member.records("depth", 5);
    member.assertRefused("levels of pressure", "records have depths");
  }

  @ParameterizedTest
  @CsvSource({
    "levdcmp, coordinate levels for soil decomposition variables, m, 0.1 0.3",
    "solth, Soil levels, m, 0.1 0.3",
    "layer, soil layer, cm, -10 -30",
    "layer, depth of the node, mm, 100 300"
  })
  void soilLevelsAreDepths(String name, String title, String units, String values)
      throws Exception {
    write(levels(name, units, numbers(values)).with("long_name", title), name);
    member.records("depth", 0.2);
    assertValues(0.5);
  }

  @Test
  void findsSoilDepthsInAnotherVariable() throws Exception {
    member.records("depth", 0.2, 0.5);
    write(levels("levgrnd", "m", 0.1, 0.3, 0.9).dimension("levsoi", 2), "levsoi");
    assertValues(0.5, NaN);
    Sketch wrf = member.file("v").dimension("soil_layers_stag", 2);
    wrf.variable("ZS", "soil_layers_stag", at -> 0.1 + 0.4 * at[0]).with("units", "m");
    write(wrf, "soil_layers_stag");
    assertValues(0.25, 1);
  }

  @Test
  void numberedSoilLayersAreRefused() throws Exception {
    member.records("depth", 1.5);
    write(member.file("v").dimension("soil", 4), "soil");
    member.assertRefused("numbers soil layers", "model.depth", "select.soil");
    write(levels("solth", "m", 1, 2, 3).with("positive", "down"), "solth");
    member.assertRefused("numbers soil layers");
    assertThat(member.values("model.depth=solth")).containsExactly(0.5);
  }

  @Test
  void theDepthOfTheSeaFloorIsNotALevel() throws Exception {
    Sketch observed = member.grid("obs").variable("depth", "lat lon", at -> 4000);
    observed.with("units", "m").with("standard_name", "sea_floor_depth_below_geoid");
    observed.variable("T", "lat lon", at -> 280).with("units", "K");
    observed.variable("value", "lat lon", at -> 1).with("coordinates", "depth").write();
    write(levels("z", "m", 5).with("positive", "down"), "z");
    assertThat(member.values("path=obs.nc")).containsExactly(0, 0, 0, 0);
  }

  private Sketch levels(String name, String units, double... values) throws Exception {
    return member.file("v").axis(name, units, values);
  }

  private static Sketch surface(Sketch file, String name) {
    return file.variable(name, "lat lon", at -> 70_000).with("units", "Pa");
  }

  private static void write(Sketch file, String levels) throws Exception {
    file.variable("v", levels + " lat lon", at -> at[0]).write();
  }

  private void assertValues(double... expected) throws MemberFailure {
    assertThat(member.values()).containsExactly(expected, within(1e-5));
  }

  private static double[] numbers(String words) {
    return Arrays.stream(words.split(" ")).mapToDouble(Double::parseDouble).toArray();
  }
}
