package dev.winnow.collocate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.fixture.Fixtures;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each case's {@code expected.csv} holds the closed form from which its files were written. */
class CasesTest {
  private static final Path CASES = Fixtures.project("common/src/test/resources/cases");

  static String[] cases() {
    return CASES.toFile().list();
  }

  @ParameterizedTest
  @MethodSource("cases")
  void givesTheAnalyticAnswer(String name) throws Exception {
    Trial trial = new Trial(CASES.resolve(name).resolve("study.yaml"));
    List<String> expected = Files.readAllLines(CASES.resolve(name).resolve("expected.csv"));
    long members = expected.stream().skip(1).map(line -> line.split(",")[0]).distinct().count();
    assertThat(members).isPositive();
    assertThat(expected).hasSize((int) (1 + members * trial.blocks.get(0).size()));
    for (String line : expected.subList(1, expected.size())) {
      String[] row = line.split(",", -1);
      assertThat(trial.collocate(row[0]).values()[Integer.parseInt(row[1]) - 1])
          .as("%s: member %s, record %s", name, row[0], row[1])
          .isCloseTo(
              row[2].isEmpty() ? Double.NaN : Double.parseDouble(row[2]),
              within(Double.parseDouble(row[3])));
    }
  }
}
