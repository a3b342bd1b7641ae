package dev.winnow.collocate;

import static dev.winnow.collocate.OneMember.DAYS;
import static dev.winnow.collocate.OneMember.numbers;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.fixture.Sketch;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Step k of each model holds k + 1, so its sums, means and extremes are plain arithmetic. */
class CellMethodsTest {
  @TempDir Path folder;
  private OneMember model;

  @BeforeEach
  void start() {
    model = new OneMember(folder);
  }

  /** Days 1 to 4 hold 1 to 4; the record is from noon on the 1st to the end of the 3rd. */
  @ParameterizedTest
  @CsvSource({
    "time: sum, mm, '', 5.5",
    "time: sum, mm/day, '', 2.2",
    "time: sum, kg m-2 s-1, '', 2.2",
    "time: sum, mm, 'model: {cell_method: mean}', 2.2",
    "time: maximum, K, '', 3",
    "time: minimum, K, '', 1",
    "time: maximum within days time: mean over days, K, '', 2.2",
    "area: sum time: mean, kg, '', 2.2",
    "time: mean, K, 'model: {cell_method: maximum}', 3"
  })
  void stepsCombineAsTheirMethodSays(String method, String units, String settings, double value)
      throws Exception {
    model.bounded(0.5, 0, 1, 2, 3, 4).with("cell_methods", method).with("units", units).write();
    assertThat(model.at(settings, "start,end", "2001-01-01T12:00,2001-01-04T00:00")[0])
        .isCloseTo(value, within(1e-12));
    assertThat(model.warnings).hasSize(method.matches("time: m..imum") ? 1 : 0);
  }

  @ParameterizedTest
  @CsvSource({"time: variance, v", "time: sum, v / w"})
  void whatDoesNotCombineIsRefusedOverSeveralSteps(String method, String variable)
      throws Exception {
    model
        .bounded(0.5, 0, 1, 2, 3)
        .with("cell_methods", method)
        .variable("w", "time", at -> 1)
        .with("cell_methods", method)
        .write();
    String settings = "variable: " + variable;
    assertThat(model.at(settings, "start,end", "2001-01-02,2001-01-03")).containsExactly(2);
    assertThatThrownBy(() -> model.at(settings, "start,end", "2001-01-01,2001-01-03"))
        .hasMessageContaining("model.cell_method");
  }

  @ParameterizedTest
  @CsvSource({"time: maximum, 31 59", "time: mean, 16 45.5"})
  void observationsSayWhatTheyAreOfTheirMonths(String method, String values) throws Exception {
    model.bounded(0.5, IntStream.rangeClosed(0, 59).asDoubleStream().toArray()).write();
    new Sketch(folder.resolve("obs.nc"))
        .axis("time", DAYS, 15, 45)
        .variable("v", "time", at -> 0)
        .with("cell_methods", method)
        .write();
    assertThat(model.against("obs.nc", "")).containsExactly(numbers(values), within(1e-9));
  }
}
