package dev.winnow.posterior;

import dev.winnow.model.InMemoryTable;
import dev.winnow.space.Parameter;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/** One parameter's distribution, in bins that are even on its unit scale and span its sample. */
final class Histogram {
  private static final int BINS = 24;

  private Histogram() {}

  static void add(
      InMemoryTable table,
      Parameter parameter,
      int p,
      String of,
      double[][] points,
      double[] weights) {
    if (parameter.discrete()) {
      addWhole(table, parameter, p, of, points, weights);
      return;
    }
    DoubleSummaryStatistics range =
        Arrays.stream(points).mapToDouble(point -> point[p]).summaryStatistics();
    double width = Math.max(range.getMax() - range.getMin(), 1e-12) / BINS;
    double[] shares = new double[BINS];
    for (int i = 0; i < points.length; i++) {
      shares[Math.min(BINS - 1, (int) ((points[i][p] - range.getMin()) / width))] += weights[i];
    }
    for (int b = 0; b < BINS; b++) {
      double from = range.getMin() + b * width;
      table.add(
          parameter.name(),
          of,
          parameter.fromUnit(from),
          parameter.fromUnit(from + width),
          shares[b]);
    }
  }

  /** Each bin holds as many whole values as the others, and ends halfway between two. */
  private static void addWhole(
      InMemoryTable table,
      Parameter parameter,
      int p,
      String of,
      double[][] points,
      double[] weights) {
    double[] values =
        Arrays.stream(points).mapToDouble(point -> parameter.fromUnit(point[p])).toArray();
    DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
    double width = Math.ceil((range.getMax() - range.getMin() + 1) / BINS);
    double[] shares = new double[(int) ((range.getMax() - range.getMin()) / width) + 1];
    for (int i = 0; i < values.length; i++) {
      shares[(int) ((values[i] - range.getMin()) / width)] += weights[i];
    }
    for (int b = 0; b < shares.length; b++) {
      double from = range.getMin() - 0.5 + b * width;
      table.add(parameter.name(), of, from, Math.min(parameter.end(), from + width), shares[b]);
    }
  }
}
