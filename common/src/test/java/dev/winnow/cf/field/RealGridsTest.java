package dev.winnow.cf.field;

import static dev.winnow.cf.grid.Probe.linear;
import static dev.winnow.cf.grid.Probe.nearest;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.winnow.base.InputException;
import dev.winnow.base.Storage;
import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.format.FileFormats;
import dev.winnow.cf.grid.Grid;
import dev.winnow.cf.grid.MovingGrid;
import dev.winnow.cf.grid.Position;
import dev.winnow.cf.grid.Probe;
import dev.winnow.cf.stencil.Stencil;
import dev.winnow.fixture.Fixtures;
import dev.winnow.fixture.Sketch;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

class RealGridsTest {
  private static final Storage STORAGE = new Storage();
  private static final Map<String, Grid> READ = new HashMap<>();
  private static final String NEMO = "formats/iris-sample-data/nemo_1m_20150101-20150201_grid-T.nc";

  /** The references are SciPy's and pyproj's, from grid_references.py. */
  @ParameterizedTest
  @CsvFileSource(resources = "/grids/scipy.csv", numLinesToSkip = 1)
  void findsTheCellsThatScipyDoes(
      String file, String name, String method, double lat, double lon, double row, double column)
      throws IOException {
    Grid grid = grid(file, name);
    if (grid instanceof MovingGrid moving) {
      grid = moving.steps().get(moving.steps().size() - 1);
    }
    int columns = grid.columns();
    if (method.equals("nearest")) {
      assertThat(nearest(grid, lat, lon)).isEqualTo((int) (row * columns + column));
    } else {
      assertThat(linear(grid, lat, lon, i -> Math.floorDiv(i, columns)))
          .isCloseTo(row, within(1e-3));
      assertThat(linear(grid, lat, lon, i -> i % columns)).isCloseTo(column, within(1e-3));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "formats/geocat-datafiles/camse_unstructured_grid.nc, T850",
    "formats/geocat-datafiles/triangular_grid_ICON.nc, S",
    "formats/geocat-datafiles/vinth2p.nc, T"
  })
  void aGlobalGridCoversTheSphere(String file, String name) throws IOException {
    Grid grid = grid(file, name);
    Random random = new Random(1);
    double[] lat = random.doubles(5000, -90, 90).toArray();
    double[] lon = random.doubles(5000, 0, 360).toArray();
    Stencil stencil = grid.stencil(lat, lon, false, Double.NaN).orElseThrow();
    assertThat(IntStream.range(0, lat.length).filter(r -> stencil.count(r) == 0)).isEmpty();
    assertThat(Arrays.stream(Probe.cells(grid)).mapToDouble(i -> Probe.area(grid, i)).sum())
        .isCloseTo(4 * Math.PI * 6.371e6 * 6.371e6, withinPercentage(0.01));
  }

  /** The weighted centres lie at the record only if it is interpolated across the wrap and fold. */
  @Test
  void theTripolarGridHasNoSeams() throws IOException {
    Grid grid = grid(NEMO, "tos");
    Random random = new Random(1);
    for (int i = 0; i < 3000; i++) {
      double lat = i % 3 == 0 ? random.nextDouble(72, 90) : random.nextDouble(-70, 45);
      double lon = (i % 2 == 0 ? 73 : -107) + random.nextDouble(-1, 1);
      double[] sum = new double[3];
      for (int axis = 0; axis < 3; axis++) {
        int component = axis;
        sum[axis] = linear(grid, lat, lon, cell -> vector(centre(grid, cell))[component]);
      }
      Position blend =
          new Position(
              Math.toDegrees(Math.atan2(sum[2], Math.hypot(sum[0], sum[1]))),
              Math.toDegrees(Math.atan2(sum[1], sum[0])));
      assertThat(blend.kilometresTo(new Position(lat, lon))).as(lat + " " + lon).isLessThan(0.01);
    }
    assertThat(nearest(grid, -89, 0)).isEqualTo(-1);
  }

  @Test
  void greenlandIsOneGridWithOrWithoutItsLatitudes() throws IOException {
    Grid model = grid("greenland/members/velsurf_mag_gris_g9000m_id_0_0_50.nc", "velsurf_mag");
    Grid observed = grid("greenland/test_vel_g9000m.nc", "velsurf_mag");
    for (int cell : new int[] {0, 20_000, 53_503}) {
      assertThat(model.cellsOf(observed).orElseThrow().applyAsInt(cell)).isEqualTo(cell);
      assertThat(observed.cellsOf(model).orElseThrow().applyAsInt(cell)).isEqualTo(cell);
      assertThat(centre(model, cell).kilometresTo(centre(observed, cell))).isLessThan(0.01);
      assertThat(Probe.area(model, cell))
          .isCloseTo(Probe.area(observed, cell), withinPercentage(0.2));
    }
    // The scale at 58.6° N is (1 + sin 70°) / (1 + sin 58.6°) = 1.0465 on a sphere.
    assertThat(model.area(0, 0)).isCloseTo(81e6 / (1.0465 * 1.0465), withinPercentage(1));
  }

  @Test
  void nothingAnswersFarFromItsCells() throws IOException {
    String thinned = "formats/xclim-testdata/tas_Amon_HadGEM2-ES_rcp85_r1i1p1_200512-203011.nc";
    assertThat(nearest(grid(thinned, "tas"), 10, 90)).isEqualTo(-1);
    assertThat(nearest(grid("formats/stars/timeseries.nc", "pr"), 0.5, 0.5)).isEqualTo(-1);
    assertThat(nearest(grid("formats/stars/lcc_km.nc", "prcp"), -40, 80)).isEqualTo(-1);
    assertThat(nearest(grid("formats/jules-site-lavendar/xb0.daily.nc", "precip"), 45, -96))
        .isEqualTo(-1);
  }

  @Test
  void aMovingNestIsNotReadAsItsFirstStep() throws IOException {
    Grid nest = grid("formats/wrf-python/ci_test_file.nc", "T2");
    assertThatThrownBy(() -> nearest(nest, 24, -90))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("moves");
  }

  private static Position centre(Grid grid, int cell) {
    return grid.centre(cell / grid.columns(), cell % grid.columns()).orElseThrow();
  }

  private static double[] vector(Position at) {
    double lat = Math.toRadians(at.lat());
    double lon = Math.toRadians(at.lon());
    return new double[] {
      Math.cos(lat) * Math.cos(lon), Math.cos(lat) * Math.sin(lon), Math.sin(lat)
    };
  }

  private static Grid grid(String path, String name) throws IOException {
    if (!READ.containsKey(path + name)) {
      try (DataFile file =
          FileFormats.open(STORAGE, Sketch.stored(Fixtures.shared("data/" + path)))) {
        READ.put(
            path + name, Horizontal.of(file, file.variables().get(name), Map.of(), null).grid());
      }
    }
    return READ.get(path + name);
  }
}
