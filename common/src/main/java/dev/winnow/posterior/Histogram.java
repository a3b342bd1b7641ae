package dev.winnow.posterior;

import dev.winnow.model.InMemoryTable;
import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/** One parameter's distribution, in bins that are even on its unit scale and span its sample. */
final class Histogram {
  private static final int BINS = 24;

  private Histogram() {}

  static void add(
      InMemoryTable table, Space space, int p, String of, double[][] points, double[] weights) {
    Parameter parameter = space.parameters().get(p);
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
}
