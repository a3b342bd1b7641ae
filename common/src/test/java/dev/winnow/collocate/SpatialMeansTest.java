package dev.winnow.collocate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.fixture.Sketch;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The full field is its latitude plus 10 in one of four columns, on rows of 60° from pole to pole.
 */
class SpatialMeansTest {
  @TempDir Path folder;
  private OneMember member;

  @BeforeEach
  void writeTheFullField() throws Exception {
    member = new OneMember(folder);
    member
        .file()
        .axis("lat", "degrees_north", -60, 0, 60)
        .axis("lon", "degrees_east", 0, 90, 180, 270)
        .variable("v", "lat lon", at -> 60 * (at[0] - 1) + (at[1] == 2 ? 10 : 0))
        .variable("squared", "lat lon", at -> at[0] == 1 ? (at[1] == 2 ? Double.NaN : 1) : 9)
        .write();
  }

  private Sketch bands(double... lat) throws IOException {
    return new Sketch(folder.resolve("obs.nc")).axis("lat", "degrees_north", lat);
  }

  @Test
  void zonalObservationsMeetTheZonalMeanOfAFullField() throws Exception {
    bands(45, 0, -45).variable("v", "lat", at -> 0).write();
    assertThat(member.against("obs.nc", ""))
        .containsExactly(new double[] {47.5, 2.5, -42.5}, within(1e-9));
    assertThat(member.against("obs.nc", "method: nearest, variable: squared"))
        .containsExactly(9, 1, 9);
    // Each hemisphere has half its area within 30° of the equator.
    bands(-45, 45).variable("v", "lat", at -> 0).write();
    assertThat(member.against("obs.nc", "method: area"))
        .containsExactly(new double[] {-27.5, 32.5}, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"lon: mean, '', 2.5", "'', cdo zonmean in.nc out.nc, 2.5", "'', '', 0"})
  void oneLongitudeIsAMeridianUnlessTheFileSaysThatItWasAveraged(
      String methods, String history, double equator) throws Exception {
    bands(-60, 0)
        .global("history", history + " ")
        .axis("lon", "degrees_east", 0)
        .variable("v", "lat lon", at -> 0)
        .with("cell_methods", "time: mean " + methods)
        .write();
    assertThat(member.against("obs.nc", "")[1]).isCloseTo(equator, within(1e-9));
  }

  @Test
  void aZonalModelMeetsZonalRecordsAndNoOthers() throws Exception {
    member
        .file()
        .axis("lat", "degrees_north", -30, 30)
        .variable("v", "lat", at -> 6 * at[0])
        .write();
    bands(-10, 0, 30).variable("v", "lat", at -> 0).write();
    assertThat(member.against("obs.nc", "")).containsExactly(new double[] {2, 3, 6}, within(1e-9));
    assertThatThrownBy(() -> member.at("", "lat,lon", "0,10"))
        .hasMessageContaining("it is a zonal mean, but the records");
  }

  /** The middle row has half the globe's area, and lacks a quarter of itself. */
  @Test
  void aFieldWithNoPositionMeetsTheAreaMeanButATableMustAskForIt() throws Exception {
    double mean = (9 * 0.5 + 0.375) / 0.875;
    new Sketch(folder.resolve("obs.nc"))
        .axis("time", OneMember.DAYS, 1)
        .variable("v", "time", at -> 0)
        .write();
    assertThat(member.against("obs.nc", "variable: squared"))
        .containsExactly(new double[] {mean}, within(1e-9));
    assertThat(member.warnings).singleElement().asString().contains("area-weighted mean");
    assertThatThrownBy(() -> member.at("", "time", "2001-01-01"))
        .hasMessageContaining("set observations.o.method to area");
    assertThat(member.at("variable: squared, method: area", "time", "2001-01-01"))
        .containsExactly(new double[] {mean}, within(1e-9));
    assertThat(member.warnings).isEmpty();
  }

  @Test
  void cdosAreaMeanIsNotAPointOnTheEquator() throws Exception {
    bands(0)
        .global("history", "cdo -fldmean in.nc out.nc")
        .axis("lon", "degrees_east", 0)
        .variable("v", "lat lon", at -> 0)
        .write();
    assertThat(member.against("obs.nc", "")).containsExactly(new double[] {2.5}, within(1e-9));
  }
}
