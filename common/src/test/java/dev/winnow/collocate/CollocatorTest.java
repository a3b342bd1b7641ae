package dev.winnow.collocate;

import static dev.winnow.collocate.Studies.STORAGE;
import static java.lang.Double.NaN;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.base.InputException;
import dev.winnow.base.StoredFile;
import dev.winnow.fixture.Sketch;
import dev.winnow.observation.Column;
import dev.winnow.observation.RecordFrame;
import dev.winnow.observation.Records;
import dev.winnow.study.ObservationSet;
import dev.winnow.study.ObservationSet.Method;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every field here is a simple formula, and the expected values are worked from it. */
class CollocatorTest {
  private static final String DAYS = "days since 1970-01-01";
  private static final ObservationSet V = Studies.set("v");

  @TempDir Path folder;
  private int written;

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 17, 1000})
  void reproducesALinearFieldInSlabsOfAnySize(int limit) throws Exception {
    StoredFile file =
        sketch()
            .axis("time", DAYS, 4, 3, 2, 1, 0)
            .dimension("level", 1)
            .variable(
                "v", "lon level time lat", at -> 1000 * at[0] + 100 * (4 - at[2]) + 10 * at[3])
            .write();
    Random random = new Random(limit);
    double[] lat = random.doubles(50, 0, 20).toArray();
    double[] lon = random.doubles(50, 0, 10).toArray();
    double[] time = random.doubles(50, 0, 4 * 86_400).toArray();
    Records records = Studies.records(Map.of(Column.LAT, lat, Column.LON, lon, Column.TIME, time));
    double[] expected = new double[50];
    Arrays.setAll(expected, r -> 100 * lon[r] + time[r] / 864 + lat[r]);
    Collocator collocator = new Collocator(STORAGE, V, RecordFrame.ofPoints(null), records, limit);
    assertThat(collocator.collocate(member(file)).values()).containsExactly(expected, within(1e-9));
  }

  @Test
  void membersLaidOutDifferentlyShareAPlanOfSeveralRuns() throws Exception {
    StoredFile usual =
        sketch()
            .axis("time", DAYS, 0, 1, 2, 3, 4)
            .variable("v", "time lat lon", at -> 100 * at[0] + 10 * at[1] + 1000 * at[2])
            .write();
    StoredFile transposed =
        sketch()
            .axis("time", DAYS, 0, 1, 2, 3, 4)
            .variable("v", "lon time lat", at -> 1000 * at[0] + 100 * at[1] + 10 * at[2])
            .write();
    StoredFile reversed =
        sketch()
            .axis("time", DAYS, 4, 3, 2, 1, 0)
            .variable("v", "time lat lon", at -> 100 * (4 - at[0]) + 10 * at[1] + 1000 * at[2])
            .write();
    int count = 30_000;
    Random random = new Random(1);
    double[] lat = random.doubles(count, 0, 20).toArray();
    double[] lon = random.doubles(count, 0, 10).toArray();
    double[] time = random.doubles(count, 0, 4 * 86_400).toArray();
    double[] expected = new double[count];
    Arrays.setAll(expected, r -> 100 * lon[r] + time[r] / 864 + lat[r]);
    Collocator collocator =
        collocator(V, Studies.records(Map.of(Column.LAT, lat, Column.LON, lon, Column.TIME, time)));
    for (StoredFile file : List.of(usual, transposed, reversed, usual)) {
      assertThat(collocator.collocate(member(file)).values())
          .containsExactly(expected, within(1e-9));
    }
  }

  @Test
  void saysWhyARecordHasNoValue() throws Exception {
    StoredFile file =
        sketch().intervals(0, 1).variable("v", "time lat lon", at -> at[1] == 2 ? NaN : 1).write();
    Records records =
        Studies.records(
            Map.of(
                Column.LAT, new double[] {0, 40, 0, 20, NaN, 0},
                Column.LON, new double[6],
                Column.TIME, new double[] {0, 0, 86_400, 0, 0, NaN}));
    byte[] status = collocator(V, records).collocate(member(file)).status();
    assertThat(IntStream.range(0, 6).mapToObj(r -> Status.of(status[r])))
        .containsExactly(Arrays.copyOf(Status.values(), 6));
  }

  @Test
  void aMemberThatStoppedEarlyLeavesTheOthersWhole() throws Exception {
    Collocator collocator = collocator(V, onDays(0.5, 2.5));
    Member whole = member(steps(2, 3), steps(0, 1, 2));
    assertThat(collocator.collocate(whole).values()).containsExactly(0, 2);
    assertThat(collocator.collocate(member(steps(0, 1, 2))).status())
        .containsExactly(Status.OK.code(), Status.OUTSIDE_TIME.code());
    assertThat(collocator.collocate(member(steps(0, 1, 2, 3))).values()).containsExactly(0, 2);
  }

  @Test
  void interpolatesBetweenMidPointsButNotAcrossAHole() throws Exception {
    ObservationSet linear = Studies.set("v", Method.LINEAR, true, null, POSITIVE_INFINITY);
    assertThat(values(linear, onDays(0.5, 2, 3.5, 5, 6.5), steps(0, 2, 4), steps(6, 8)))
        .containsExactly(0, 1, 2, NaN, 6);
  }

  @Test
  void instantsAreNotInterpolatedAcrossALostFile() throws Exception {
    assertThat(values(V, onDays(1.5, 3, 4.5, 7), instants(0, 1), instants(2, 3), instants(6, 7)))
        .containsExactly(1.5, 3, NaN, 7);
  }

  @Test
  void joinsMoreFilesThanItKeepsOpen() throws Exception {
    StoredFile[] files = new StoredFile[20];
    for (int day = 0; day < files.length; day++) {
      files[day] = instants(day);
    }
    assertThat(values(V, onDays(0.25, 18.5), files)).containsExactly(0.25, 18.5);
  }

  @Test
  void nearestTakesOneCell() throws Exception {
    StoredFile file = sketch().variable("v", "lat lon", at -> 10 * at[0] + at[1]).write();
    ObservationSet nearest = Studies.set("v", Method.NEAREST, false, null, POSITIVE_INFINITY);
    assertThat(values(nearest, at(14, 6), file)).containsExactly(11);
  }

  @Test
  void anExpressionIsEvaluatedBeforeInterpolating() throws Exception {
    StoredFile a = sketch().variable("a", "lat lon", at -> 1 + 2 * at[1]).write();
    StoredFile b = sketch().variable("b", "lon lat", at -> 1 + 4 * at[0]).write();
    assertThat(values(Studies.set("a * b"), at(0, 5), a, b)).containsExactly((1 + 15) / 2.0);
  }

  @Test
  void convertsTheTermsOfASumButNotOfAProduct() throws Exception {
    StoredFile file =
        sketch()
            .variable("a", "lat lon", at -> 3)
            .with("units", "km")
            .variable("b", "lat lon", at -> 500)
            .with("units", "m")
            .write();
    assertThat(values(in("a - b", "m"), at(0, 0), file)).containsExactly(2500);
    assertThat(values(in("a * 2", "s"), at(0, 0), file)).containsExactly(6);
    assertRefused(in("a", "K"), at(0, 0), "\"km\", do not convert to \"K\"", member(file));
  }

  @Test
  void membersInDifferentUnitsNeedTheObservationsUnits() throws Exception {
    StoredFile one = sketch().variable("v", "lat lon", at -> 1).with("units", "km").write();
    StoredFile other = sketch().variable("v", "lat lon", at -> 1).with("units", "m").write();
    assertRefused(V, at(0, 0), "Give observations.obs.units", member(one), member(other));
  }

  @Test
  void aMemberFailsWithItsReason() throws Exception {
    assertFails("time steps overlap at 1970-01-02T00:00:00", steps(0, 2), steps(1, 3));
    assertFails("time steps overlap", instants(0, 1, 2), instants(1, 2, 3));
    assertFails("time steps overlap", instants(0), instants(0));
    assertFails("no variable v", sketch().write());
    assertFails("infinite", sketch().variable("v", "lat lon", at -> POSITIVE_INFINITY).write());
    assertFails("not NetCDF", Sketch.stored(Files.writeString(folder.resolve("x.nc"), "killed")));
  }

  @Test
  void checkRefusesOnlyWhatIsTheStudysFault() throws Exception {
    Member lacking = member(sketch().write());
    Member timed = member(steps(0, 1, 2));
    collocator(V, onDays(0)).check(List.of(lacking, lacking, lacking, lacking, timed));
    assertRefused(Studies.set("V"), onDays(0), "Did you mean v?", timed, lacking);
    assertRefused(V, at(0, 0), "observations.obs.columns.time", lacking, timed);
    assertRefused(V, at(0, 0), "2 time steps", member(instants(0), instants(1)));
    Records unplaced = Studies.records(Map.of(Column.TIME, new double[1]));
    assertRefused(V, unplaced, "no latitude and longitude", timed);
    StoredFile tiled = sketch().dimension("tile", 2).variable("v", "tile lat lon", at -> 1).write();
    assertRefused(V, at(0, 0), "dimension tile, of length 2", member(tiled));
  }

  @Test
  void refusesToPlacePointsOnWhatIsNotLatitudeAndLongitude() throws Exception {
    StoredFile rotated =
        sketch()
            .variable("pole", "", at -> 0)
            .with("grid_mapping_name", "rotated_latitude_longitude")
            .variable("v", "lat lon", at -> 1)
            .with("grid_mapping", "pole")
            .write();
    assertRefused(V, at(0, 0), "cannot place the points", member(rotated));
    StoredFile site = sketch().variable("v", "", at -> 4).write();
    assertThat(values(V, at(50, 3), site)).containsExactly(4);
    Records two = Studies.records(Map.of(Column.LAT, new double[] {0, 50}));
    assertRefused(V, two, "at several places", member(site));
  }

  private void assertFails(String reason, StoredFile... files) {
    assertThatThrownBy(() -> values(V, onDays(0), files))
        .isInstanceOf(MemberFailure.class)
        .hasMessageContaining(reason);
  }

  private static void assertRefused(
      ObservationSet set, Records records, String message, Member... members) {
    assertThatThrownBy(() -> collocator(set, records).check(List.of(members)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  private Sketch sketch() throws IOException {
    return new Sketch(folder.resolve(written++ + ".nc"))
        .axis("lat", "degrees_north", 0, 10, 20)
        .axis("lon", "degrees_east", 0, 10);
  }

  /** Writes steps whose value is the day on which each starts. */
  private StoredFile steps(double... edges) throws Exception {
    return sketch().intervals(edges).variable("v", "time lat lon", at -> edges[at[0]]).write();
  }

  private StoredFile instants(double... days) throws Exception {
    return sketch()
        .axis("time", DAYS, days)
        .variable("v", "time lat lon", at -> days[at[0]])
        .write();
  }

  private static ObservationSet in(String variable, String units) {
    return Studies.set(variable, Method.LINEAR, false, units, POSITIVE_INFINITY);
  }

  private static Records at(double lat, double lon) {
    return Studies.records(Map.of(Column.LAT, new double[] {lat}, Column.LON, new double[] {lon}));
  }

  private static Records onDays(double... days) {
    double[] zeros = new double[days.length];
    double[] times = Arrays.stream(days).map(day -> day * 86_400).toArray();
    return Studies.records(Map.of(Column.LAT, zeros, Column.LON, zeros, Column.TIME, times));
  }

  private static Member member(StoredFile... files) {
    return new Member("1", List.of(files));
  }

  private static Collocator collocator(ObservationSet set, Records records) {
    return new Collocator(STORAGE, set, RecordFrame.ofPoints(null), records);
  }

  private static double[] values(ObservationSet set, Records records, StoredFile... files)
      throws MemberFailure {
    return collocator(set, records).collocate(member(files)).values();
  }
}
