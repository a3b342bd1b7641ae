package dev.winnow.diagnosis;

import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.numeric.Vectors;
import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import dev.winnow.study.Wave;
import dev.winnow.table.Design;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.stat.ranking.NaturalRanking;

/** Warns of parameters whose effects no emulator could learn from a design. */
public final class DesignAudit {
  /** A design that covers less of a parameter's unit range leaves the emulators to extrapolate. */
  private static final double SLIVER = 0.1;

  /** With fewer members, two parameters might fall in the same order by chance. */
  private static final int MIN_RANKED = 9;

  private DesignAudit() {}

  /**
   * Names each parameter that never varies or covers a sliver of its range, and each pair that
   * moves together.
   *
   * @param members the usable ones
   */
  public static void check(
      Space space, Wave wave, Design design, List<String> members, Warnings warnings) {
    int[] rows = design.rowsOf(members);
    if (rows.length < 4) {
      return;
    }
    Map<String, double[]> varied = new LinkedHashMap<>();
    // A later wave may lie on a thin ridge, as may parameters under a constraint, so only what is
    // exact is said of those.
    List<String> free = new ArrayList<>(wave.number() == 1 ? space.names() : List.of());
    space.constraints().forEach(constraint -> free.removeAll(constraint.names()));
    for (int p = 0; p < space.parameters().size(); p++) {
      int column = p;
      Parameter parameter = space.parameters().get(p);
      double[] values = Arrays.stream(rows).mapToDouble(m -> design.values()[m][column]).toArray();
      DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
      double covered = parameter.shareBetween(range.getMin(), range.getMax());
      if (!parameter.emulated() || !wave.varies(parameter.name())) {
        continue;
      }
      if (range.getMin() == range.getMax()) {
        warnOfConstant(parameter, range.getMin(), design, warnings);
        continue;
      }
      varied.put(parameter.name(), values);
      if (wave.number() == 1) {
        warnOfUntried(parameter, values, design, warnings);
      }
      if (covered < SLIVER && free.contains(parameter.name())) {
        warnings.warn(
            Text.format(
                "%s: %s hardly varies: it lies from %s to %s, which is %s of its range. The"
                    + " emulators can only guess at the rest. Run members across the range, or"
                    + " narrow parameters.%2$s.",
                design.file(),
                parameter.name(),
                Text.rounded(range.getMin(), 6),
                Text.rounded(range.getMax(), 6),
                Text.share(covered)));
      }
    }
    List<String> pairs = tied(varied, free, rows.length);
    if (!pairs.isEmpty()) {
      warnings.warn(
          Text.format(
              "%s: these parameters always move together: %s. The emulators cannot tell their"
                  + " effects apart, so sensitivities, and predictions where they part, are"
                  + " unfounded. Run members that vary them separately; or, if two are equal, give"
                  + " one of them same_as; or keep only one of each pair under parameters.",
              design.file(), Text.list(pairs)));
    }
  }

  private static void warnOfConstant(
      Parameter parameter, double value, Design design, Warnings warnings) {
    Double fixed = parameter.fixed();
    if (fixed == null || !parameter.agree(value, fixed)) {
      warnings.warn(
          Text.format(
              "%s: %s does not vary: it is %s in every usable member. The emulators learn nothing"
                  + " of it, and are wrong at any other value. Run members that vary it, or give"
                  + " parameters.%2$s fixed: %3$s.",
              design.file(), parameter.name(), parameter.text(value)));
    }
  }

  private static void warnOfUntried(
      Parameter parameter, double[] values, Design design, Warnings warnings) {
    List<String> untried = new ArrayList<>(parameter.choices());
    Arrays.stream(values).forEach(value -> untried.remove(parameter.text(value)));
    if (!untried.isEmpty()) {
      warnings.warn(
          Text.format(
              "%s: no usable member has these choices of %s: %s. The emulators know nothing of"
                  + " them. Run members that have them, or take them from its choices.",
              design.file(), parameter.name(), Text.list(untried)));
    }
  }

  /** Pearson's correlation finds a linear tie, and Spearman's any that is monotonic. */
  private static List<String> tied(Map<String, double[]> columns, List<String> free, int members) {
    List<String> names = List.copyOf(columns.keySet());
    List<double[]> values = columns.values().stream().map(DesignAudit::standardised).toList();
    List<double[]> ranks =
        columns.values().stream().map(one -> standardised(new NaturalRanking().rank(one))).toList();
    List<String> pairs = new ArrayList<>();
    for (int a = 0; a < names.size(); a++) {
      for (int b = a + 1; b < names.size(); b++) {
        double linear = Math.abs(Vectors.dot(values.get(a), values.get(b)));
        double ranked = Vectors.dot(ranks.get(a), ranks.get(b));
        boolean loose = free.contains(names.get(a)) && free.contains(names.get(b));
        if (linear > 1 - 1e-9
            || (members >= MIN_RANKED && loose && Math.max(linear, Math.abs(ranked)) > 0.98)
            || (members >= 3 * MIN_RANKED && Math.abs(ranked) > 1 - 1e-12)) {
          pairs.add(
              Text.format("%s and %s (rank correlation %.3f)", names.get(a), names.get(b), ranked));
        }
      }
    }
    return pairs;
  }

  /** Returns the deviations from the mean, scaled to length 1. */
  private static double[] standardised(double[] values) {
    double mean = Vectors.sum(values) / values.length;
    double[] deviations = Arrays.stream(values).map(value -> value - mean).toArray();
    return Vectors.scaled(deviations, 1 / Math.sqrt(Vectors.dot(deviations, deviations)));
  }
}
