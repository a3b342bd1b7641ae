package dev.winnow.example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.winnow.collocate.Collocator;
import dev.winnow.collocate.Member;
import dev.winnow.collocate.Studies;
import dev.winnow.example.AerosolModel.Parameters;
import dev.winnow.fixture.Fixtures;
import dev.winnow.observation.Column;
import dev.winnow.observation.RecordFrame;
import dev.winnow.observation.Records;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AerosolExampleTest {
  private static final Path SAMPLES = Fixtures.project("data-samples/aerosol");

  @ParameterizedTest
  @CsvSource({"2, 0.33, 2", "0.5, 3, 0.5"})
  void conservesMassAndStaysPositive(double emissions, double removal, double transport) {
    AerosolModel.Run run = AerosolModel.run(new Parameters(emissions, removal, 0.6, transport));
    assertThat(run.airborne()).isCloseTo(run.emitted() - run.removed(), withinPercentage(1e-6));
    assertThat(Arrays.stream(run.aaod()).flatMapToDouble(Arrays::stream).min().orElseThrow())
        .isPositive();
  }

  @Test
  void theSamplesAreWhatTheModelMakes(@TempDir Path folder) throws IOException {
    MemberWriter.write(
        folder.resolve("run.nc"), AerosolModel.run(AerosolExample.design().get(0)).aaod());
    assertThat(folder.resolve("run.nc"))
        .hasSameBinaryContentAs(SAMPLES.resolve("members/run_1.nc"));
    assertThat(Files.readAllLines(SAMPLES.resolve("stations.csv")))
        .isEqualTo(AerosolExample.records());
  }

  /** The records were made with relative errors of 3% and 5%, which together are 5.8%. */
  @Test
  void theTrueRunDiffersFromTheRecordsByTheirNoise(@TempDir Path folder) throws Exception {
    MemberWriter.write(folder.resolve("run_1.nc"), AerosolModel.run(AerosolExample.TRUTH).aaod());
    List<String[]> rows =
        AerosolExample.records().stream().skip(1).map(line -> line.split(",")).toList();
    double[] times =
        rows.stream().mapToDouble(row -> OffsetDateTime.parse(row[3]).toEpochSecond()).toArray();
    Records records =
        Studies.records(
            Map.of(Column.LAT, column(rows, 1), Column.LON, column(rows, 2), Column.TIME, times));
    Member member = Studies.ensemble(folder, "run_{member}.nc", "1").members().get(0);
    double[] model =
        new Collocator(Studies.STORAGE, Studies.set("aaod"), RecordFrame.ofPoints("1"), records)
            .collocate(member)
            .values();
    double[] observed = column(rows, 4);
    double meanSquare =
        IntStream.range(0, model.length)
            .mapToDouble(r -> Math.pow(observed[r] / model[r] - 1, 2))
            .average()
            .orElseThrow();
    assertThat(Math.sqrt(meanSquare)).isCloseTo(Math.hypot(0.03, 0.05), within(0.005));
  }

  private static double[] column(List<String[]> rows, int index) {
    return rows.stream().mapToDouble(row -> Double.parseDouble(row[index])).toArray();
  }
}
