package dev.winnow.metric;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MagnitudesTest {
  @ParameterizedTest
  @CsvSource({
    "4e-5, 6e-5, 3.77, 1.4, true", // A second against a day.
    "-3000, -2000, -2.5, 0.1, true",
    "2, 5, 30, 1, false",
    "-4, 5, 0.01, 0.001, false",
    "2, 5, 0, 1, false", // An RMSD.
    "0, 0, 3, 1, false",
    "NaN, NaN, 3, 1, false"
  })
  void onlyATargetOfAnotherSizeIsNamed(
      double low, double high, double target, double sd, boolean named) {
    OutputId id = new OutputId("gpp", "", "");
    List<String> said = new ArrayList<>();
    Magnitudes.check(
        List.of(new Output(id, new double[] {low, high}, target, 0, 0, 0)),
        List.of(new Target(id, target, sd)),
        said::add);
    assertThat(said).hasSize(named ? 1 : 0).allMatch(text -> text.contains("other units"));
  }
}
