package dev.winnow.emulator.training;

import dev.winnow.emulator.Coverage;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * An emulator's validation scores on runs that it was not trained on.
 *
 * @param runs how many
 * @param covered how many lie inside their 95% interval
 * @param r2 the share of their variance that is explained; NaN if they are all alike
 * @param rmse the root-mean-square error
 * @param zMean the mean of the standardised errors, (value − mean) / sd, which should be near 0
 * @param zSd their standard deviation, which should be near 1
 * @param widening the least factor on the sd that would cover 95% of the runs
 */
public record Skill(
    int runs, int covered, double r2, double rmse, double zMean, double zSd, double widening)
    implements Serializable {
  /** Intervals that cover less than this are overconfident. */
  public static final double LEAST_COVERAGE = 0.9;

  /** Scores predictions of these values. */
  public static Skill of(double[] values, double[] mean, double[] sd) {
    int runs = values.length;
    double[] errors = IntStream.range(0, runs).mapToDouble(m -> values[m] - mean[m]).toArray();
    double[] z =
        IntStream.range(0, runs).mapToDouble(m -> errors[m] == 0 ? 0 : errors[m] / sd[m]).toArray();
    double[] sizes = Arrays.stream(z).map(Math::abs).sorted().toArray();
    double meanSquare = Arrays.stream(errors).map(e -> e * e).average().orElse(Double.NaN);
    return new Skill(
        runs,
        (int)
            IntStream.range(0, runs)
                .filter(m -> Coverage.inside(values[m], mean[m], sd[m]))
                .count(),
        Arrays.stream(values).distinct().count() > 1
            ? 1 - meanSquare / variance(values)
            : Double.NaN,
        Math.sqrt(meanSquare),
        mean(z),
        Math.sqrt(variance(z)),
        runs == 0 ? 1 : sizes[(95 * runs + 99) / 100 - 1] / Coverage.HALF_WIDTH);
  }

  private static double mean(double[] values) {
    return Arrays.stream(values).average().orElse(Double.NaN);
  }

  private static double variance(double[] values) {
    double mean = mean(values);
    return mean(Arrays.stream(values).map(value -> (value - mean) * (value - mean)).toArray());
  }

  public double coverage() {
    return (double) covered / runs;
  }

  public boolean isOverconfident() {
    return coverage() < LEAST_COVERAGE;
  }
}
