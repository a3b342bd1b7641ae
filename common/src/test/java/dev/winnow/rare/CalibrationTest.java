package dev.winnow.rare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.LongStream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Prints the table of docs/methods/rare-regions.md. It is slow, and runs with -Dwinnow.seeds=20.
 */
@EnabledIfSystemProperty(named = "winnow.seeds", matches = "\\d+")
class CalibrationTest {
  @ParameterizedTest
  @CsvSource({
    "banana, 10, 1e-6",
    "banana, 15, 1e-9",
    "banana, 20, 1e-12",
    "pieces, 10, 1e-6",
    "pieces, 15, 1e-9",
    "pieces, 20, 1e-12",
    "pieces, 10, 1e-12",
    "sheet, 10, 1e-12"
  })
  void volumesAreCloseAndErrorsHonest(String name, int size, double volume) {
    Shape shape =
        switch (name) {
          case "banana" -> Shape.banana(size, volume);
          case "pieces" -> Shape.pieces(size, volume);
          default -> Shape.sheet(size, 4, volume);
        };
    List<Shape.Found> runs =
        LongStream.rangeClosed(1, Long.getLong("winnow.seeds"))
            .parallel()
            .mapToObj(shape::find)
            .toList();
    DescriptiveStatistics ratio = new DescriptiveStatistics();
    DescriptiveStatistics stated = new DescriptiveStatistics();
    DescriptiveStatistics missed = new DescriptiveStatistics();
    for (Shape.Found run : runs) {
      ratio.addValue(run.fraction() / volume);
      stated.addValue(run.sd() / volume);
      missed.addValue(run.fraction() / volume - 1);
    }
    long covered =
        runs.stream().filter(run -> Math.abs(run.fraction() - volume) <= 2 * run.sd()).count();
    StringBuilder parts = new StringBuilder();
    double[] means = new double[shape.shares().length];
    for (int k = 0; k < means.length; k++) {
      DescriptiveStatistics share = new DescriptiveStatistics();
      for (Shape.Found run : runs) {
        share.addValue(shape.sharesOf(run.sample().points())[k]);
      }
      means[k] = share.getMean();
      parts.append(" %.1f ± %.1f".formatted(100 * means[k], 100 * share.getStandardDeviation()));
    }
    System.out.printf(
        "| %s | %d | %.0e | %.2f (%.2f to %.2f) | %.1f%% | %.1f%% | %d | %d |%s |%n",
        name,
        size,
        volume,
        ratio.getMean(),
        ratio.getMin(),
        ratio.getMax(),
        100 * stated.getQuadraticMean(),
        100 * missed.getQuadraticMean(),
        covered,
        runs.stream().filter(run -> !run.warnings().isEmpty()).count(),
        parts);

    assertThat(ratio.getMin()).isGreaterThan(0.5);
    assertThat(ratio.getMax()).isLessThan(2);
    // Of 20 honest errors, fewer than 16 cover the truth about 3 times in 1,000 (binomial).
    assertThat((double) covered).isGreaterThanOrEqualTo(0.8 * runs.size());
    assertThat(missed.getQuadraticMean() / stated.getQuadraticMean()).isBetween(0.5, 1.6);
    assertThat(means).containsExactly(shape.shares(), within(0.02));
  }
}
