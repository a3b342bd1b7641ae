package dev.winnow.observation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.winnow.base.Storage;
import dev.winnow.collocate.Trial;
import dev.winnow.fixture.Fixtures;
import dev.winnow.study.TableFormat;
import dev.winnow.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * What every {@link NetworkDetector} must do. {@link RealObservationsTest} reads whole downloads.
 */
class NetworkContractTest {
  /**
   * The layout of a network's download, with synthetic values.
   *
   * @param units those that the network documents for the value
   */
  private record Download(String name, String value, String site, String units, String... lines) {}

  /** In each, the first record starts at noon UTC on 1 June 2017 and has the value 0.25. */
  private static final Map<NetworkDetector, Download> DOWNLOADS =
      Map.of(
          new Aeronet.Detector(),
          new Download(
              "a.lev20",
              "AOD_500nm",
              "Lille",
              "1",
              "AERONET Version 3;",
              "Lille",
              "Version 3: AOD Level 2.0",
              "Date(dd:mm:yyyy),Time(hh:mm:ss),AOD_500nm,Site_Latitude(Degrees),Site_Longitude(Degrees)",
              "01:06:2017,12:00:00,0.25,50.6,3.1",
              "01:06:2017,12:30:00,-999.,50.6,3.1"),
          new Fluxnet.Detector(),
          new Download(
              "FLX_FR-Fon_HH.csv",
              "NEE_VUT_REF",
              "FR-Fon",
              "umol m-2 s-1",
              "TIMESTAMP_START,TIMESTAMP_END,NEE_VUT_REF,lat,lon",
              "201706011200,201706011230,0.25,48.5,2.8",
              "201706011230,201706011300,-9999,48.5,2.8"));

  @TempDir Path folder;

  static List<NetworkDetector> networks() {
    return Networks.ALL;
  }

  @ParameterizedTest
  @MethodSource("networks")
  void givesTheSiteTimesUnitsAndMissingValues(NetworkDetector network) {
    assertThat(DOWNLOADS).containsKey(network);
    Download download = DOWNLOADS.get(network);
    Sets sets = new Sets(folder);
    Trial read =
        sets.trial(
            sets.write(download.name(), download.lines()), download.value(), "utc_offset: 0");
    Records records = read.blocks.get(0);
    assertThat(records.sites()[0]).isEqualTo(download.site());
    assertThat(Arrays.stream(records.column(Column.OBSERVED)).filter(Double::isFinite))
        .containsExactly(0.25);
    assertThat(Sets.dates(records, Column.TIME).get(0))
        .isBetween("2017-06-01T12:00", "2017-06-01T12:15");
    assertThat(read.frames.get(0).units()).isEqualTo(download.units());
  }

  @ParameterizedTest
  @MethodSource("networks")
  void leavesOtherTablesAlone(NetworkDetector network) {
    List<Download> others = new ArrayList<>(DOWNLOADS.values());
    others.remove(DOWNLOADS.get(network));
    others.add(
        new Download("logger.csv", "value", "", "", "TIMESTAMP,value", "2017-06-01 12:00,1"));
    for (Download other : others) {
      Path file = Fixtures.write(folder.resolve(other.name()), other.lines());
      Table table =
          new Table.Source(new Storage(), TableFormat.DETECT, warning -> {})
              .open(Fixtures.location(file), List.of(other.value()));
      assertThat(network.format(List.of(other.lines()), TableFormat.DETECT)).isEmpty();
      assertThat(network.detect(table, false)).isEmpty();
    }
  }
}
