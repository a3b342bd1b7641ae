package dev.winnow.collocate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.fixture.Sketch;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Synthetic files whose plainest reading is not, or may not be, the right one. */
class LookalikesTest {
  @TempDir Path folder;

  @Test
  void snapshotsAMonthApartMayBeMeansThatKeptTheirCellMethod() throws Exception {
    OneMember member = new OneMember(folder);
    member.stamped(0, 31, 59, 90).with("cell_methods", "time: point").write();
    member.at("", "time", "2001-02");
    assertThat(member.warnings).singleElement().asString().contains("o.model.stamp");
    assertThat(member.at("model: {stamp: start}", "time", "2001-02")).containsExactly(2);
    member.at("model: {stamp: instant}", "time", "2001-02");
    assertThat(member.warnings).isEmpty();
  }

  @Test
  void anObservedMeanWithOneTimeAndNoBoundsAsksForItsInterval() throws Exception {
    OneMember member = new OneMember(folder);
    member.bounded(0.5, 0, 31, 45, 59).write();
    new Sketch(folder.resolve("obs.nc"))
        .axis("time", OneMember.DAYS, 31)
        .variable("v", "time", at -> 1)
        .with("cell_methods", "time: mean")
        .write();
    member.against("obs.nc", "");
    assertThat(member.warnings).anyMatch(warning -> warning.contains("o.interval"));
    assertThat(member.against("obs.nc", "interval: month")).containsOnly(2.5);
  }

  @Test
  void theLandModelsPositionsComeBeforeItsNominalAxes() throws Exception {
    OneMember member = new OneMember(folder);
    member
        .file()
        .axis("lat", "degrees_north", 0, 1, 2)
        .axis("lon", "degrees_east", 0, 1, 2)
        .variable("LATIXY", "lat lon", at -> at[0] + 0.25 * at[1])
        .with("units", "degrees north")
        .variable("LONGXY", "lat lon", at -> at[1])
        .with("units", "degrees east")
        .variable("v", "lat lon", at -> at[0])
        .write();
    assertThat(member.at("", "lat,lon", "1.25,1")[0]).isCloseTo(1, within(1e-3));
  }

  @ParameterizedTest
  @ValueSource(strings = {"stn_id", "location"})
  void aSiteIsFoundByNameUnderOtherHeadings(String name) throws Exception {
    OneMember member = new OneMember(folder);
    member
        .file()
        .dimension("site", 2)
        .variable("lat", "site", at -> 45 + 0.01 * at[0])
        .variable("lon", "site", at -> 10)
        .strings(name, "site", "A", "B")
        .variable("v", "site", at -> at[0] + 1)
        .write();
    assertThat(member.at("", "site,lat,lon", "B,45,10")).containsExactly(2);
  }
}
