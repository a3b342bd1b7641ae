package dev.winnow.cf.field;

import static dev.winnow.cf.grid.Probe.linear;
import static dev.winnow.cf.grid.Probe.nearest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.base.Storage;
import dev.winnow.base.StoredFile;
import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.format.FileFormats;
import dev.winnow.cf.grid.CurvilinearGrid;
import dev.winnow.cf.grid.Grid;
import dev.winnow.cf.grid.LatLonGrid;
import dev.winnow.fixture.Sketch;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HorizontalTest {
  private static final Storage STORAGE = new Storage();

  @TempDir Path folder;

  @Test
  void twoDimensionalCoordinatesMayBeRectilinearEitherWayRound() throws Exception {
    Horizontal found =
        of(
            plane("a")
                .variable("nav_lat", "j i", at -> 10 + at[1])
                .variable("nav_lon", "j i", at -> 179 + at[0])
                .variable("v", "j i", at -> 0));
    assertThat(found.grid()).isInstanceOf(LatLonGrid.class);
    assertThat(new int[] {found.row(), found.column()}).containsExactly(1, 0);
    assertThat(nearest(found.grid(), 12, -179)).isEqualTo(2 * 3 + 2);
  }

  @Test
  void coordinatesRepeatedAtEachStepAreOneGrid() throws Exception {
    Horizontal found =
        of(
            plane("wrf")
                .dimension("Time", 3)
                .variable("XLAT", "Time j i", at -> 30 + at[1] + 0.1 * at[2])
                .variable("XLONG", "Time j i", at -> at[2] - 0.1 * at[1])
                .variable("v", "Time j i", at -> 0));
    assertThat(found.grid()).isInstanceOf(CurvilinearGrid.class);
    assertThat(new int[] {found.row(), found.column()}).containsExactly(1, 2);
    Grid flipped =
        of(plane("flipped")
                .variable("lat", "i j", at -> 32 - at[1] + 0.1 * at[0])
                .variable("lon", "i j", at -> at[0] - 0.1 * (2 - at[1]))
                .variable("v", "i j", at -> 0))
            .grid();
    assertThat(found.grid().cellsOf(flipped).orElseThrow().applyAsInt(3)).isEqualTo(2 * 4 + 1);
  }

  @Test
  void aGridFileGivesRadiansUnderItsOwnNameForTheDimension() throws Exception {
    StoredFile grid =
        sketch("grid")
            .dimension("cell", 9)
            .variable("clat", "cell", at -> 0.01 * Math.floorDiv(at[0], 3))
            .with("units", "radian")
            .variable("clon", "cell", at -> 1 + 0.01 * (at[0] % 3))
            .with("units", "radian")
            .write();
    Horizontal found = of(mesh(9), Map.of(), grid);
    assertThat(new int[] {found.row(), found.column()}).containsExactly(-1, 0);
    assertThat(nearest(found.grid(), 0.6, 58.4)).isEqualTo(5);
    assertThatThrownBy(() -> of(mesh(8), Map.of(), grid)).hasMessageContaining("model.grid");
  }

  @Test
  void theStudyChoosesBetweenCoordinatesThatTheFileDoesNot() throws Exception {
    StoredFile file =
        plane("faces")
            .variable("gphiu", "j i", at -> at[0])
            .variable("glamu", "j i", at -> at[1] + 0.5)
            .variable("gphiv", "j i", at -> at[0] + 0.5)
            .variable("east", "j i", at -> at[1])
            .variable("v", "j i", at -> 0)
            .write();
    assertThatThrownBy(() -> of(file, Map.of(), null)).hasMessageContaining("gphiu and gphiv");
    assertThat(nearest(of(file, Map.of("lat", "gphiv", "lon", "east"), null).grid(), 0.9, 1.9))
        .isEqualTo(2);
    assertThatThrownBy(() -> of(file, Map.of("lat", "north"), null))
        .hasMessageContaining("no variable north");
  }

  @Test
  void gatheredPointsMayCountLongitudeSlowest() throws Exception {
    Grid grid =
        of(sketch("gathered")
                .axis("lat", "degrees_north", 0, 10)
                .axis("lon", "degrees_east", 0, 10, 20)
                .axis("land", "1", 4, 1, 2)
                .with("compress", "lon lat")
                .variable("v", "land", at -> 0))
            .grid();
    assertThat(nearest(grid, 1, 19)).isZero();
    assertThat(nearest(grid, 9, 19)).isEqualTo(-1);
    assertThat(linear(grid, 5, 5, cell -> cell)).isEqualTo(1.5);
  }

  @Test
  void aLandVectorIsPartOfAGridOrElseSites() throws Exception {
    Grid land = vector("land", 50.25, 0.25, 50.25, 0.75, 50.75, 0.25, 50.75, 0.75, 52.25, 2.25);
    assertThat(linear(land, 50.5, 0.5, cell -> cell)).isCloseTo(1.5, within(1e-9));
    assertThat(nearest(land, 52.1, 2.4)).isEqualTo(4);
    assertThat(nearest(land, 51.6, 1.3)).isEqualTo(-1);
    Grid sites = vector("sites", 41.2, -96.5, 61.8, 24.3, -3, -55);
    assertThat(nearest(sites, 61.85, 24.29)).isOne();
    assertThat(nearest(sites, 60, 24)).isEqualTo(-1);
  }

  @Test
  void aScalarPositionIsASiteAndAnAltitudeIsNotALevel() throws Exception {
    Grid site =
        of(sketch("site")
                .variable("lat", "", at -> 36.6)
                .variable("lon", "", at -> 97.5)
                .with("units", "degrees_west")
                .variable("v", "", at -> 0))
            .grid();
    assertThat(nearest(site, 36.62, -97.48)).isZero();
    StoredFile stations =
        sketch("stations")
            .dimension("station", 2)
            .variable("lat", "station", at -> at[0])
            .variable("alt", "station", at -> 100)
            .axis("plev", "", 850, 500)
            .variable("v", "station plev", at -> 0)
            .variable("surface", "station", at -> 0)
            .with("coordinates", "lat alt")
            .write();
    try (DataFile file = FileFormats.open(STORAGE, stations)) {
      assertThat(new Coordinates(file, file.variables().get("v")).along(Role.VERTICAL)).isPresent();
      assertThat(new Coordinates(file, file.variables().get("surface")).along(Role.VERTICAL))
          .isEmpty();
    }
  }

  private Grid vector(String name, double... positions) throws Exception {
    return of(sketch(name)
            .dimension("y", 1)
            .dimension("x", positions.length / 2)
            .variable("latitude", "y x", at -> positions[2 * at[1]])
            .variable("longitude", "y x", at -> positions[2 * at[1] + 1])
            .variable("v", "y x", at -> 0))
        .grid();
  }

  private StoredFile mesh(int cells) throws Exception {
    return sketch("mesh").dimension("ncells", cells).variable("v", "ncells", at -> 0).write();
  }

  private Sketch plane(String name) throws IOException {
    return sketch(name).dimension("j", 3).dimension("i", 4);
  }

  private Sketch sketch(String name) throws IOException {
    return new Sketch(folder.resolve(name + ".nc"));
  }

  private static Horizontal of(Sketch sketch) throws Exception {
    return of(sketch.write(), Map.of(), null);
  }

  private static Horizontal of(StoredFile stored, Map<String, String> named, StoredFile grid)
      throws IOException {
    try (DataFile file = FileFormats.open(STORAGE, stored);
        DataFile gridFile = grid == null ? null : FileFormats.open(STORAGE, grid)) {
      return Horizontal.of(file, file.variables().get("v"), named, gridFile);
    }
  }
}
