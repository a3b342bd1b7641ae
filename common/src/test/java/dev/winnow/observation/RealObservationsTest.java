package dev.winnow.observation;

import static dev.winnow.observation.Column.AREA;
import static dev.winnow.observation.Column.DEPTH;
import static dev.winnow.observation.Column.END;
import static dev.winnow.observation.Column.LAT;
import static dev.winnow.observation.Column.LON;
import static dev.winnow.observation.Column.OBSERVED;
import static dev.winnow.observation.Column.TIME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.collocate.Trial;
import dev.winnow.fixture.Fixtures;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Counts and means are from netCDF4-python, cftime and pandas, by observation_references.py. */
class RealObservationsTest {
  private Sets sets;

  @BeforeEach
  void start(@TempDir Path folder) {
    sets = new Sets(folder);
  }

  @Test
  void readsAnArmStationWhoseAltitudeIsNoLevel() {
    Path file = real("observations/arm/sgpmetE13.b1.20190101.000000.cdf");
    Trial trial = sets.trial(file, "temp_mean");
    Records records = trial.blocks.get(0);
    assertMeans(records, 1440, -3.8297777772, 36.6049995422, -97.4850006104, 1546343970);
    assertThat(records.columns()).containsExactly(OBSERVED, LAT, LON, TIME);
    assertThat(records.sites()).containsOnly("36.605N -97.485E");
    assertThat(trial.frames.get(0).units()).isEqualTo("degC");
    assertThat(Sets.candidates(file))
        .contains("temp_mean", "atmos_pressure")
        .doesNotContain("qc_temp_mean", "time_offset", "lat", "alt");
  }

  @Test
  void readsAMooringAtItsNominalOrMeasuredDepth() {
    Path file = real("observations/dsg-imos").resolve("*.nc");
    Records records = sets.read(file, "TEMP");
    assertMeans(records, 727, 16.2768524083, -34.1198333333, 151.2241833333, 1593717300);
    assertThat(records.column(DEPTH)).containsOnly(96);
    Trial good =
        sets.trial(
            file, "TEMP", "columns: {depth: DEPTH}", "keep: TEMP_quality_control == 'Good_data'");
    assertMean(good.blocks.get(0), DEPTH, 40.0674083238);
    assertThat(observed(good.blocks.get(0))).hasSize(304);
    assertThat(good.warnings).singleElement().asString().contains("423 of 727");
  }

  @Test
  void readsOrthogonalProfiles() {
    Records records = sets.read(real("observations/dsg-pocean/full.nc"), "temperature");
    assertMeans(records, 2376, 1.8445016826, 57.7915936062, -168.1915846417, 1306194926.1616);
    assertMean(records, DEPTH, 37.0527398364);
    assertThat(records.sites()).startsWith("10_2").contains("11_5");
  }

  @Test
  void readsASwathAsPoints() {
    Path file = real("observations/swath").resolve("*.nc");
    Trial trial = sets.trial(file, "wind_speed");
    Records records = trial.blocks.get(0);
    assertMeans(records, 12354, 8.9055212887, -36.8723096430, 303.3761499150, 1435830544.2253);
    assertThat(records.has(AREA)).isFalse();
    assertThat(trial.frames.get(0).cells()).isNull();
    String byMeaning = "keep: wvc_quality_flag != 'small_wind_less_than_or_equal_to_3_m_s'";
    assertThat(observed(sets.read(file, "wind_speed", byMeaning))).hasSize(11627);
    assertThat(observed(sets.read(file, "wind_speed", "keep: not bit(wvc_quality_flag, 11)")))
        .hasSize(11627);
  }

  @Test
  void readsStationsByTheirNumbers() {
    Records records = sets.read(real("formats/stars/timeseries.nc"), "pr");
    assertMeans(records, 200, 52.1, 1.7, -46.2, 1246514400);
    assertThat(records.columns()).containsExactly(OBSERVED, LAT, LON, TIME);
    assertThat(records.sites()).startsWith("1").endsWith("10");
  }

  @Test
  void readsAGridWithLevels() {
    Records records = sets.read(real("formats/iris-sample-data/atlantic_profiles.nc"), "theta");
    assertMeans(records, 1887, 286.3285951680, -5.6508221897, 297.3574456810, 470707200);
    assertMean(records, DEPTH, 711.3195548490);
  }

  @Test
  void keepsTheCellsOfAProjectedField() {
    Trial trial = sets.trial(real("greenland/test_vel_g9000m.nc"), "velsurf_mag");
    RecordFrame.Cells cells = trial.frames.get(0).cells();
    assertThat(cells.grid().rows()).isEqualTo(304);
    assertThat(cells.cell(178)).isEqualTo(177);
    assertThat(trial.blocks.get(0).columns()).containsExactly(OBSERVED, LAT, LON, AREA);
  }

  @Test
  void readsAeronetAsDownloaded() {
    Path file = real("observations/aeronet-monetio/aeronet-AOD15-example.txt");
    Trial trial = sets.trial(file, "AOD_500nm");
    Records records = trial.blocks.get(0);
    assertMeans(records, 562, 0.0152648986, 19.536006, -155.576755, 960378902.8238);
    assertThat(records.sites()).containsOnly("Mauna_Loa");
    assertThat(trial.frames.get(0).units()).isEqualTo("1");
    assertThat(observed(sets.read(file, "AOD_1640nm"))).isEmpty();
    assertThat(Sets.candidates(file))
        .startsWith("AOD_1020nm")
        .doesNotContain("Day_of_Year", "Site_Latitude(Degrees)", "AOD_1640nm");
  }

  @Test
  void readsAmerifluxOnceItKnowsTheZone() {
    Path file = real("observations/ameriflux/AMF_US-CRT_BASE_HH_2-5.csv");
    sets.refuses("observations.obs.utc_offset", file, "LE");
    sets.write(
        "sites.csv", "SITE_ID,LOCATION_LAT,LOCATION_LONG,UTC_OFFSET", "US-CRT,41.6,-83.3,-5");
    Trial trial = sets.trial(file, "LE", "sites: sites.csv");
    Records records = trial.blocks.get(0);
    assertMeans(records, 40, 19.5412086855, 41.6, -83.3, 1293943500 + 900);
    assertMean(records, END, 1293943500 + 1800);
    assertThat(records.sites()).hasSize(96).containsOnly("US-CRT");
    assertThat(trial.frames.get(0).units()).isEqualTo("W m-2");
  }

  private static void assertMeans(
      Records records, int count, double value, double lat, double lon, double time) {
    assertThat(observed(records)).hasSize(count);
    assertMean(records, OBSERVED, value);
    assertMean(records, LAT, lat);
    assertMean(records, LON, lon);
    assertMean(records, TIME, time);
  }

  private static void assertMean(Records records, Column column, double expected) {
    DoubleStream values = Arrays.stream(records.column(column));
    double mean =
        (column == OBSERVED ? Arrays.stream(observed(records)) : values).average().orElseThrow();
    assertThat(mean).as(column.key()).isCloseTo(expected, within(column == TIME ? 1e-3 : 1e-6));
  }

  private static double[] observed(Records records) {
    return Arrays.stream(records.column(OBSERVED)).filter(Double::isFinite).toArray();
  }

  private static Path real(String name) {
    return Fixtures.shared("data/" + name);
  }
}
