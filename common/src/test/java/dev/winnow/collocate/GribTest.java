package dev.winnow.collocate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.fixture.Fixtures;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Files that ecCodes wrote, against what xarray reads from them. grib_fixtures.py made both. */
class GribTest {
  private static final Path FILES = Fixtures.project("common/src/test/resources/formats/grib");
  private static final String HEADING = "lat,lon,time";

  @TempDir Path folder;

  /** A row has a file, a variable, a latitude, a longitude, a time, a pressure and a value. */
  private static Stream<List<String>> rows() throws IOException {
    return Files.readAllLines(FILES.resolve("xarray.csv")).stream()
        .map(line -> List.of(line.split(",", -1)));
  }

  static Stream<String> files() throws IOException {
    return rows().map(row -> row.get(0)).distinct();
  }

  private OneMember member(String... files) throws IOException {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    for (String file : files) {
      joined.write(Files.readAllBytes(FILES.resolve(file)));
      joined.write(new byte[300]);
    }
    Files.write(folder.resolve("run_1.nc"), joined.toByteArray());
    return new OneMember(folder);
  }

  private void assertXarrays(String file, OneMember member, String variable) throws Exception {
    List<List<String>> rows = rows().filter(row -> row.get(0).equals(file)).toList();
    boolean levels = !rows.get(0).get(5).isEmpty();
    double[] found =
        member.at(
            "variable: " + Objects.requireNonNullElse(variable, rows.get(0).get(1)),
            HEADING + (levels ? ",pressure (Pa)" : ""),
            rows.stream()
                .map(row -> String.join(",", row.subList(2, levels ? 6 : 5)))
                .toArray(String[]::new));

    for (int r = 0; r < found.length; r++) {
      double expected = Double.parseDouble(rows.get(r).get(6).replace("nan", "NaN"));
      assertThat(found[r]).isCloseTo(expected, within(2e-4));
    }
  }

  @ParameterizedTest
  @MethodSource("files")
  void givesXarraysValuesAndWritesNothingBesideTheFile(String file) throws Exception {
    assertXarrays(file, member(file), null);

    try (Stream<Path> left = Files.list(folder)) {
      assertThat(left.map(path -> path.getFileName().toString()))
          .containsOnly("run_1.nc", "obs.csv", "design.csv", "study.yaml");
    }
  }

  /** Both have a t, so each goes by its kind of level. */
  @Test
  void editionsAndGridsMayShareAFileWithWhatCannotBeRead() throws Exception {
    OneMember member = member("gaussian.grib1", "ccsds.grib2", "hybrid.grib2");

    assertXarrays("gaussian.grib1", member, "t_isobaric");
    assertXarrays("hybrid.grib2", member, "Temperature_hybrid");
  }

  @ParameterizedTest
  @CsvSource({
    "ccsds.grib2, CCSDS packing",
    "rotated.grib1, a rotated grid",
    "overlapping.grib2, 2 fields of t2m that are valid at 2001-02-28T00:00"
  })
  void whatIsNotSupportedIsRefusedByName(String file, String name) throws IOException {
    OneMember member = member(file);
    String time = file.startsWith("overlapping") ? "2001-02-28" : "2001-02-27";

    assertThatExceptionOfType(MemberFailure.class)
        .isThrownBy(() -> member.at("variable: '`2t`'", HEADING, "40,5," + time + "T00:00"))
        .withMessageContaining(name);
  }

  @Test
  void aDamagedMessageIsNotPassedOver() throws IOException {
    OneMember member = member("regional.grib2");
    byte[] bytes = Files.readAllBytes(folder.resolve("run_1.nc"));
    bytes[(bytes.length - 300) / 3] = 'X';
    Files.write(folder.resolve("run_1.nc"), bytes);

    assertThatExceptionOfType(MemberFailure.class)
        .isThrownBy(() -> member.at("variable: t2m", HEADING, "40,5,2001-02-27T00:00"))
        .withMessageContaining("damaged");
  }
}
