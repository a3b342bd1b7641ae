package dev.winnow.collocate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.fixture.Sketch;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Each model's values say where they are, so the expected ones are read off the files made here.
 */
class ModelPositionsTest {
  private static final String NAMED = "site,lat,lon";

  @TempDir Path folder;
  private OneMember model;

  @BeforeEach
  void start() {
    model = new OneMember(folder);
  }

  /** A grid whose true latitudes lie 2° north of its axis for each column. */
  private static Sketch sheared(Sketch file, String lat, String lon) {
    return file.axis("yh", "degrees_north", 60, 65, 70)
        .axis("xh", "degrees_east", 0, 10, 20)
        .variable(lat, "yh xh", at -> 60 + 5 * at[0] + 2 * at[1])
        .with("units", "degrees_north")
        .variable(lon, "yh xh", at -> 10 * at[1])
        .with("units", "degrees_east")
        .variable("v", "yh xh", at -> 60 + 5 * at[0] + 2 * at[1]);
  }

  @ParameterizedTest
  @CsvSource({"geolat, geolon, ''", "geolat_u, geolon_u, ''", "phi, lambda, lambda phi"})
  void truePositionsWinOverAxes(String lat, String lon, String coordinates) throws Exception {
    sheared(model.file(), lat, lon).with("coordinates", coordinates).write();
    assertThat(model.at("", "lat,lon", "67,10")[0]).isCloseTo(67, within(1e-6));
    assertThat(model.at("model: {lat: yh, lon: xh}", "lat,lon", "65,10")).containsExactly(67);
  }

  @Test
  void theyWinInObservationsToo() throws Exception {
    model
        .file()
        .axis("lat", "degrees_north", 50, 80)
        .axis("lon", "degrees_east", -10, 30)
        .variable("v", "lat lon", at -> 50 + 30 * at[0])
        .write();
    sheared(new Sketch(folder.resolve("obs.nc")), "geolat", "geolon").write();
    assertThat(model.against("obs.nc", ""))
        .containsExactly(new double[] {60, 62, 64, 65, 67, 69, 70, 72, 74}, within(1e-9));
  }

  @Test
  void absentTruePositionsArePointedOut() throws Exception {
    model
        .file()
        .axis("yh", "degrees_north", 60, 70)
        .axis("xh", "degrees_east", 0, 10)
        .variable("v", "yh xh", at -> 1)
        .with("coordinates", "geolon_t geolat_t")
        .write();
    model.at("", "lat,lon", "65,5");
    assertThat(model.warnings).singleElement().asString().contains("geolat_t", "model.grid");
  }

  @Test
  void axesThatOnlyNumberAFaceAreRefused() throws Exception {
    model
        .file()
        .axis("grid_yt", "degrees_N", 1, 2, 3)
        .axis("grid_xt", "degrees_E", 1, 2, 3)
        .variable("v", "grid_yt grid_xt", at -> 1)
        .write();
    assertThatThrownBy(() -> model.at("", "lat,lon", "2,2")).hasMessageContaining("model.grid");
  }

  /** The I/O API gives every variable steps and layers, of which its file of positions has one. */
  @Test
  void cmaqsGridFileHasFewerStepsAndLayers() throws Exception {
    Sketch output = model.file().dimension("TSTEP", 1).dimension("LAY", 3);
    Sketch grid = new Sketch(folder.resolve("grid.nc")).dimension("TSTEP", 1).dimension("LAY", 1);
    String all = "TSTEP LAY ROW COL";
    output
        .dimension("ROW", 2)
        .dimension("COL", 2)
        .variable("v", all, at -> at[1] + 10 * at[2])
        .write();
    grid.dimension("ROW", 2)
        .dimension("COL", 2)
        .variable("LAT", all, at -> 40 + at[2])
        .with("units", "DEGREES         ")
        .variable("LON", all, at -> at[3])
        .with("units", "DEGREES         ")
        .write();
    assertThat(model.at("select: {LAY: 2}, model: {grid: grid.nc}", "lat,lon", "40.5,0"))
        .containsExactly(6);
  }

  /** Returns the latitude and longitude of a cell of an equiangular cubed sphere, 4 by 4. */
  private static double[] onCube(int face, int row, int column) {
    double a = Math.tan(Math.PI / 8 * (column - 1.5));
    double b = Math.tan(Math.PI / 8 * (row - 1.5));
    double[] p =
        new double[][] {{1, a, b}, {-a, 1, b}, {-1, -a, b}, {a, -1, b}, {-b, a, 1}, {b, a, -1}}
            [face];
    return new double[] {
      Math.toDegrees(Math.atan2(p[2], Math.hypot(p[0], p[1]))),
      Math.toDegrees(Math.atan2(p[1], p[0]))
    };
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void everyCellOfACubedSphereIsFound(boolean stacked) throws Exception {
    Sketch file =
        model
            .file()
            .dimension("tile", 6)
            .dimension("j", stacked ? 24 : 4)
            .dimension("i", 4)
            .axis("lev", "1", 1, 2);
    String cells = stacked ? "j i" : "tile j i";
    Function<int[], double[]> place =
        at -> stacked ? onCube(at[0] / 4, at[0] % 4, at[1]) : onCube(at[0], at[1], at[2]);
    file.variable("lats", cells, at -> place.apply(at)[0])
        .variable("lons", cells, at -> place.apply(at)[1])
        .variable(
            "v",
            stacked ? "lev j i" : "tile lev j i",
            at -> stacked ? at[0] * (4 * at[1] + at[2]) : at[1] * (16 * at[0] + 4 * at[2] + at[3]))
        .write();
    String[] rows =
        IntStream.range(0, 96)
            .mapToObj(cell -> onCube(cell / 16, cell / 4 % 4, cell % 4))
            .map(at -> (at[0] + 1) + "," + at[1])
            .toArray(String[]::new);
    assertThat(model.at("select: {lev: 2}", "lat,lon", rows))
        .containsExactly(IntStream.range(0, 96).asDoubleStream().toArray());
  }

  /** Two cells, each with bare ground (10, or 30) of weight 0.25 and a plant that holds 4 more. */
  private void writePatches() throws Exception {
    model
        .file()
        .dimension("pft", 4)
        .variable("pfts1d_lat", "pft", at -> 10 * (at[0] / 2))
        .with("units", "degrees_north")
        .variable("pfts1d_lon", "pft", at -> 5)
        .with("units", "degrees_east")
        .variable("wt", "pft", at -> at[0] % 2 == 0 ? 0.125 : 0.375)
        .variable("type", "pft", at -> at[0] == 1 ? 13 : 0)
        .variable("v", "pft", at -> 10 + 20 * (at[0] / 2) + 4 * (at[0] % 2))
        .write();
  }

  @ParameterizedTest
  @CsvSource({"wt, 13, 33", "1, 12, 32", "type == 13, 14, NaN"})
  void elementsThatShareAPositionAreWeighed(String weight, double first, double second)
      throws Exception {
    writePatches();
    assertThat(model.at("model: {weight: " + weight + "}", "lat,lon", "0,5", "10,5"))
        .containsExactly(first, second);
  }

  @Test
  void theyAreRefusedWithNoWeight() throws Exception {
    writePatches();
    assertThatThrownBy(() -> model.at("", "lat,lon", "10,5"))
        .hasMessageContainingAll("share the position 10, 5", "observations.o.model.weight");
    assertThatThrownBy(() -> model.at("model: {weight: w}", "lat,lon", "10,5"))
        .hasMessageContaining("no numeric variable w");
  }

  /** The second and third sites share a position. */
  private Sketch towers() throws IOException {
    return model
        .file()
        .dimension("site", 3)
        .variable("lat", "site", at -> at[0] == 0 ? 41 : 50)
        .variable("lon", "site", at -> 10)
        .variable("v", "site", at -> at[0] + 1);
  }

  @Test
  void aSiteNeverTakesItsNeighboursSeries() throws Exception {
    towers().strings("name", "site", "US-Ne1", "XX-For", "XX-Gra").write();
    assertThat(model.at("", NAMED, "xx_gra,50,10", "US-Ne1,41.3,10", "US-Ne2,41,10", ",41.01,10"))
        .containsExactly(3, 1, Double.NaN, 1);
    assertThat(model.warnings).singleElement().asString().contains("no site named US-Ne2");
    assertThat(model.at("", "site", "XX-For")).containsExactly(2);
    assertThatThrownBy(() -> model.at("", NAMED, "US-Ne1,41,-10")).hasMessageContaining("1,675 km");
  }

  @Test
  void sitesWithOtherNamesMatchOnlyAtTheSamePlace() throws Exception {
    towers().strings("name", "site", "US-Ne1", "XX-For", "XX-Gra").write();
    String[] rows = {"Mead,41.0001,10", "Next field,41.005,10"};
    assertThat(model.at("", NAMED, rows)).containsExactly(1, Double.NaN);
    assertThat(model.warnings).singleElement().asString().contains("max_distance");
    assertThat(model.at("max_distance: 1", NAMED, rows)).containsExactly(1, 1);
  }

  @Test
  void numbersNameSitesOnlyWhereThePositionsBearThemOut() throws Exception {
    towers().variable("id", "site", at -> at[0] + 1).with("cf_role", "timeseries_id").write();
    assertThat(model.at("", NAMED, "003,50,10", "4,41,10")).containsExactly(3, Double.NaN);
    assertThat(model.at("", NAMED, "2,41.1,10")).containsExactly(1);
  }

  @Test
  void sitesNeedNoPositions() throws Exception {
    model
        .file()
        .dimension("site", 2)
        .strings("site", "site", "A", "B")
        .variable("v", "site", at -> at[0] + 1)
        .write();
    assertThat(model.at("", "site", "B", "A")).containsExactly(2, 1);
    assertThat(model.at("select: {site: B}", "site", "C")).containsExactly(2);
  }

  @Test
  void oneSeriesServesOnlyTheSiteThatItNames() throws Exception {
    model.file().strings("station_name", "", "A").variable("v", "", at -> 7).write();
    assertThat(model.at("", "site", "A", "B")).containsExactly(7, Double.NaN);
    model.file().variable("v", "", at -> 7).write();
    assertThat(model.at("", "site", "A", "B")).containsExactly(7, 7);
    assertThat(model.warnings).singleElement().asString().contains("several sites of o: A, B");
  }
}
