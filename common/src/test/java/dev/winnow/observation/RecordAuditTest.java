package dev.winnow.observation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.fixture.Fixtures;
import dev.winnow.fixture.Sketch;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecordAuditTest {
  @TempDir Path folder;

  private static List<String> days(int from, int to, IntFunction<Object> value) {
    return new ArrayList<>(
        IntStream.rangeClosed(from, to)
            .mapToObj(day -> "50,8,2001-01-" + day + "," + value.apply(day))
            .toList());
  }

  private void write(String name, List<String> rows) {
    new Sets(folder).write(name, "# synthetic", "lat,lon,time,v", String.join("\n", rows));
  }

  private List<String> warnings(String... settings) {
    return new Sets(folder).trial("*.csv", "v", settings).warnings;
  }

  @Test
  void aFillIsNamedByItsOwnFileAndLineAndTheRemedyWorks() {
    write("a.csv", days(10, 19, day -> 280 + day));
    write("b.csv", days(20, 29, day -> day == 22 || day == 25 ? -999 : 280 + day));
    assertThat(warnings())
        .singleElement()
        .asString()
        .contains(
            "b.csv, line 5: v is -999, as in 1 later record",
            "observations.obs.tables.missing to [-999]");
    assertThat(warnings("tables: {missing: [-999]}")).isEmpty();
  }

  @Test
  void theRemedyWorksForAFillWithAnExponent() {
    write("a.csv", days(10, 19, day -> day == 12 ? "1.0E+20" : 280 + day));
    assertThat(warnings()).singleElement().asString().contains("line 5", "[100000000000000000000]");
    assertThat(warnings("tables: {missing: [100000000000000000000]}")).isEmpty();
  }

  @Test
  void aGrossOutlierIsNamed() {
    write("a.csv", days(10, 19, day -> day == 11 ? 2911 : 280 + day));
    assertThat(warnings())
        .singleElement()
        .asString()
        .contains("a.csv, line 4: v is 2911", "290 to 299");
  }

  @Test
  void anUndeclaredFillInNetcdfIsNamedByItsRecord() throws Exception {
    new Sketch(folder.resolve("o.nc"))
        .axis("lat", "degrees_north", 0, 10)
        .axis("lon", "degrees_east", 0, 10, 20)
        .variable("v", "lat lon", at -> at[0] + at[1] == 3 ? 1e20 : 1 + at[1])
        .write();
    assertThat(new Sets(folder).trial("o.nc", "v").warnings)
        .singleElement()
        .asString()
        .contains("o.nc, record 6: v is 1e20", "missing_value");
  }

  @Test
  void aCopiedFileIsNamedWhateverTheOrderOfItsRows() {
    List<String> rows = days(10, 19, day -> day);
    write("a.csv", rows);
    Collections.reverse(rows);
    write("b.csv", rows);
    assertThat(warnings()).singleElement().asString().startsWith("b.csv repeats a.csv.");
  }

  @Test
  void filesThatOverlapAndRowsGivenTwiceAreNamed() {
    write("a.csv", days(10, 19, day -> day));
    write("b.csv", days(18, 29, day -> day));
    assertThat(warnings())
        .singleElement()
        .asString()
        .contains("b.csv, line 3: this record repeats a.csv, line 11", "2 in all");
    List<String> rows = days(20, 29, day -> day);
    rows.add(rows.get(0));
    write("b.csv", rows);
    assertThat(warnings())
        .singleElement()
        .asString()
        .contains("line 13: this record repeats b.csv, line 3");
  }

  @Test
  void replicatesThatSometimesAgreePass() {
    write("a.csv", days(10, 29, day -> day));
    write("b.csv", days(10, 29, day -> day + day % 4));
    assertThat(warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "observations/arm/*.cdf, org_precip_rate_mean",
    "observations/arm/*.cdf, atmos_pressure",
    "observations/dsg-imos/*.nc, TEMP",
    "observations/dsg-pocean/full.nc, temperature",
    "observations/swath/*.nc, wind_speed",
    "greenland/test_vel_g9000m.nc, velsurf_mag"
  })
  void realObservationsPass(String pattern, String value) {
    assertThat(new Sets(folder).trial(Fixtures.shared("data").resolve(pattern), value).warnings)
        .isEmpty();
  }
}
