package dev.winnow.collocate;

import static dev.winnow.collocate.Studies.STORAGE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.base.InputException;
import dev.winnow.base.StoredFile;
import dev.winnow.fixture.Sketch;
import dev.winnow.observation.Column;
import dev.winnow.observation.FieldReader;
import dev.winnow.observation.RecordFrame;
import dev.winnow.observation.Records;
import dev.winnow.study.ObservationSet;
import dev.winnow.study.ObservationSet.Method;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The observations and the model sample one formula, so each record must get its own value. */
class GriddedObservationsTest {
  @TempDir Path folder;
  private final List<Records> blocks = new ArrayList<>();
  private RecordFrame frame;

  @Test
  void matchesAProjectedGridInAnotherOrderDirectionAndUnit() throws Exception {
    read(
        sketch("obs")
            .axis("x", "km", 2, 1, 0)
            .axis("y", "km", 0, 1)
            .intervals(0, 1, 2)
            .variable("v", "x time y", at -> 100 * at[1] + 10 * at[2] + 2 - at[0])
            .write());
    assertEachRecordGetsItsOwnValue(projectedModel(0), 12);
  }

  @Test
  void refusesAGridThatIsShifted() throws Exception {
    read(projectedModel(500));
    StoredFile model = projectedModel(0);
    assertThatThrownBy(() -> assertEachRecordGetsItsOwnValue(model, 12))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("with other coordinates");
  }

  @Test
  void refusesTheSameCoordinatesOnAnotherProjection() throws Exception {
    read(stereographic("obs", -45));
    assertEachRecordGetsItsOwnValue(stereographic("same", 315), 4);
    StoredFile other = stereographic("other", -39);
    assertThatThrownBy(() -> assertEachRecordGetsItsOwnValue(other, 4))
        .isInstanceOf(InputException.class);
  }

  @Test
  void takesPointValuesFromAnotherLatLonGrid() throws Exception {
    read(latLon("obs", new double[] {5, 2}, -9, -1, 4));
    assertEachRecordGetsItsOwnValue(latLon("model", new double[] {0, 10}, -10, 0, 10), 6);
  }

  @Test
  void averagesTheCellsThatARecordCovers() throws Exception {
    read(latLon("obs", new double[] {-1, 1}, 1, 3));
    double[] lats = {-1.5, -0.5, 0.5, 1.5};
    Member model = new Member("1", List.of(latLon("model", lats, 0.5, 1.5, 2.5, 3.5)));
    ObservationSet set = Studies.set("v", Method.AREA, false, null, Double.POSITIVE_INFINITY);
    // A band's area is the difference of the sines of its edges.
    double inner = Math.sin(Math.toRadians(1)) / Math.sin(Math.toRadians(2));
    double north = 50 * inner + 150 * (1 - inner);
    assertThat(new Collocator(STORAGE, set, frame, blocks.get(0)).collocate(model).values())
        .containsExactly(new double[] {1 - north, 3 - north, 1 + north, 3 + north}, within(1e-9));
  }

  @Test
  void averagesTheStepsThatAMeanSpans() throws Exception {
    read(sketch("obs").intervals(0, 4).variable("v", "time", at -> 6).write());
    assertEachRecordGetsItsOwnValue(
        sketch("model").intervals(0, 1, 4).variable("v", "time", at -> 8 * at[0]).write(), 1);
  }

  @Test
  void numbersRecordsByElementAndLeavesOutTheUnobserved() throws Exception {
    read(
        sketch("obs")
            .axis("lat", "degrees_north", -30, 30)
            .axis("lon", "degrees_east", 0, 180)
            .variable("size", "lon lat", at -> 1 + at[0] + 10 * at[1])
            .variable("v", "lat lon", at -> at[0] + at[1] == 0 ? Double.NaN : 1)
            .with("cell_measures", "area: size")
            .write());
    Records records = blocks.get(0);
    assertThat(records.numbers()).containsExactly(1002, 1003, 1004);
    assertThat(records.column(Column.LAT)).containsExactly(-30, 30, 30);
    assertThat(records.column(Column.LON)).containsExactly(180, 0, 180);
    assertThat(records.column(Column.AREA)).containsExactly(2, 11, 12);
    assertThat(records.has(Column.TIME)).isFalse();
  }

  private void assertEachRecordGetsItsOwnValue(StoredFile model, int count) throws MemberFailure {
    assertThat(blocks.stream().mapToInt(Records::size).sum()).isEqualTo(count);
    for (Records block : blocks) {
      Collocator collocator = new Collocator(STORAGE, Studies.set("v"), frame, block);
      assertThat(collocator.collocate(new Member("1", List.of(model))).values())
          .containsExactly(block.column(Column.OBSERVED), within(1e-9));
    }
  }

  private void read(StoredFile file) {
    assertThat(FieldReader.isNetcdf(STORAGE, file)).isTrue();
    try (FieldReader reader = FieldReader.open(STORAGE, Studies.set("v"), file, 1000)) {
      frame = reader.frame();
      reader.read(5, blocks::add);
    }
  }

  private StoredFile projectedModel(int shift) throws Exception {
    return sketch("shifted" + shift)
        .axis("x", "m", shift, shift + 1000, shift + 2000)
        .axis("y", "m", 0, 1000)
        .intervals(0, 1, 2)
        .variable("v", "time y x", at -> 100 * at[0] + 10 * at[1] + at[2])
        .write();
  }

  private StoredFile stereographic(String name, double meridian) throws Exception {
    return sketch(name)
        .axis("x", "m", 0, 1)
        .axis("y", "m", 0, 1)
        .variable("crs", "", at -> 0)
        .with("straight_vertical_longitude_from_pole", meridian)
        .variable("v", "y x", at -> 2 * at[0] + at[1])
        .with("grid_mapping", "crs")
        .write();
  }

  private StoredFile latLon(String name, double[] lats, double... lons) throws Exception {
    return sketch(name)
        .axis("lat", "degrees_north", lats)
        .axis("lon", "degrees_east", lons)
        .variable("v", "lat lon", at -> 100 * lats[at[0]] + lons[at[1]])
        .write();
  }

  private Sketch sketch(String name) throws IOException {
    return new Sketch(folder.resolve(name + ".nc"));
  }
}
