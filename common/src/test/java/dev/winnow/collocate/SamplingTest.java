package dev.winnow.collocate;

import static dev.winnow.collocate.Studies.STORAGE;
import static dev.winnow.observation.Column.DEPTH;
import static dev.winnow.observation.Column.END;
import static dev.winnow.observation.Column.HEIGHT;
import static dev.winnow.observation.Column.LAT;
import static dev.winnow.observation.Column.LON;
import static dev.winnow.observation.Column.PRESSURE;
import static dev.winnow.observation.Column.START;
import static dev.winnow.observation.Column.TIME;
import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.base.InputException;
import dev.winnow.base.StoredFile;
import dev.winnow.fixture.Fixtures;
import dev.winnow.fixture.Sketch;
import dev.winnow.observation.Column;
import dev.winnow.observation.RecordFrame;
import dev.winnow.study.ObservationSet;
import dev.winnow.study.read.StudyReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import ucar.ma2.Array;
import ucar.ma2.DataType;
import ucar.nc2.NetcdfFileWriter;

/** Levels, selections and means. The expected values are worked from each field's formula. */
class SamplingTest {
  private static final double DAY = 86_400;

  @TempDir Path folder;
  private final Map<Column, double[]> columns = new EnumMap<>(Column.class);
  private int written;
  private int slabLimit = 1000;

  @ParameterizedTest
  @ValueSource(ints = {1, 20, 100_000})
  void takesMeansAmongLevelsInRunsOfAnySize(int limit) throws Exception {
    slabLimit = limit;
    double[] levels = {1000, 700, 200};
    StoredFile file =
        sketch()
            .axis("time", "days since 1970-01-01", 0, 1, 2, 4, 5)
            .axis("plev", "hPa", levels)
            .variable(
                "v", "lat plev time lon", at -> at[0] + Math.log(levels[at[1]]) + at[2] + at[2] / 3)
            .write();
    Random random = new Random(1);
    double[] lat = given(LAT, random.doubles(30, 0, 10).toArray());
    double[] p = given(PRESSURE, random.doubles(30, 2e4, 1e5).toArray());
    double[] start = given(START, random.doubles(30, 0, 3 * DAY).toArray());
    given(END, Arrays.stream(start).map(time -> time + 2 * DAY).toArray());
    given(TIME, Arrays.stream(start).map(time -> time + DAY).toArray());
    double[] expected = new double[30];
    Arrays.setAll(expected, r -> lat[r] / 10 + Math.log(p[r] / 100) + start[r] / DAY + 1);
    assertThat(values("", file)).containsExactly(expected, within(1e-5));
  }

  @Test
  void findsATermInAnotherFileAndLeavesOutColumnsThatDoNotReach() throws Exception {
    StoredFile air =
        sketch()
            .axis("lev", "1", 0.5, 1)
            .with("standard_name", "atmosphere_sigma_coordinate")
            .with("formula_terms", "sigma: lev ps: ps")
            .variable("v", "lev lat lon", at -> at[0] + 10 * at[1])
            .write();
    StoredFile surface =
        sketch().variable("ps", "lat lon", at -> 1000 - 400 * at[0]).with("units", "hPa").write();
    given(LAT, 5, 5, 5, 5);
    given(PRESSURE, 100_000, 60_000, 101_000, NaN);
    assertThat(values("", air, surface))
        .containsExactly(
            new double[] {1, (Math.log(1.2) / Math.log(2) + 11) / 2, NaN, NaN}, within(1e-9));
    assertThat(statuses("", air, surface)).endsWith(Status.OUTSIDE_LEVELS, Status.NO_LEVEL);
    assertThatThrownBy(() -> values("", air)).hasMessageContaining("no variable ps");
  }

  @Test
  void heightIsTheNegativeOfDepth() throws Exception {
    StoredFile file =
        sketch()
            .axis("z", "cm", 100, 500)
            .with("positive", "down")
            .variable("v", "z lat lon", at -> at[0])
            .write();
    given(HEIGHT, -2, 2);
    assertThat(values("", file)).containsExactly(0.25, NaN);
    columns.clear();
    given(PRESSURE, 1);
    assertRefused("", file, "dimension z", "100, 500", "observations.obs.select.z");
  }

  @Test
  void aLoneLevelServesItsOwnRecordsUnlessItIsAtTheSurface() throws Exception {
    given(PRESSURE, 85_000, 50_000);
    given(HEIGHT, 1500, 5500);
    assertThat(values("", scalar("plev", 850, "hPa"))).containsExactly(7, NaN);
    assertThat(values("select: {plev: 850}", scalar("plev", 850, "hPa"))).containsExactly(7, 7);
    assertThat(values("", scalar("height", 5.5, "km"))).containsExactly(NaN, 7);
    assertThat(values("", scalar("height", 2, "m"))).containsExactly(7, 7);
    assertThat(values("", sketch().variable("v", "lat lon", at -> 7).write()))
        .containsExactly(7, 7);
    given(DEPTH, 0.02, 0.2);
    StoredFile soil =
        sketch()
            .dimension("two", 2)
            .variable("edges", "two", at -> 0.1 * at[0])
            .axis("depth", "m", 0.05)
            .with("bounds", "edges")
            .variable("v", "depth lat lon", at -> 7)
            .write();
    assertThat(values("", soil)).containsExactly(7, NaN);
  }

  @Test
  void selectsAndReducesOtherDimensions() throws Exception {
    StoredFile file =
        sketch()
            .axis("pft", "1", 10, 20, 30)
            .dimension("tile", 2)
            .variable("v", "pft lat tile lon", at -> at[0] == 2 ? NaN : 1 + at[0] + 10 * at[2])
            .variable("share", "tile", at -> 0.25 + 0.5 * at[0])
            .write();
    given(LAT, 0);
    assertThat(values("select: {pft: 20, tile: 2}", file)).containsExactly(12);
    assertThat(values("select: {pft: mean, tile: 1}", file)).containsExactly(1.5);
    assertThat(values("select: {pft: sum, tile: mean}", file)).containsExactly(13);
    assertThat(values("variable: v * share, select: {pft: 10, tile: sum}", file))
        .containsExactly(8.5);
    assertRefused("select: {pft: 2, tile: 1}", file, "has no 2", "10, 20, 30");
    assertRefused("select: {pft: 10, tiles: 1}", file, "Did you mean tile?");
    assertRefused("variable: v - share, select: {pft: sum, tile: 1}", file, "once for each");
  }

  @Test
  void aTextSeriesServesOnePlace() throws Exception {
    StoredFile series =
        Sketch.stored(
            Fixtures.write(
                folder.resolve("run.csv"), "time,v", "1970-01-01 00:00,1", "1970-01-01 04:00,5"));
    given(TIME, 3600, 7200);
    assertThat(values("", series)).containsExactly(2, 3);
    given(LAT, 0, 5);
    assertRefused("", series, "at several places");
  }

  @Test
  void selectsByLabel() throws Exception {
    Path path = folder.resolve("labelled.nc");
    NetcdfFileWriter writer =
        NetcdfFileWriter.createNew(NetcdfFileWriter.Version.netcdf3, path.toString());
    writer.addDimension(null, "pft", 2);
    writer.addDimension(null, "letters", 5);
    ucar.nc2.Variable names = writer.addVariable(null, "names", DataType.CHAR, "pft letters");
    ucar.nc2.Variable v = writer.addVariable(null, "v", DataType.INT, "pft");
    writer.create();
    writer.write(names, Array.factory(DataType.CHAR, new int[] {2, 5}, "tree grass".toCharArray()));
    writer.write(v, Array.factory(new int[] {4, 9}));
    writer.close();
    given(LAT, 0);
    assertThat(values("select: {pft: Grass}", Sketch.stored(path))).containsExactly(9);
    assertRefused("", Sketch.stored(path), "tree, grass");
  }

  @Test
  void takesCoordinatesFromAGridFileWithinADistance() throws Exception {
    new Sketch(folder.resolve("grid.nc"))
        .dimension("cell", 3)
        .variable("north", "cell", at -> at[0])
        .variable("east", "cell", at -> 0)
        .write();
    StoredFile file =
        new Sketch(folder.resolve("cells.nc"))
            .dimension("cell", 3)
            .variable("v", "cell", at -> 5 + at[0])
            .write();
    given(LAT, 1.1, 1.3);
    assertThat(values("max_distance: 20, model: {grid: grid.nc, lat: north, lon: east}", file))
        .containsExactly(6, NaN);
    assertRefused("model: {grid: lost.nc}", file, "no such file");
  }

  @Test
  void theStudyOverridesUnitsAndCalendar() throws Exception {
    StoredFile file =
        sketch()
            .intervals(0, 30, 60)
            .variable("v", "time lat lon", at -> 1 + at[0])
            .with("units", "K")
            .write();
    given(START, 0);
    given(END, 31 * DAY);
    given(TIME, 15.5 * DAY);
    assertRefused("units: m", file, "observations.obs.model.units");
    assertThat(values("", file)).containsExactly(new double[] {32 / 31.0}, within(1e-12));
    assertThat(values("units: m, model: {units: km, calendar: 360_day}", file))
        .containsExactly(1000);
    assertThat(values("variable: v * 2, units: m, model: {units: km, calendar: 360_day}", file))
        .containsExactly(2000);
    assertRefused("model: {calendar: lunar}", file, "observations.obs.model.calendar");
  }

  @Test
  void tellsStepsThatWereNeverWrittenFromAMask() throws Exception {
    given(TIME, 0.5 * DAY, 3.5 * DAY);
    assertThat(statuses("", daily(at -> at[0] < 2 ? 1 : NaN)))
        .containsExactly(Status.OK, Status.OUTSIDE_TIME);
    assertThat(statuses("", daily(at -> at[0] < 2 || at[1] == 1 ? 1 : NaN)))
        .containsExactly(Status.OK, Status.MASKED);
    assertThat(statuses("", daily(at -> at[0] % 2 == 0 ? 1 : NaN)))
        .containsExactly(Status.OK, Status.MASKED);
    StoredFile site =
        sketch()
            .intervals(0, 1, 2, 3, 4)
            .variable("v", "time", at -> at[0] < 2 ? 1 : NaN)
            .variable("other", "time", at -> 1)
            .write();
    assertThat(statuses("", site)).containsExactly(Status.OK, Status.MASKED);
  }

  @Test
  void membersThatStoppedEarlyFailHoweverManyTheyAre() {
    StatusCounts statusCounts = new StatusCounts();
    statusCounts.add("a", new byte[] {0, Status.OUTSIDE_TIME.code()});
    statusCounts.add("b", new byte[] {0, Status.OUTSIDE_TIME.code()});
    statusCounts.add("c", new byte[] {0, Status.MASKED.code()});
    assertThat(statusCounts.failures("obs")).containsOnlyKeys("a", "b");
  }

  @Test
  void describesAMemberAndKeysItsRecords() throws Exception {
    Member member =
        member(
            sketch()
                .intervals(0, 1, 2)
                .axis("depth", "m", 0, 10)
                .variable("v", "time depth lat lon", at -> 1)
                .with("units", "K")
                .write());
    given(LAT, 1, 4, 6, 1, 1, 1, 40);
    given(TIME, 0, 0.9 * DAY, 0, DAY, 0, 0, 0);
    given(DEPTH, 1, 4, 1, 1, 6, 11, 1);
    long[] keys = collocator("").cellsAndSteps(member);
    assertThat(keys[0]).isEqualTo(keys[1]);
    assertThat(Arrays.copyOfRange(keys, 1, 6)).doesNotHaveDuplicates();
    assertThat(keys).endsWith(-1, -1);
    assertThat(collocator("").describe(member))
        .contains("2 levels in depth", "2 means from 1970-01-01", "standard calendar", "in K");
    assertThat(Collocator.variables(STORAGE, member)).containsExactly("v");
  }

  private double[] given(Column column, double... values) {
    columns.put(column, values);
    columns.putIfAbsent(LAT, new double[values.length]);
    columns.putIfAbsent(LON, new double[values.length]);
    return values;
  }

  private Sketch sketch() throws IOException {
    return new Sketch(folder.resolve(written++ + ".nc"))
        .axis("lat", "degrees_north", 0, 10)
        .axis("lon", "degrees_east", 0, 10);
  }

  private StoredFile scalar(String name, double value, String units) throws Exception {
    return sketch()
        .variable(name, "", at -> value)
        .with("units", units)
        .variable("v", "lat lon", at -> 7)
        .with("coordinates", name)
        .write();
  }

  private StoredFile daily(ToDoubleFunction<int[]> value) throws Exception {
    return sketch().intervals(0, 1, 2, 3, 4).variable("v", "time lat lon", value).write();
  }

  private Collocator collocator(String settings) {
    Path study =
        Fixtures.write(
            folder.resolve("study.yaml"),
            "parameters: {a: {min: 0, max: 1}}",
            "observations: {obs: {path: obs.csv, value: v, " + settings + "}}");
    ObservationSet set =
        StudyReader.read(STORAGE, Fixtures.location(study), List.of()).observations().get("obs");
    return new Collocator(
        STORAGE, set, RecordFrame.ofPoints(null), Studies.records(columns), slabLimit);
  }

  private double[] values(String settings, StoredFile... files) throws MemberFailure {
    return collocator(settings).collocate(member(files)).values();
  }

  private List<Status> statuses(String settings, StoredFile... files) throws MemberFailure {
    byte[] codes = collocator(settings).collocate(member(files)).status();
    return IntStream.range(0, codes.length).mapToObj(r -> Status.of(codes[r])).toList();
  }

  private void assertRefused(String settings, StoredFile file, String... words) {
    assertThatThrownBy(() -> collocator(settings).check(List.of(member(file))))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(words);
  }

  private static Member member(StoredFile... files) {
    return new Member("1", List.of(files));
  }
}
