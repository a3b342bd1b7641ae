package dev.winnow.collocate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnitRuleTest {
  @TempDir Path folder;

  /** The model's value is 35. Each side is a name, a long name and units. */
  @ParameterizedTest
  @CsvSource({
    "v, Sea Surface Salinity, 1e-3, s, '', 1, 35",
    "so, '', 1, s, '', 0.001, 35",
    "v, '', 1, PSAL, '', g/kg, 35",
    "v, output, 1, s, Absolute salinity, g kg-1, 35",
    "v, output, ppt, s, salinity, 1, 35",
    "salt, '', 1, s, '', kg/kg, 0.035",
    "q, '', g/kg, s, '', 1, 0.035",
    "q, specific humidity, 1e-3, s, '', 1, 0.035",
    "sal, surface albedo, %, sal, '', 1, 0.35"
  })
  void onlyForSalinityIsOneTheSameAsThousandths(
      String name, String title, String units, String observed, String its, String in, double value)
      throws Exception {
    ColumnStudy member = new ColumnStudy(folder);
    member
        .file("v")
        .variable(name, "lat lon", at -> 35)
        .with("long_name", title)
        .with("units", units)
        .write();
    member
        .grid("obs")
        .variable(observed, "lat lon", at -> 1)
        .with("long_name", its)
        .with("units", in)
        .write();
    assertThat(member.values("path=obs.nc", "value=" + observed, "variable=" + name)[0])
        .isCloseTo(value, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({
    "units_metadata, 'temperature: difference', 2",
    "standard_name, air_temperature_anomaly, 2",
    "cell_methods, 'area: standard_deviation', 2",
    "long_name, SST anomaly, 2",
    "cell_methods, 'area: mid_range', -271.15"
  })
  void aDifferenceOfTemperaturesHasNoZeroToShift(String attribute, String text, double celsius)
      throws Exception {
    ColumnStudy member = new ColumnStudy(folder);
    member
        .file("v")
        .variable("v", "lat lon", at -> 2)
        .with("units", "K")
        .with(attribute, text)
        .write();
    member.records("site", "a");
    assertThat(member.values("units=degC")[0]).isCloseTo(celsius, within(1e-9));
  }

  @Test
  void thousandthsOfWhatNobodyNamesAreRefused() throws Exception {
    ColumnStudy member = new ColumnStudy(folder);
    member.file("v").variable("v", "lat lon", at -> 35).with("units", "1e-3").write();
    member.records("site", "a");
    assertThatThrownBy(() -> member.values("units='1'")).hasMessageContaining("obs.units to psu");
    assertThat(member.values("units=psu")).containsExactly(35);
  }

  @Test
  void aRatePerMonthIsPerTheRecordsOwnMonth() throws Exception {
    ColumnStudy member = new ColumnStudy(folder);
    member.file("v").variable("v", "lat lon", at -> 1).with("units", "mm/day").write();
    member.records(
        "start,end",
        "2001-02-01T00:00,2001-03-01T00:00",
        "2001-07-01T00:00,2001-08-01T00:00",
        "2004-01-01T00:00,2005-01-01T00:00");
    assertThat(member.values("units=mm/month"))
        .containsExactly(new double[] {28, 31, 30.5}, within(1e-9));
    assertThat(member.values("units=mm/day", "model.units=mm month-1"))
        .containsExactly(new double[] {1 / 28.0, 1 / 31.0, 1 / 30.5}, within(1e-9));
    assertThat(member.values("units=cm/month", "model.units=m/month")[0])
        .isCloseTo(100, within(1e-9));
  }
}
