package dev.winnow.collocate;

import static dev.winnow.collocate.OneMember.DAYS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.base.Storage;
import dev.winnow.fixture.Fixtures;
import dev.winnow.fixture.Sketch;
import dev.winnow.study.ObservationSet;
import dev.winnow.study.TableFormat;
import dev.winnow.study.read.StudyReader;
import dev.winnow.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Month k of a model that starts in January 2001 holds k, so every mean can be read off. */
class ClimatologyTest {
  private static final int[] BEFORE = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334};
  private static final String MEAN = "time: mean within years time: mean over years";

  @TempDir Path folder;
  private OneMember member;

  @BeforeEach
  void start() {
    member = new OneMember(folder);
  }

  /** Returns the day of a no-leap calendar on which a month starts, both counted from 2001. */
  private static double day(double month) {
    return 365.0 * Math.floorDiv((int) month, 12) + BEFORE[Math.floorMod((int) month, 12)];
  }

  private static Sketch steps(Sketch file, String kind, String methods, double... months) {
    return file.dimension("time", months.length / 2)
        .dimension("two", 2)
        .variable("edges", "time two", at -> day(months[2 * at[0] + at[1]]))
        .variable("time", "time", at -> day(months[2 * at[0]]) + 15)
        .with("units", DAYS)
        .with("calendar", "noleap")
        .with(kind, "edges")
        .variable("v", "time", at -> at[0] + 1)
        .with("cell_methods", methods);
  }

  private static Sketch series(Sketch file, int months, String method) {
    double[] edges = IntStream.range(0, 2 * months).mapToDouble(i -> (i + 1) >> 1).toArray();
    return steps(file, "bounds", "time: " + method, edges);
  }

  private void observe(String methods, String months) throws Exception {
    steps(new Sketch(folder.resolve("obs.nc")), "climatology", methods, OneMember.numbers(months))
        .write();
  }

  /** Winter runs from December to February, and its months count by their 31, 31 and 28 days. */
  @ParameterizedTest
  @CsvSource({
    "January of 2001 and 2002, 0 13, 7, false",
    "January of 2002 alone, 12 13, 13, false",
    "two winters, 11 26, 18.966667, false",
    "January of the 1980s, -252 -143, 13, true",
    "the winters of the 1980s, -241 -142, 18.966667, true",
    "January from 2001 to 2010, 0 109, 13, true"
  })
  void observationsMeetTheirOwnYearsOrElseAllTheModels(
      String what, String months, double mean, boolean warned) throws Exception {
    series(member.file(), 36, "mean").write();
    observe(MEAN, months);
    assertThat(member.against("obs.nc", ""))
        .as(what)
        .containsExactly(new double[] {mean}, within(1e-6));
    assertThat(member.warnings)
        .hasSize(warned ? 1 : 0)
        .allMatch(one -> one.contains("all the model's years"));
  }

  @Test
  void sumsAreAddedWithinEachYearAndAveragedOverThem() throws Exception {
    series(member.file(), 24, "sum").write();
    observe("time: sum within years time: mean over years", "0 15 3 18");
    assertThat(member.against("obs.nc", "")).containsExactly(new double[] {24, 33}, within(1e-9));
  }

  @Test
  void aMissingValueBetweenTheRecurrencesDoesNoHarm() throws Exception {
    series(member.file(), 24, "mean")
        .variable("w", "time", at -> at[0] == 5 ? Double.NaN : at[0])
        .with("cell_methods", "time: mean")
        .write();
    observe(MEAN, "0 13 5 18");
    assertThat(member.against("obs.nc", "variable: w")).containsExactly(6, Double.NaN);
  }

  @ParameterizedTest
  @CsvSource({
    "time: mean within years time: maximum over years, only means over years",
    "time: minimum within years time: mean over years, cannot take in a climatology"
  })
  void refusesWhatIsNoMeanOfMeans(String methods, String message) throws Exception {
    series(member.file(), 24, "mean").write();
    observe(methods, "0 15");
    assertThatThrownBy(() -> member.against("obs.nc", "")).hasMessageContaining(message);
  }

  /** Steps 1 to 4 are spring, summer, autumn and winter of 1981 to 1990. */
  @Test
  void aClimatologicalModelMeetsRecordsByTheirTimeOfYear() throws Exception {
    steps(member.file(), "climatology", MEAN, -238, -127, -235, -124, -232, -121, -229, -118)
        .write();
    assertThat(member.at("", "time", "2017-01-20", "1950-03-01", "2016-02-29", "2020-11-30"))
        .containsExactly(4, 1, 4, 3);
    assertThat(member.at("", "start,end", "2017-02-01,2017-04-01", "2017-01-01,2019-01-01"))
        .containsExactly(
            new double[] {(4 * 28 + 31) / 59.0, (92 + 2 * 92 + 3 * 91 + 4 * 90) / 365.0},
            within(1e-9));
    observe(MEAN, "5 20 11 26");
    assertThat(member.against("obs.nc", "")).containsExactly(2, 4);
  }

  @Test
  void oneStepMeetsOneStepWhateverTheirStampsButNotASeries() throws Exception {
    new Sketch(folder.resolve("obs.nc"))
        .axis("time", "days since 1900-01-01", 35_748)
        .with("climatology", "absent")
        .variable("v", "time", at -> 0)
        .write();
    steps(member.file(), "climatology", MEAN, 120, 240).write();
    assertThat(member.against("obs.nc", "")).containsExactly(1);
    assertThat(member.warnings).isEmpty();

    series(member.file(), 24, "mean").write();
    assertThatThrownBy(() -> member.against("obs.nc", ""))
        .hasMessageContainingAll("no bounds", "observations.o.interval");
    assertThat(member.against("obs.nc", "interval: month")).containsExactly(17);
  }

  @Test
  void aMemberThatStoppedEarlyIsNotAveragedOverFewerYears() throws Exception {
    List<Member> members = new ArrayList<>();
    for (int months : new int[] {24, 36, 36}) {
      Sketch file = series(member.file("_" + members.size()), months, "mean");
      members.add(new Member("m" + members.size(), List.of(file.write())));
    }
    observe(MEAN, "-252 -143");
    Path study =
        Fixtures.write(folder.resolve("s.yaml"), "observations: {o: {path: obs.nc, value: v}}");
    ObservationSet set =
        StudyReader.read(new Storage(), Fixtures.location(study), List.of()).set("o");
    List<Collocator> blocks = new ArrayList<>();
    RecordFeed.read(
        new Table.Source(new Storage(), TableFormat.DETECT, warning -> {}),
        set,
        members,
        null,
        (frame, records) -> blocks.add(new Collocator(new Storage(), set, frame, records)));
    assertThat(blocks.get(0).collocate(members.get(0)).status())
        .containsExactly(Status.OUTSIDE_TIME.code());
    assertThat(blocks.get(0).collocate(members.get(1)).values())
        .containsExactly(new double[] {13}, within(1e-9));
  }
}
