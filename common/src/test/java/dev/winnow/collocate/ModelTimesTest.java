package dev.winnow.collocate;

import static dev.winnow.collocate.OneMember.DAYS;
import static dev.winnow.collocate.OneMember.numbers;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.fixture.Sketch;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import ucar.ma2.DataType;

/**
 * Step k of each model holds k + 1, so a value names the step that was read. Where a test names a
 * model, its attributes and stamps are those that the model's output routine writes.
 */
class ModelTimesTest {
  private static final double[] MONTH_STARTS = {0, 31, 59, 90, 120};

  @TempDir Path folder;
  private OneMember model;

  @BeforeEach
  void start() {
    model = new OneMember(folder);
  }

  private double[] inMonths(String settings) throws MemberFailure {
    return model.at(settings, "time", "2001-01", "2001-02", "2001-03");
  }

  @ParameterizedTest
  @CsvSource({
    "15.5 45 74.5, cell_methods, time: mean",
    "14 45 73, cell_methods, area: time: mean (interval: 1 hr)",
    "30 58 89, cell_method, time: mean",
    "30.97 58.97 89.97, online_operation, ave(X)",
    "0 31 59, averaging_method, time-averaged",
    "15 45 74, time_avg_info, 'average_T1,average_T2,average_DT'"
  })
  void meansWithNoBoundsAreMonthsWhereTheFileShowsIt(String days, String key, String text)
      throws Exception {
    model.stamped(numbers(days)).with(key, text).write();
    assertThat(inMonths("")).containsExactly(1, 2, 3);
    assertThat(model.warnings).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "0 31 59, '', start",
    "31 59 90, '', end",
    "31 59 90, time: mean, end",
    "15.5 45 74.5, '', middle"
  })
  void otherMonthlyStampsNeedTheStudyToSay(String days, String method, String stamp)
      throws Exception {
    model.stamped(numbers(days)).with("cell_methods", method).write();
    assertThatThrownBy(() -> inMonths("")).hasMessageContaining("observations.o.model.stamp");
    assertThat(inMonths("model: {stamp: " + stamp + "}")).containsExactly(1, 2, 3);
  }

  @Test
  void monthlySnapshotsAreAveragedAlongTheLineThroughThem() throws Exception {
    model.stamped(0, 31, 59, 90).write();
    assertThat(inMonths("model: {stamp: instant}")).containsExactly(1.5, 2.5, 3.5);
    assertThat(model.at("", "time", "2001-02-15T00:00")).containsExactly(2.5);
    assertThat(model.warnings).singleElement().asString().contains("look like monthly means");
  }

  @Test
  void theStampsOfOneStepFilesAreReadTogetherAndLeaveHoles() throws Exception {
    double[] days = {31, 59, 120};
    for (double day : days) {
      model.file("_" + (int) day).axis("time", DAYS, day).variable("v", "time", at -> day).write();
    }
    assertThat(inMonths("model: {stamp: end}")).containsExactly(31, 59, Double.NaN);
  }

  @Test
  void absentBoundsAreNamed() throws Exception {
    model
        .file()
        .axis("time", DAYS, 31, 59, 90)
        .with("bounds", "time_bnds")
        .variable("v", "time", at -> 1)
        .with("cell_methods", "time: mean")
        .write();
    assertThatThrownBy(() -> inMonths(""))
        .hasMessageContainingAll("time_bnds, are absent", "stamp");
  }

  @ParameterizedTest
  @ValueSource(strings = {"time_bnds", "time_bounds", "bounds_time", "TIME_BNDS", "time_bound"})
  void boundsAreFoundUnderAnotherName(String name) throws Exception {
    model
        .file()
        .axis("time", DAYS, 31, 59, 90)
        .with("bounds", "gone")
        .dimension("two", 2)
        .variable(name, "time two", at -> MONTH_STARTS[at[0] + at[1]])
        .variable("v", "time", at -> at[0] + 1)
        .write();
    assertThat(inMonths("")).containsExactly(1, 2, 3);
  }

  @Test
  void fmsGivesItsBoundsAsTwoVariables() throws Exception {
    model
        .stamped(31, 59, 90)
        .variable("average_T1", "time", at -> MONTH_STARTS[at[0]])
        .with("units", DAYS)
        .variable("average_T2", "time", at -> MONTH_STARTS[at[0] + 1])
        .with("units", DAYS)
        .write();
    assertThat(inMonths("")).containsExactly(1, 2, 3);
  }

  @Test
  void boundsLeftInOtherUnitsAreRefused() throws Exception {
    model
        .stamped(15, 45, 74)
        .dimension("two", 2)
        .variable("time_bnds", "time two", at -> 3650 + MONTH_STARTS[at[0] + at[1]])
        .write();
    assertThatThrownBy(() -> inMonths("")).hasMessageContainingAll("outside their bounds", "stamp");
    assertThat(inMonths("model: {stamp: middle}")).containsExactly(1, 2, 3);
  }

  /** LPJmL's daily files repeat one time, beside sound bounds. */
  @Test
  void timesThatDoNotRiseYieldToTheirBounds() throws Exception {
    model
        .stamped(0.5, 0.5, 0.5, 0.5)
        .dimension("two", 2)
        .variable("time_bnds", "time two", at -> at[0] + at[1])
        .write();
    assertThat(model.at("interval: day", "time", "2001-01-04")).containsExactly(4);
  }

  @ParameterizedTest
  @CsvSource({
    "0 31 59, 30.99999 58.99999 89.99999, 2001-02-01, 2001-03-01",
    "0.5 31.5 59.5, 30.5 58.5 89.5, 2001-02-01, 2001-03-01",
    "0 1 2, 0.75 1.75 2.75, 2001-01-02, 2001-01-03",
    "0 8 16, 7 15 23, 2001-01-09, 2001-01-17",
    "0 30 60, 30 60 90, 2001-01-31, 2001-03-02"
  })
  void boundsThatNameTheLastSampleCoverTheirPeriod(
      String starts, String ends, String from, String to) throws Exception {
    double[][] bounds = {numbers(starts), numbers(ends)};
    model
        .stamped(bounds[0])
        .dimension("two", 2)
        .variable("time_bnds", DataType.DOUBLE, "time two", at -> bounds[at[1]][at[0]])
        .write();
    assertThat(model.at("", "start,end", from + "T00:00," + to + "T00:00")).containsExactly(2);
  }

  @Test
  void daytimeMeansDoNotCoverTheNight() throws Exception {
    model
        .stamped(0.5, 1.5)
        .dimension("two", 2)
        .variable("time_bnds", "time two", at -> at[0] + 0.25 + 0.5 * at[1])
        .write();
    assertThat(model.at("", "time", "2001-01-01T12:00", "2001-01-01T22:00"))
        .containsExactly(1, Double.NaN);
  }

  /** VIC stamps at the start and CICE may stamp in the middle; both take the last value. */
  @ParameterizedTest
  @CsvSource({
    "0, cell_methods, time: end, 2",
    "0, cell_methods, time: beg, 3",
    "0.5, time_rep, instantaneous, 2",
    "0.5, online_operation, instant, 2",
    "1, cell_methods, time : point, 2"
  })
  void aSnapshotInAFileWithBoundsIsAnInstant(double share, String key, String text, double value)
      throws Exception {
    model.bounded(share, 0, 1, 2, 3, 4).with(key, text).write();
    assertThat(model.at("", "time", "2001-01-03T00:00", "2001-01-03T06:00"))
        .containsExactly(value, value + 0.25);
  }

  @Test
  void aSnapshotTimesAMeanTakesTheMeansSteps() throws Exception {
    model
        .bounded(1, MONTH_STARTS)
        .with("cell_methods", "time: mean")
        .variable("frac", "time", at -> 0.5)
        .with("cell_methods", "time: point")
        .write();
    assertThat(inMonths("variable: frac * v")).containsExactly(0.5, 1, 1.5);
  }

  @Test
  void aCamVariableWithNoMethodMayBeASnapshot() throws Exception {
    model
        .bounded(1, MONTH_STARTS)
        .variable("T", "time", at -> 0)
        .with("cell_methods", "time: mean")
        .global("source", "CAM")
        .write();
    assertThatThrownBy(() -> inMonths("")).hasMessageContainingAll("snapshot", "model.stamp");
    assertThat(inMonths("model: {stamp: end}")).containsExactly(1, 2, 3);
  }

  /** Five-day means, centred on their stamps. */
  @Test
  void romsAveragesAreMeansThoughCalledPoints() throws Exception {
    model
        .stamped(2.5, 7.5, 12.5)
        .with("cell_methods", "time: point")
        .global("type", "ROMS/TOMS nonlinear model averages file")
        .write();
    assertThat(model.at("", "time", "2001-01-06T01:00", "2001-01-01T00:00")).containsExactly(2, 1);
  }

  /** FESOM2 stamps a mean with the start of its last time step, here of 45 minutes. */
  @Test
  void fesomsDailyMeansEndAtMidnight() throws Exception {
    model.stamped(0.96875, 1.96875, 2.96875).global("FESOM_model", "FESOM2").write();
    assertThat(model.at("interval: day", "time", "2001-01-01", "2001-01-03")).containsExactly(1, 3);
  }

  @Test
  void fesomsDaysAfterALeapDayNeedTheirCalendar() throws Exception {
    model.stamped(1154.96875, 1155.96875, 1156.96875).global("FESOM_model", "FESOM2").write();
    assertThatThrownBy(() -> model.at("", "time", "2004-03-02T06:00"))
        .hasMessageContaining("model.calendar");
    assertThat(model.at("model: {calendar: noleap}", "time", "2004-03-02T06:00"))
        .containsExactly(2);
  }

  @Test
  void camxGivesTheEndsOfItsHoursAsFlags() throws Exception {
    Sketch file = model.file().dimension("TSTEP", 2).dimension("VAR", 1).dimension("DATE-TIME", 2);
    for (String name : new String[] {"TFLAG", "ETFLAG"}) {
      int late = name.equals("TFLAG") ? 0 : 1;
      file.variable(
          name,
          DataType.INT,
          "TSTEP VAR DATE-TIME",
          at -> at[2] == 0 ? 2_001_032 : 10_000 * (at[0] + late));
    }
    file.variable("v", "TSTEP", at -> at[0] + 1).write();
    assertThat(model.at("", "time", "2001-02-01T00:45", "2001-02-01T01:45")).containsExactly(1, 2);
  }

  @Test
  void cablesLocalTimesNeedTheirOffset() throws Exception {
    model
        .file()
        .axis("time", "hours since 2001-01-01", IntStream.range(0, 24).asDoubleStream().toArray())
        .with("coordinate", "LOC")
        .variable("v", "time", at -> at[0])
        .write();
    assertThatThrownBy(() -> model.at("", "time", "2001-01-01T02:00"))
        .hasMessageContaining("model.utc_offset");
    assertThat(model.at("model: {utc_offset: 10}", "time", "2001-01-01T02:00")).containsExactly(12);
  }

  @Test
  void monthlyObservationsWithNoBoundsArePointedOut() throws Exception {
    model.bounded(0.5, MONTH_STARTS).write();
    new Sketch(folder.resolve("obs.nc"))
        .axis("time", DAYS, 0, 31, 59)
        .variable("v", "time", at -> 0)
        .write();
    assertThat(model.against("obs.nc", "")).containsExactly(1, 2, 3);
    assertThat(model.warnings).singleElement().asString().contains("observations.o.interval");
  }

  @ParameterizedTest
  @CsvSource({
    "date, '', 200101 200102 200103, 2001-02-27T00:00",
    "time, YYYYMMDD, 20010130 20010131 20010201, 2001-01-31T18:00",
    "time, '', 2001030 2001031 2001032, 2001-01-31T18:00",
    "date, '', 2001010100 2001010106 2001010112, 2001-01-01T06:00"
  })
  void datesMayBeDigits(String name, String units, String dates, String time) throws Exception {
    model
        .file()
        .dimension(name, 3)
        .variable(name, DataType.INT, name, at -> numbers(dates)[at[0]])
        .with("units", units)
        .variable("v", name, at -> at[0] + 1)
        .write();
    assertThat(model.at("", "time", time)).containsExactly(2);
  }

  @Test
  void aDimensionOfDatesCanStillBeSelected() throws Exception {
    model
        .file()
        .dimension("date", 2)
        .variable("date", DataType.INT, "date", at -> 20_010_101 + 100 * at[0])
        .variable("v", "date", at -> at[0] + 1)
        .write();
    assertThat(model.at("select: {date: 20010201}", "site", "a")).containsExactly(2);
  }

  @Test
  void cmaqsAveragesStartAtTheirFlags() throws Exception {
    model
        .file()
        .dimension("TSTEP", 3)
        .dimension("VAR", 2)
        .dimension("DATE-TIME", 2)
        .variable(
            "TFLAG",
            DataType.INT,
            "TSTEP VAR DATE-TIME",
            at -> at[2] == 0 ? 2_001_032 : 10_000 * at[0])
        .variable("v", "TSTEP", at -> at[0] + 1)
        .global("FILEDESC", "Concentration file output  Timestamp represents beginning computed")
        .write();
    assertThat(model.at("interval: hour", "time", "2001-02-01T02:30")).containsExactly(3);
  }

  /** MPAS has begun a month's interval a time step late, and names its calendar globally. */
  @Test
  void mpasIntervalsAreWholeMonthsOfItsCalendar() throws Exception {
    model
        .file()
        .dimension("Time", 2)
        .strings("xtime", "Time", "2004-02-01_00:00:00", "2004-03-01_00:00:00")
        .strings("xtime_startMonthly", "Time", "2004-01-01_00:30:00", "2004-02-01_00:00:00")
        .strings("xtime_endMonthly", "Time", "2004-02-01_00:00:00", "2004-03-01_00:00:00")
        .variable("v", "Time", at -> at[0] + 1)
        .global("config_calendar_type", "gregorian_noleap")
        .write();
    assertThat(model.at("", "time", "2004-01", "2004-02")).containsExactly(1, 2);
    assertThat(model.at("", "time", "2004")).containsExactly(Double.NaN);
  }

  @Test
  void aStepWithNoTimeIsPointedOut() throws Exception {
    model.file().dimension("Time", 1).variable("v", "Time", at -> 1).write();
    assertThat(inMonths("")).containsExactly(1, 1, 1);
    assertThat(model.warnings).singleElement().asString().contains("no times");
  }

  @Test
  void monthsThatFitOnlyWithoutLeapYearsNeedTheirCalendar() throws Exception {
    model.bounded(1, 1095, 1126, 1154, 1185, 1215).write();
    assertThatThrownBy(() -> model.at("", "time", "2004-03"))
        .hasMessageContaining("model.calendar");
    assertThat(model.at("model: {calendar: noleap}", "time", "2004-03")).containsExactly(3);
  }

  @Test
  void timesTooCoarseForTheirStepsAreRefused() throws Exception {
    double[] hours = IntStream.range(0, 12).mapToDouble(h -> 17_531_640 + h).toArray();
    model.file().axis("time", "hours since 1-1-1", hours).variable("v", "time", at -> 1).write();
    assertThatThrownBy(() -> model.at("", "time", "2001-01-01T02:00"))
        .hasMessageContaining("32 bits");
  }

  @Test
  void aRestartMayRepeatAnInstantWithinAFile() throws Exception {
    model.stamped(0, 1, 2, 2, 3, 4).write();
    assertThat(model.at("", "time", "2001-01-03T00:00", "2001-01-04T00:00")).containsExactly(3, 5);
    model.stamped(0, 0, 1, 1, 2, 2).write();
    assertThatThrownBy(() -> model.at("", "time", "2001-01-02")).hasMessageContaining("overlap");
  }

  @ParameterizedTest
  @CsvSource({
    "delta_time, hours since reference time, 12",
    "scanline_time, hours since 2001-01-01, 36"
  })
  void aSwathsLinesHaveTheirOwnTimes(String name, String units, double hours) throws Exception {
    model.stamped(0, 1, 2, 3).write();
    new Sketch(folder.resolve("obs.nc"))
        .axis("time", DAYS, 1)
        .dimension("line", 2)
        .variable("lat", "line", at -> 10)
        .variable("lon", "line", at -> 10)
        .variable(name, "time line", at -> hours + 6 * at[1])
        .with("units", units)
        .variable("v", "time line", at -> 0)
        .write();
    assertThat(model.against("obs.nc", "")).containsExactly(2.5, 2.75);
  }
}
