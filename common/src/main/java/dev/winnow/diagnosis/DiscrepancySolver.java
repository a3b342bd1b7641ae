package dev.winnow.diagnosis;

import dev.winnow.base.Text;
import dev.winnow.metric.OutputId;
import dev.winnow.study.ErrorBudget;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Finds the discrepancies with which some outputs would no longer empty the space.
 *
 * @param budgets the errors that the study gives each metric
 */
record DiscrepancySolver(
    CombinedImplausibility combined,
    MisfitMinimiser search,
    Function<String, ErrorBudget> budgets) {
  /** The ratio to which a suggested discrepancy brings its output. */
  private static final double INSIDE = 0.9;

  /** More than the logarithm of any cost, so that a point which the others keep always wins. */
  private static final double BARRIER = 1e3;

  /**
   * Returns a remedy for each output. The least discrepancy leaves one point, at every limit at
   * once. The suggested one leaves room: the others stay halfway between their best and the cutoff.
   *
   * @param others the best point without these outputs, which must be plausible
   */
  Map<OutputId, Conflict.Remedy> remedies(List<OutputId> outputs, MisfitMinimiser.Found others) {
    Map<OutputId, Double> roomy = needed(outputs, others, (1 + others.value()) / 2, INSIDE);
    Map<OutputId, Double> least = needed(outputs, others, 1, 1);
    Map<OutputId, Conflict.Remedy> remedies = new HashMap<>();
    Map<String, List<OutputId>> byMetric =
        outputs.stream().collect(Collectors.groupingBy(OutputId::metric));
    byMetric.forEach(
        (metric, own) -> {
          String value = setting(metric, own, roomy);
          for (OutputId output : own) {
            remedies.put(
                output,
                new Conflict.Remedy(
                    Math.sqrt(least.getOrDefault(output, 0.0)),
                    Math.sqrt(roomy.getOrDefault(output, 0.0)),
                    "metrics." + metric + ".error.discrepancy",
                    value));
          }
        });
    return remedies;
  }

  /** Returns the variances whose sum, each over its error variance, is least. */
  private Map<OutputId, Double> needed(
      List<OutputId> outputs, MisfitMinimiser.Found start, double othersRatio, double ownRatio) {
    Set<OutputId> excused = Set.copyOf(outputs);
    double[] errors =
        outputs.stream().mapToDouble(o -> combined.latest(o).errorVariance()).toArray();
    search.remember(start.point());
    MisfitMinimiser.Found best =
        search.minimise(
            combined,
            sheet -> {
              double others = sheet.ratioWithout(excused);
              if (others > othersRatio) {
                return BARRIER + others;
              }
              Map<OutputId, Double> shortfall = sheet.shortfall(excused, ownRatio);
              double cost = 0;
              for (int o = 0; o < errors.length; o++) {
                cost += shortfall.getOrDefault(outputs.get(o), 0.0) / errors[o];
              }
              return Math.min(BARRIER, StrictMath.log1p(cost));
            },
            0);
    return combined.at(best.point()).get(0).shortfall(excused, ownRatio);
  }

  /** A metric has one discrepancy for all its outputs. A percentage stays one where it can. */
  private String setting(String metric, List<OutputId> outputs, Map<OutputId, Double> variances) {
    ErrorBudget.Term stated =
        budgets.apply(metric).terms().getOrDefault("discrepancy", new ErrorBudget.Term(0, false));
    stated = stated.learnt() ? new ErrorBudget.Term(stated.sd(100), stated.isPercentage()) : stated;
    double absolute = 0;
    double percentage = 0;
    for (OutputId output : outputs) {
      double further = Math.sqrt(variances.getOrDefault(output, 0.0));
      for (double target : combined.targets(output)) {
        double percent = Math.abs(target) / 100;
        double total = Math.hypot(further, stated.size() * (stated.isPercentage() ? percent : 1));
        absolute = Math.max(absolute, total);
        percentage = Math.max(percentage, total / percent);
      }
    }
    return stated.isPercentage() && Double.isFinite(percentage)
        ? roundedUp(percentage) + "%"
        : roundedUp(absolute);
  }

  private static String roundedUp(double value) {
    return Text.exact(
        BigDecimal.valueOf(Math.min(value, 1e300))
            .round(new MathContext(3, RoundingMode.UP))
            .doubleValue());
  }
}
