package dev.winnow.metric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.base.InputException;
import dev.winnow.cf.time.Calendar;
import dev.winnow.collocate.Collocated;
import dev.winnow.collocate.Status;
import dev.winnow.collocate.Studies;
import dev.winnow.fixture.Fixtures;
import dev.winnow.observation.Column;
import dev.winnow.observation.Records;
import dev.winnow.study.Bins;
import dev.winnow.study.Recipe;
import dev.winnow.study.Where.Range;
import dev.winnow.study.read.StudyReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Expected values are xarray's, from {@code metric_references.py}, which has the same field. */
class BinsAndStepsTest {
  private static final double[] PRESSURES = {1000, 850, 700, 500};
  private static final double[] LATS = {-75, -40, -5, 10, 30, 90};
  private static final double[] LONS = {0, 100, 200, 300};
  private static final int SIZE = 24 * 4 * 6 * 4;

  @TempDir Path folder;

  private final Map<Column, double[]> columns = new EnumMap<>(Column.class);
  private final double[] model = new double[SIZE];

  BinsAndStepsTest() {
    for (int n = 0; n < SIZE; n++) {
      LocalDate date = LocalDate.of(2001, 1, 15).plusMonths(n / 96);
      double lat = LATS[n / 4 % 6];
      double observed = Math.sin(0.7 * n) + lat / 50 + date.getMonthValue() / 6.0;
      model[n] = Math.cos(1.3 * n) + 0.5 * observed + PRESSURES[n / 24 % 4] / 1000;
      column(Column.TIME)[n] = 86_400.0 * date.toEpochDay();
      column(Column.PRESSURE)[n] = 100 * PRESSURES[n / 24 % 4];
      column(Column.LAT)[n] = lat;
      column(Column.LON)[n] = LONS[n % 4];
      column(Column.AREA)[n] = Math.cos(Math.toRadians(0.9 * lat));
      column(Column.OBSERVED)[n] = observed;
      column(Column.ERROR)[n] = 0.1 + 0.05 * (n % 3);
    }
  }

  private double[] column(Column column) {
    return columns.computeIfAbsent(column, key -> new double[SIZE]);
  }

  private Recipe recipe(String keys) {
    Path study =
        Fixtures.write(
            folder.resolve("study.yaml"),
            "parameters: {a: {min: 0, max: 1}}",
            "observations: {obs: {path: obs.csv, variable: x}}",
            "metrics: {m: {of: obs, " + keys + "}}",
            "waves: [{design: design.csv, output: 'run{member}.nc'}]");
    return StudyReader.read(Studies.STORAGE, Fixtures.location(study), List.of())
        .metrics()
        .get("m")
        .recipe();
  }

  /** Reduces the records in two blocks, which cut through the groups. */
  private List<Output> outputs(String keys) {
    List<Records> blocks = new ArrayList<>();
    List<Collocated> run = new ArrayList<>();
    for (int[] ends : new int[][] {{0, 1001}, {1001, SIZE}}) {
      Map<Column, double[]> own = new EnumMap<>(Column.class);
      columns.forEach((column, all) -> own.put(column, Arrays.copyOfRange(all, ends[0], ends[1])));
      blocks.add(Studies.records(own));
      byte[] status = new byte[ends[1] - ends[0]];
      Arrays.fill(status, Status.OK.code());
      run.add(new Collocated(Arrays.copyOfRange(model, ends[0], ends[1]), status));
    }
    InMemoryReducer reducer =
        new InMemoryReducer(
            recipe(keys), blocks, List.of(Calendar.STANDARD, Calendar.STANDARD), Studies.STORAGE);
    return reducer.reduce(List.of(run), reducer.usable(List.of(run)), new Windows(), warning -> {});
  }

  static Collection<List<String[]>> references() throws IOException {
    return Files.readAllLines(Fixtures.project("common/src/test/resources/metrics/xarray.txt"))
        .stream()
        .map(line -> line.split("\\|"))
        .collect(Collectors.groupingBy(row -> row[0]))
        .values();
  }

  @ParameterizedTest
  @MethodSource("references")
  void agreesWithXarray(List<String[]> rows) {
    String keys = rows.get(0)[0];
    Map<String, Output> outputs =
        outputs(keys).stream().collect(Collectors.toMap(one -> one.id().part(), one -> one));
    assertThat(outputs).as(keys).containsOnlyKeys(rows.stream().map(row -> row[1]).toList());
    for (String[] row : rows) {
      Output output = outputs.get(row[1]);
      double[] found = {output.values()[0], output.observed(), output.error()};
      for (int f = 0; f < found.length; f++) {
        double expected = Double.parseDouble(row[2 + f]);
        if (!Double.isNaN(expected)) {
          assertThat(found[f])
              .as(keys)
              .isCloseTo(expected, within(1e-11 * (1 + Math.abs(expected))));
        }
      }
    }
  }

  /** A mean of equal groups' means is the plain mean, and so must have its error. */
  @Test
  void groupsThatShareSmoothedRecordsShareTheirErrors() {
    Output plain = outputs("smooth: 4 months").get(0);
    Output stepped = outputs("smooth: 4 months, first: {by: month}").get(0);
    assertThat(stepped.values()[0]).isCloseTo(plain.values()[0], within(1e-12));
    assertThat(stepped.error()).isCloseTo(plain.error(), within(1e-12));
  }

  @Test
  void smoothsEachLevelOfALayerApart() {
    String keys = "smooth: 4 months, reduce: max, by: level";
    double greatest =
        outputs(keys).stream().mapToDouble(one -> one.values()[0]).max().orElseThrow();
    assertThat(outputs(keys + ", bins: {pressure: 2000 hPa}"))
        .extracting(one -> one.values()[0])
        .containsExactly(greatest);
  }

  @Test
  void aFieldThatDoesNotVaryHasNoCorrelation() {
    Arrays.fill(model, 0.1);
    assertThat(outputs("reduce: correlation").get(0).values()[0]).isNaN();
  }

  @Test
  void aRecordWithNoPositionIsInNoBin() {
    column(Column.LAT)[0] = Double.NaN;
    assertThat(outputs("by: lat, bins: {lat: 90}"))
        .extracting(one -> one.id().part())
        .containsExactly("0N-90N", "90S-0N");
  }

  @Test
  void aFloatOnAnEdgeIsInTheBinThatStartsThere() {
    assertThat(new Bins(0.1, List.of()).of("lat", 0.7f)).isEqualTo(new Range(0.7, 0.8));
    assertThat(new Bins(0.1, List.of()).of("lat", 0)).isEqualTo(new Range(0, 0.1));
    assertThat(new Bins(0, List.of(0.0, 0.7, 1.0)).of("depth", 0.7f)).isEqualTo(new Range(0.7, 1));
    assertThat(new Bins(10, List.of()).of("lon", -180)).isEqualTo(new Range(180, 190));
    assertThat(new Bins(10, List.of()).of("lon", 360)).isEqualTo(new Range(0, 10));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "bins: {lat: 10} | the by beside it has no lat",
        "by: lat, bins: {lat: 0} | width above 0",
        "by: lat, bins: {lat: [10]} | has no bin",
        "by: lat, bins: {lat: [0, 30, 20]} | not in order",
        "by: lon, bins: {lon: [0, 200, 100]} | more than once",
        "by: level, bins: {pressure: [1000, 500]} | Pa or hPa",
        "by: level, bins: {height: 100} | have no height",
        "by: lat, bins: {lat: [50, 60]} | or bins",
        "first: {reduce: max} | by",
        "first: {by: time}, reduce: {eof: {modes: 1}} | does not apply to EOFs",
        "first: {by: time, reduce: sum}, weight: thickness | could belong to either step",
        "first: {by: time}, weight: value | Move it into first",
        "first: {by: month_of_year}, reduce: slope | have no date",
        "first: {by: cell, reduce: rmsd}, reduce: sd | cannot follow"
      })
  void refusesWhatIsInDoubt(String keys, String message) {
    assertThatThrownBy(() -> outputs(keys))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
