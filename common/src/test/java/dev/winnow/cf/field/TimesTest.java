package dev.winnow.cf.field;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.base.Storage;
import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.format.FileFormats;
import dev.winnow.cf.time.Calendar;
import dev.winnow.cf.time.TimeSteps;
import dev.winnow.fixture.Fixtures;
import dev.winnow.fixture.Sketch;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The expected dates follow from the text of each file, as ncdump shows it. */
class TimesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "geocat-datafiles/hgt.nc, HGT, 2, 1959-02-01T00:00:00",
    "geocat-datafiles/triangular_grid_ICON.nc, S, 0, 2098-11-18T00:00:00",
    "wrf-python/ci_test_file.nc, T2, 1, 2005-08-28T15:00:00",
    "iris-sample-data/nemo_1m_20150101-20150201_grid-T.nc, tos, 0, 2015-01-01T00:00:00",
    "jules-site-lavendar/xb0.daily.nc, gpp, 1, 2008-01-02T06:00:00"
  })
  void findsAndReadsTheTimesOfRealModels(String name, String variable, int step, String start)
      throws IOException {
    TimeSteps steps = steps(Fixtures.shared("data/formats/" + name), variable, null);
    assertThat(steps.calendar().date(steps.starts()[step])).hasToString(start);
  }

  @ParameterizedTest
  @CsvSource({
    "months, time: mean, 2000-02-01, 2000-03-01",
    "years, area: time: mean, 2001-01-01, 2002-01-01",
    "months, time: point, 2000-02-15, 2000-02-15",
    "months, '', 2000-02-01, 2000-03-01",
    "days, time: mean, 2000-01-16, 2000-01-16"
  })
  void countsOfWholeMonthsGainBounds(String unit, String method, String start, String end)
      throws Exception {
    new Sketch(folder.resolve("a.nc"))
        .axis("time", unit + " since 2000-01-15", 0, 1)
        .variable("v", "time", at -> 1)
        .with("cell_methods", method)
        .write();
    assertSecondStep(steps(folder.resolve("a.nc"), "v", null), start, end);
  }

  @Test
  void aStudyOverridesTheCalendarOfNumbersButNotOfDates() throws Exception {
    new Sketch(folder.resolve("a.nc"))
        .axis("time", "days since 2000-01-01", 0, 60)
        .with("calendar", "none")
        .variable("v", "time", at -> 1)
        .write();
    assertSecondStep(
        steps(folder.resolve("a.nc"), "v", Calendar.NO_LEAP), "2000-03-02", "2000-03-02");
    Path table = Fixtures.write(folder.resolve("a.csv"), "date,v", "2000-03-01,1", "2000-03-02,2");
    assertSecondStep(steps(table, "v", Calendar.NO_LEAP), "2000-03-02", "2000-03-03");
  }

  @ParameterizedTest
  @CsvSource({
    "date;v|2004-02-28;1|2004-02-29;2, 2004-02-29, 2004-03-01",
    "Date;v|28.02.2004;1|29.02.2004;2, 2004-02-29, 2004-03-01",
    "date;v|2004-02-01;1|2004-02-08;2, 2004-02-08, 2004-02-08",
    "time;v|2004-01;1|2004-02;2, 2004-02-01, 2004-03-01",
    "time;v|2004-01-01 00:00;1|2004-01-02 00:00;2, 2004-01-02, 2004-01-02",
    "date;time;v|2004-01-01;06:00;1|2004-01-01;06:30;2, 2004-01-01T06:30, 2004-01-01T06:30",
    "year;doy;v|2004;365;1|2004;366;2, 2004-12-31, 2005-01-01",
    "year;day;time;v|2004;32;0;1|2004;32;1.5;2, 2004-02-01T01:30, 2004-02-01T01:30",
    "year;month;v|2004;11;1|2004;12;2, 2004-12-01, 2005-01-01",
    "Year;v|2003;1|2004;2, 2004-01-01, 2005-01-01",
    "time (hours since 2004-01-01);v|0;1|36;2, 2004-01-02T12, 2004-01-02T12",
    "TIMESTAMP_START;TIMESTAMP_END;v|200401010000;200401010030;1|200401010030;200401010100;2,"
        + " 2004-01-01T00:30, 2004-01-01T01"
  })
  void aSeriesIsTimedByItsColumns(String lines, String start, String end) throws IOException {
    Path table = Fixtures.write(folder.resolve("a.csv"), lines.split("\\|"));
    assertSecondStep(steps(table, "v", null), start, end);
  }

  private static void assertSecondStep(TimeSteps steps, String start, String end) {
    assertThat(steps.calendar().date(steps.starts()[1])).hasToString(full(start));
    assertThat(steps.calendar().date(steps.ends()[1])).hasToString(full(end));
  }

  private static String full(String date) {
    return date + "0000-00-00T00:00:00".substring(date.length());
  }

  private static TimeSteps steps(Path path, String name, Calendar calendar) throws IOException {
    try (DataFile file = FileFormats.open(new Storage(), Sketch.stored(path))) {
      Times times = new Times(file, file.variables().get(name), calendar);
      return new StepReader(times, times.coordinate().orElseThrow(), null).read().completed();
    }
  }
}
