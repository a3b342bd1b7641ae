package dev.winnow.metric;

import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Warns of a metric whose targets are of another size altogether than its members' values. That is
 * the mark of other units, and an error stated as a share of the target would hide it.
 */
public final class Magnitudes {
  private static final double FACTOR = 20;

  private Magnitudes() {}

  /** A metric is named if most of its targets are so. */
  public static void check(List<Output> outputs, List<Target> targets, Warnings warnings) {
    Map<OutputId, double[]> values =
        outputs.stream().collect(Collectors.toMap(Output::id, Output::values));
    Map<String, List<Target>> byMetric =
        targets.stream()
            .collect(
                Collectors.groupingBy(
                    t -> t.id().metric(), LinkedHashMap::new, Collectors.toList()));
    for (List<Target> own : byMetric.values()) {
      List<Target> odd = own.stream().filter(one -> isOdd(one, range(values, one))).toList();
      if (2 * odd.size() > own.size()) {
        Target first = odd.get(0);
        DoubleSummaryStatistics range = range(values, first);
        warnings.warn(
            Text.format(
                "the targets of %s may be in other units than the model: that of %s is %s, and the"
                    + " members give %s to %s. Give the observations' units, or convert by hand.",
                first.id().metric(),
                first.id(),
                first.accepted().text(3),
                Text.rounded(range.getMin(), 3),
                Text.rounded(range.getMax(), 3)));
      }
    }
  }

  private static DoubleSummaryStatistics range(Map<OutputId, double[]> values, Target target) {
    return Arrays.stream(values.getOrDefault(target.id(), new double[0]))
        .filter(Double::isFinite)
        .summaryStatistics();
  }

  /** A target within its error of zero has no size to speak of. */
  private static boolean isOdd(Target target, DoubleSummaryStatistics range) {
    // Bounds may be generous, so only one that the members miss is judged.
    if (!target.accepted().isPoint()
        && range.getMax() >= target.accepted().min()
        && range.getMin() <= target.accepted().max()) {
      return false;
    }
    double size = Math.abs(target.accepted().nearest(range.getAverage()));
    double greatest = Math.max(-range.getMin(), range.getMax());
    double least = Math.max(range.getMin(), -range.getMax());
    return greatest > 0
        && size > target.sd()
        && (size > FACTOR * greatest || FACTOR * size < least);
  }
}
