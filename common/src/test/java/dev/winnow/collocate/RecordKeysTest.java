package dev.winnow.collocate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import dev.winnow.base.Storage;
import dev.winnow.fixture.Fixtures;
import dev.winnow.observation.Column;
import dev.winnow.observation.RecordFrame;
import dev.winnow.observation.Records;
import dev.winnow.study.ObservationSet;
import dev.winnow.study.Study;
import dev.winnow.study.TableFormat;
import dev.winnow.study.Wave;
import dev.winnow.study.read.StudyReader;
import dev.winnow.table.Design;
import dev.winnow.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Copying values between runs rests on a record's value not depending on its neighbours. */
class RecordKeysTest {
  private static final Storage STORAGE = new Storage();
  private static final Table.Source TABLES =
      new Table.Source(STORAGE, TableFormat.DETECT, message -> {});

  static Stream<Path> cases() throws IOException {
    return Files.list(Fixtures.project("common/src/test/resources/cases"))
        .map(folder -> folder.resolve("study.yaml"))
        .filter(Files::exists)
        .sorted();
  }

  @ParameterizedTest
  @MethodSource("cases")
  void someRecordsAloneHaveTheValuesAndKeysThatTheyHaveAmongAll(Path file) {
    Study study = StudyReader.read(STORAGE, Fixtures.location(file), List.of());
    Wave wave = study.wave(1);
    Design design = Design.read(TABLES, wave.design(), study.space(), study.file());
    List<Member> members =
        Ensemble.find(STORAGE, wave.output(), design.ids(), design.idsGiven()).members();
    List<Integer> compared = new ArrayList<>();
    for (ObservationSet set : study.observations().values()) {
      RecordFeed.read(
          TABLES,
          set,
          members,
          TABLES.warnings(),
          (frame, records) -> compared.add(compare(set, frame, records, members)));
    }
    assertThat(compared).isNotEmpty().doesNotContain(0);
  }

  private static int compare(
      ObservationSet set, RecordFrame frame, Records all, List<Member> members) {
    int[] places =
        IntStream.range(0, all.size()).filter(r -> r % 3 == (all.size() - 1) % 3).toArray();
    Records some = all.select(places);
    int[] found =
        RecordKeys.of(frame, some)
            .placesIn(RecordKeys.fromBytes(RecordKeys.of(frame, all).bytes()));
    int compared = 0;
    for (Member member : members) {
      Collocated whole;
      try {
        whole = new Collocator(STORAGE, set, frame, all).collocate(member);
      } catch (MemberFailure expected) {
        continue;
      }
      Collocated part =
          assertDoesNotThrow(() -> new Collocator(STORAGE, set, frame, some).collocate(member));
      for (int[] rows : List.of(places, found)) {
        assertThat(part.values())
            .isEqualTo(Arrays.stream(rows).mapToDouble(r -> whole.values()[r]).toArray());
        assertThat(IntStream.range(0, rows.length))
            .allMatch(i -> part.status()[i] == whole.status()[rows[i]]);
      }
      compared++;
    }
    return compared;
  }

  @Test
  void anotherPlaceOrUnitIsAnotherRecordButAnotherValueIsNot() {
    RecordFrame kelvin = RecordFrame.ofPoints("K");
    RecordKeys earlier =
        RecordKeys.of(kelvin, records(new double[] {1, 2, 3}, new double[] {2, 1, 0}, 5));
    Records now = records(new double[] {3, 2, 1}, new double[] {0, 2, 2}, 6);
    assertThat(RecordKeys.of(kelvin, now).placesIn(earlier)).containsExactly(2, -1, 0);
    assertThat(RecordKeys.of(kelvin, now).among(Set.copyOf(earlier.marks()))).hasSize(2);
    assertThat(RecordKeys.of(RecordFrame.ofPoints("degC"), now).placesIn(earlier)).containsOnly(-1);
  }

  private static Records records(double[] lat, double[] lon, double observed) {
    return new Records(
        new long[] {1, 2, 3},
        new String[] {"", "", ""},
        Map.of(
            Column.LAT,
            lat,
            Column.LON,
            lon,
            Column.OBSERVED,
            new double[] {observed, observed, observed}));
  }
}
