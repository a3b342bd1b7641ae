package dev.winnow.space;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.design.Designs;
import dev.winnow.fixture.Fixtures;
import dev.winnow.model.PriorDomain;
import dev.winnow.study.Loop;
import dev.winnow.study.Study;
import dev.winnow.study.read.StudyReader;
import dev.winnow.table.Design;
import dev.winnow.table.Table;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Priors, and parameters that are fixed, tied or discrete, from the study file to a design. */
class ParameterKindsTest {
  private static final String MIXED =
      "a: {min: 0, max: 1}, twin: {same_as: a}, n: {min: 1, max: 4, integer: true},"
          + " held: {min: 0, max: 2, fixed: 0.5}, s: {choices: [x, y, z]}, k: {choices: [4, 2]}";

  @TempDir Path folder;

  private Study study(String parameters, String... more) {
    String text = "parameters: {" + parameters + "}\n" + String.join("\n", more);
    return StudyReader.read(
        new Storage(),
        Fixtures.location(Fixtures.write(folder.resolve("study.yaml"), text)),
        List.of());
  }

  private double[][] read(Study study, String... lines) {
    Table.Source tables = new Table.Source(new Storage(), study.tables(), warning -> {});
    Location file = Fixtures.location(Fixtures.write(folder.resolve("design.csv"), lines));
    return Design.read(tables, file, study.space(), study.file()).values();
  }

  /** From scipy.stats, cut to 0 to 6: three quantiles, and logpdf(4.2) − logpdf(1.5). */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "lognormal: {mu: 0.5, sigma: 0.8} | 0.43302 | 1.28780 | 3.80567 | -1.7057493",
        "lognormal: {median: 2, sigma: 0.3} | 1.22100 | 1.85355 | 2.93709 | -3.6280086",
        "lognormal: {mean: 2, sd: 1} | 0.82151 | 1.58305 | 3.23670 | -2.5924317",
        "beta: {alpha: 2, beta: 5} | 0.37710 | 1.33550 | 3.06190 | -2.6355435",
        "beta: {a: 0.5, b: 0.7} | 0.02353 | 1.43044 | 5.51301 | -0.2399225",
        "trapezoid: [1, 2, 3, 8] | 1.60000 | 2.94000 | 5.24319 | 0.4187103",
        "trapezoid: [1, 1, 1, 5] | 1.10128 | 1.90161 | 3.73509 | -1.4759065"
      })
  void priorsAreSciPys(String prior, double q05, double q40, double q90, double logRatio) {
    PriorDomain domain =
        new PriorDomain(study("a: {min: 0, max: 6, prior: {" + prior + "}}").space(), null);
    double[] slope = new double[1];

    assertThat(
            DoubleStream.of(0.05, 0.4, 0.9).map(share -> 6 * domain.quantile(0, share)).toArray())
        .containsExactly(new double[] {q05, q40, q90}, within(5e-5));
    assertThat(
            domain.logDensity(new double[] {0.7}, slope) - domain.logDensity(new double[] {0.25}))
        .isCloseTo(logRatio, within(1e-6));
    assertThat(slope[0])
        .isCloseTo(
            (domain.logDensity(new double[] {0.700001})
                    - domain.logDensity(new double[] {0.699999}))
                / 2e-6,
            within(1e-5));
    assertThat(domain.allows(new double[] {0})).isFalse();
  }

  @Test
  void aFirstDesignHasEveryValueEquallyOften() {
    Space space = study(MIXED).space();
    double[][] design = Designs.ofSpace(space, Loop.Method.MAXIMIN, 24, 1, "test");

    assertThat(List.of(design)).allMatch(row -> row[1] == row[0] && row[3] == 0.5);
    assertThat(
            Stream.of(design).collect(Collectors.groupingBy(row -> row[2], Collectors.counting())))
        .isEqualTo(Map.of(1.0, 6L, 2.0, 6L, 3.0, 6L, 4.0, 6L));
    assertThat(
            Stream.of(design)
                .collect(
                    Collectors.groupingBy(row -> space.cells(row).get(4), Collectors.counting())))
        .isEqualTo(Map.of("x", 8L, "y", 8L, "z", 8L));
  }

  @Test
  void constraintsSeeFixedTiedWholeAndNumberedValues() {
    Space space = study(MIXED, "constraints: [twin < held, n == k]").space();

    assertThat(List.of(Designs.ofSpace(space, Loop.Method.SOBOL, 16, 1, "test")))
        .allMatch(row -> row[0] < 0.5 && row[2] == (row[5] == 0 ? 4 : 2));
  }

  @Test
  void aDesignNeedsNoColumnForWhatIsNotTunedAndEachChoiceIsAnInput() {
    Study study = study(MIXED);
    double[] values = read(study, "a,n,s,k", "0.25,2,Z,2.0")[0];

    assertThat(study.space().cells(values)).containsExactly(0.25, 0.25, 2.0, 0.5, "z", "2");
    assertThat(new EmulatorInputs(study.space()).of(values))
        .containsExactly(0.25, 0.375, 0.25, 0, 0, 1, 1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0.2,0.3,2,x | twin is 0.3, but it is the same as a, which is 0.2",
        "0.2,0.2,2.5,x | n is 2.5, which is not a whole number",
        "0.2,0.2,5,x | n is 5, outside its range 1 to 4",
        "0.2,0.2,2,w | not one of its choices: x, y, z"
      })
  void aValueThatItsParameterCannotTakeIsRefused(String row, String message) {
    assertThatExceptionOfType(InputException.class)
        .isThrownBy(() -> read(study(MIXED), "a,twin,n,s,k", row + ",4"))
        .withMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "same_as: b | leads back to b",
        "same_as: a, max: 2 | is not that of a",
        "min: 0, max: 1, fixed: 2 | outside the range 0 to 1",
        "min: 0.5, max: 3, integer: true | is an integer with the range",
        "choices: [1, 1.0] | has 1.0 twice",
        "choices: [x, y], fixed: z | Give one of x, y",
        "choices: [x, y], min: 0 | Remove min",
        "min: 0, max: 1, prior: {lognormal: {mean: 1, sigma: 1}} | does not say which",
        "min: 0, max: 1, prior: {trapezoid: [2, 3, 4, 5]} | is zero throughout"
      })
  void aContradictionInTheStudyIsRefused(String b, String message) {
    assertThatExceptionOfType(InputException.class)
        .isThrownBy(() -> study("a: {min: 0, max: 1}, b: {" + b + "}"))
        .withMessageContaining(message);
  }

  /** Read back at their middles, the rows would all lie on four points. */
  @Test
  void aStoredSampleOfWholeValuesIsUniformAgain() {
    Space space = study("n: {min: 1, max: 4, integer: true}").space();
    DoubleSummaryStatistics spread =
        IntStream.range(0, 2000)
            .mapToDouble(row -> space.toUnit(new double[] {2}, row)[0])
            .summaryStatistics();

    assertThat(spread.getMin()).isBetween(0.25, 0.251);
    assertThat(spread.getMax()).isBetween(0.499, 0.5);
    assertThat(spread.getAverage()).isCloseTo(0.375, within(0.005));
  }
}
