package dev.winnow.collocate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.base.Storage;
import dev.winnow.fixture.Fixtures;
import dev.winnow.numeric.Vectors;
import dev.winnow.observation.Column;
import dev.winnow.observation.Records;
import dev.winnow.study.Study;
import dev.winnow.study.read.StudyReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Twelve synthetic members at 200 records, of which the last 100 were not observed. */
class MemberAuditTest {
  private static final List<String> IDS =
      IntStream.rangeClosed(1, 12).mapToObj(String::valueOf).toList();

  private final List<String> warnings = new ArrayList<>();

  private static Records records() {
    double[] observed = Vectors.filled(200, 1);
    Arrays.fill(observed, 100, 200, Double.NaN);
    return new Records(
        LongStream.rangeClosed(1, 200).toArray(),
        new String[200],
        Map.of(Column.OBSERVED, observed));
  }

  private static double[] values(String id) {
    return IntStream.range(0, 200)
        .mapToDouble(r -> 280 + Integer.parseInt(id) + r / 10.0)
        .toArray();
  }

  /** Masks so many of each member's records, counting back from the last. */
  private Map<String, String> failures(IntUnaryOperator masked) {
    MemberAudit audit = new MemberAudit();
    for (String id : IDS) {
      double[] values = values(id);
      Arrays.fill(values, 200 - masked.applyAsInt(Integer.parseInt(id)), 200, Double.NaN);
      audit.add(id, records(), values);
    }
    return audit.failures("o", IDS, warnings::add);
  }

  @Test
  void membersThatWouldTakeManyRecordsFailEvenAmongMasksThatVary() {
    assertThat(failures(m -> m == 5 ? 175 : m == 7 ? 150 : 100 + m % 6))
        .containsOnlyKeys("5", "7")
        .hasEntrySatisfying(
            "5", reason -> assertThat(reason).contains("only 25 records", "at least 95"));
    assertThat(warnings).isEmpty();
  }

  @Test
  void aMemberThatTakesFewIsNamedAndStays() {
    assertThat(failures(m -> m == 5 ? 102 : 0)).isEmpty();
    assertThat(warnings).singleElement().asString().contains("member 5 has 98", "100 or more");
  }

  @Test
  void manyThatTakeManyAreNamedAndStay() {
    assertThat(failures(m -> m <= 5 ? 150 : 0)).isEmpty();
    assertThat(warnings).singleElement().asString().contains("member 1 has 50", "member 5 has 50");
  }

  @Test
  void masksThatVarySmoothlyOrLieWhereNothingIsObservedPass() {
    assertThat(failures(m -> 100 + m * m / 2)).isEmpty();
    assertThat(failures(m -> m == 5 ? 100 : 0)).isEmpty();
    assertThat(warnings).isEmpty();
  }

  @Test
  void aFillAtOneRecordIsNamedWithItsMember(@TempDir Path folder) {
    Path file =
        Fixtures.write(folder.resolve("study.yaml"), "observations: {o: {path: o.csv, value: v}}");
    Study study = StudyReader.read(new Storage(), Fixtures.location(file), List.of());
    MemberAudit audit = new MemberAudit();
    for (String id : IDS) {
      double[] values = values(id);
      values[41] = id.equals("3") ? -999 : values[41];
      values[150] = 1e20;
      audit.add(id, records(), values);
    }
    audit.warnOfOutliers(study.set("o"), IDS, warnings::add);
    assertThat(warnings)
        .singleElement()
        .asString()
        .contains(": member 3 has -999 at record 42 (", "observations.o.valid");
  }

  private static StatusCounts statusCounts(IntUnaryOperator missed) {
    StatusCounts statusCounts = new StatusCounts();
    for (String id : IDS) {
      byte[] status = new byte[20];
      Arrays.fill(status, 0, missed.applyAsInt(Integer.parseInt(id)), Status.OUTSIDE_TIME.code());
      statusCounts.add(id, status);
    }
    return statusCounts;
  }

  @Test
  void aMinorityThatRanLongerIsNamedWithBothRemedies() {
    assertThatThrownBy(
            () -> statusCounts(m -> m == 5 ? 0 : 1).requireEqualLengths("design.csv", "o"))
        .hasMessageContainingAll(
            "member 5 ran longer than the other 11",
            "1 record of o",
            "cut the output",
            "wall-clock");
    assertThatThrownBy(
            () -> statusCounts(m -> m <= 2 ? 0 : m).requireEqualLengths("design.csv", "o"))
        .hasMessageContainingAll("members 1, 2 ran longer", "3 to 12 records");
    StatusCounts half = statusCounts(m -> m % 2);
    half.requireEqualLengths("design.csv", "o");
    assertThat(half.failures("o")).containsOnlyKeys("1", "3", "5", "7", "9", "11");
  }
}
