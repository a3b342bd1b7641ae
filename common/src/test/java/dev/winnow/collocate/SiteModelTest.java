package dev.winnow.collocate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.base.Storage;
import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.format.FileFormats;
import dev.winnow.fixture.Fixtures;
import dev.winnow.fixture.Sketch;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Members that are one series each. The expected values are read off the files written here. */
class SiteModelTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "date,site,lat,lon,NEE (gC m-2 d-1)|2010-06-01,Hyy,61.8,24.3,1|2010-06-02,Hyy,61.8,24.3,3",
        "Model output|year doy NEE[mg/m2/d]|2010 152 1000|2010 153 3000",
        "date;NEE|-;kg C m-2 d-1|2010-06-01;0,0010|2010-06-02;0,0030"
      })
  void aFolderStandsForItsSeriesAndNotItsLogs(String lines) throws Exception {
    Fixtures.write(folder.resolve("1/daily.csv"), lines.split("\\|"));
    Fixtures.write(folder.resolve("1/parameters.csv"), "name,value", "a,0.5");
    Fixtures.write(folder.resolve("1/log.txt"), "step time", "1 0.3512");
    assertThat(trial("output: '{member}/'").collocate("1").values())
        .containsExactly(new double[] {1, 3}, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({
    "'', 1.nc, output: '{member}.nc'",
    "'run ', all.nc, 'output: all.nc, member_dimension: run'"
  })
  void onePointNetcdfNeedsNoGrid(String outer, String name, String output) throws Exception {
    new Sketch(folder.resolve(name))
        .axis("run", "1", 1, 2)
        .intervals(14_761, 14_762, 14_763)
        .dimension("point", 1)
        .variable("NEE", outer + "time point", at -> 1 + 2 * at[at.length - 2])
        .write();
    assertThat(trial(output).collocate("1").values()).containsExactly(1, 3);
  }

  @ParameterizedTest
  @CsvSource({
    "1.nc, date;NEE|2010-06-01;1|2010-06-02;3, it is not NetCDF",
    "1.csv, date;NEE|2010-06-01;1|2010-06-02;*****, 'at line 3, NEE is'",
    "1.csv, date;NEE|2010-06-01;1|2010-06-02, at line 3",
    "1.csv, step;NEE|1;1, no column named time"
  })
  void aDamagedSeriesFailsItsMember(String name, String lines, String reason) {
    Path path = Fixtures.write(folder.resolve(name), lines.split("\\|"));
    assertThatIOException()
        .isThrownBy(
            () -> {
              try (DataFile file = FileFormats.open(new Storage(), Sketch.stored(path))) {
                file.values(file.variables().get("NEE"));
              }
            })
        .withMessageContaining(reason);
  }

  /** Each is 06:30 and 18:30 on 1 June 2010, which is day 14,761 from 1970. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "date,hour,minute,NEE|2010-06-01,6,30,1|2010-06-01,18,30,3",
        "date,hr,min,NEE|2010-06-01,6,30,1|2010-06-01,18,30,3",
        "date,hour,NEE|2010-06-01,6.5,1|2010-06-01,18.5,3",
        "date,hour,NEE|2010-06-01T06:30,6,1|2010-06-01T18:30,18,3",
        "date,hhmm,NEE|2010-06-01,630,1|2010-06-01,1830,3",
        "date,hhmmss,NEE|2010-06-01,63000,1|2010-06-01,183000,3",
        "date,time_of_day,NEE|2010-06-01,06:30,1|2010-06-01,18:30,3",
        "year,doy,hr,NEE|2010,152,6.5,1|2010,152,18.5,3",
        "year,doy,time,NEE|2010,152,6.5,1|2010,152,18.5,3",
        "year,month,day,time,NEE|2010,6,1,06:30,1|2010,6,1,18:30,3",
        "year,month,day,hh,mn,NEE|2010,6,1,6,30,1|2010,6,1,18,30,3"
      })
  void theTimeOfDayIsReadAsForObservations(String lines) throws Exception {
    Path path = Fixtures.write(folder.resolve("1.csv"), lines.split("\\|"));
    try (DataFile file = FileFormats.open(new Storage(), Sketch.stored(path))) {
      assertThat(file.values(file.variables().get("time")))
          .containsExactly(14_761 * 86_400.0 + 23_400, 14_761 * 86_400.0 + 66_600);
    }
  }

  private Trial trial(String output) {
    Fixtures.write(folder.resolve("design.csv"), "member,a", "1,0.2", "2,0.4");
    Fixtures.write(
        folder.resolve("obs.csv"),
        "lat,lon,time,value",
        "61.8,24.3,2010-06-01T18:00,0",
        "61.8,24.3,2010-06-02T23:00,0");
    return new Trial(
        Fixtures.write(
            folder.resolve("study.yaml"),
            "name: site",
            "parameters: {a: {min: 0, max: 1}}",
            "observations: {tower: {path: obs.csv, value: value, variable: NEE, units: gC/m2/day}}",
            "waves: [{design: design.csv, " + output + "}]"));
  }
}
