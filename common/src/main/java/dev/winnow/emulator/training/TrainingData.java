package dev.winnow.emulator.training;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The design, values and known noise on which some outputs are trained.
 *
 * @param x a row for each member, on the unit scale
 * @param y a row for each output, with a value for every member
 * @param noise for a lone output, the standard deviation of each member's value, if it is known
 */
public record TrainingData(double[][] x, double[][] y, double @Nullable [] noise) {
  int size() {
    return x.length;
  }

  /** Returns only these members. */
  public TrainingData members(int[] kept) {
    return new TrainingData(
        Arrays.stream(kept).mapToObj(m -> x[m]).toArray(double[][]::new),
        pick(y, kept),
        noise == null ? null : pick(noise, kept));
  }

  /** Returns each output on another scale. A noise becomes the step that it makes there. */
  TrainingData transformed(IntFunction<DoubleUnaryOperator> scales) {
    double[][] scaled = new double[y.length][];
    Arrays.setAll(scaled, o -> Arrays.stream(y[o]).map(scales.apply(o)).toArray());
    double[] own = noise;
    return new TrainingData(
        x,
        scaled,
        own == null
            ? null
            : IntStream.range(0, own.length)
                .mapToDouble(m -> scales.apply(0).applyAsDouble(y[0][m] + own[m]) - scaled[0][m])
                .toArray());
  }

  boolean isFinite() {
    return Arrays.stream(y).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite);
  }

  TrainingData parameters(int[] kept) {
    return new TrainingData(pick(x, kept), y, noise);
  }

  private static double[][] pick(double[][] rows, int[] kept) {
    return Arrays.stream(rows).map(row -> pick(row, kept)).toArray(double[][]::new);
  }

  private static double[] pick(double[] row, int[] kept) {
    return Arrays.stream(kept).mapToDouble(i -> row[i]).toArray();
  }
}
