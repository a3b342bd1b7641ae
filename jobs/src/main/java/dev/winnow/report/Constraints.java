package dev.winnow.report;

import dev.winnow.numeric.Vectors;
import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** How far each parameter is narrowed in the end, and by which metrics. */
final class Constraints {
  /** The middle 90% of a uniform sample spans this much of the range. */
  private static final double UNCONSTRAINED = 0.9;

  /** A metric is named if it scores this, and a third of the best. */
  private static final double LEAST_SCORE = 0.01;

  private static final int MAX_NAMED = 3;

  private final List<Narrowing> all = new ArrayList<>();

  /**
   * One parameter.
   *
   * @param low the 5th percentile of what remains; NaN if nothing does
   * @param high the 95th
   * @param width the span between them on the unit scale, over what it was; or the share of its
   *     choices that are left
   * @param metrics those that rule out much and whose misfit follows this parameter, the chief
   *     first
   */
  record Narrowing(String parameter, double low, double high, double width, List<String> metrics) {
    boolean isConstrained() {
      return width < 0.8;
    }
  }

  private record Score(String metric, double score) {}

  Constraints(PublishedResult findings) {
    Map<String, double[]> ranges = new HashMap<>();
    findings.read(
        findings.deciding(),
        "ranges",
        row ->
            ranges.put(
                row.text("parameter"),
                new double[] {row.number("q05"), row.number("q95"), row.number("share")}));
    Map<String, List<Score>> scores = new HashMap<>();
    findings.read(
        findings.deciding(),
        "influence",
        row ->
            scores
                .computeIfAbsent(row.text("parameter"), name -> new ArrayList<>())
                .add(
                    new Score(
                        row.text("metric"), row.number("ruled_out") * row.number("explained"))));
    for (Parameter parameter : new Space(findings.summary().parameters(), List.of()).tuned()) {
      double[] range = ranges.getOrDefault(parameter.name(), Vectors.filled(3, Double.NaN));
      double width =
          parameter.unordered()
              ? range[2]
              : parameter.shareBetween(range[0], range[1]) / UNCONSTRAINED;
      all.add(
          new Narrowing(
              parameter.name(),
              range[0],
              range[1],
              Math.min(1, width),
              chief(scores.getOrDefault(parameter.name(), List.of()))));
    }
    all.sort(Comparator.comparingDouble(Narrowing::width));
  }

  private static List<String> chief(List<Score> scores) {
    double best = scores.stream().mapToDouble(Score::score).max().orElse(0);
    return scores.stream()
        .filter(one -> one.score() >= Math.max(LEAST_SCORE, best / 3))
        .sorted(Comparator.comparingDouble(one -> -one.score()))
        .limit(MAX_NAMED)
        .map(Score::metric)
        .toList();
  }

  /** Returns the parameters, the most constrained first. */
  List<Narrowing> all() {
    return all;
  }
}
