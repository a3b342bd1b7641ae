package dev.winnow.posterior;

import dev.winnow.base.Text;
import dev.winnow.diagnosis.Forecast;
import dev.winnow.emulator.Prediction;
import dev.winnow.metric.OutputId;
import dev.winnow.metric.Target;
import dev.winnow.model.AnalysisResult;
import dev.winnow.model.InMemoryTable;
import dev.winnow.model.WeightedSummary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Compares the outputs at a sample of parameter vectors with their targets. */
public final class Comparison {
  private static final double NORMAL_95 = 1.959963984540054;

  private Comparison() {}

  /**
   * Adds a table of each output's band, and one named with {@code -skill} of each metric's errors.
   * Failed runs are left out.
   */
  public static void add(
      AnalysisResult found,
      String name,
      List<Target> targets,
      List<Prediction> predictions,
      Predicate<String> heldOut) {
    InMemoryTable fit =
        found.add(
            InMemoryTable.of(
                name,
                "metric site part",
                "held_out",
                "target error " + WeightedSummary.COLUMNS + " z"));
    Map<String, List<Integer>> byMetric = new LinkedHashMap<>();
    double[] z = new double[targets.size()];
    for (int o = 0; o < z.length; o++) {
      Target target = targets.get(o);
      OutputId id = target.id();
      Prediction at = predictions.get(o);
      WeightedSummary band = WeightedSummary.of(at.mean());
      double variance =
          WeightedSummary.of(at.variance()).mean()
              + band.sd() * band.sd()
              + target.sd() * target.sd();
      double nearest = target.accepted().nearest(band.mean());
      z[o] = (band.mean() - nearest) / Math.sqrt(variance);
      fit.add(
          id.metric(),
          id.site(),
          id.part(),
          heldOut.test(id.metric()) ? 1 : 0,
          nearest,
          target.sd(),
          band.cells(),
          z[o]);
      byMetric.computeIfAbsent(id.metric(), metric -> new ArrayList<>()).add(o);
    }
    InMemoryTable skill =
        found.add(
            InMemoryTable.of(
                name + "-skill", "metric", "held_out outputs", "rmse_p05 rmse rmse_p95 coverage"));
    byMetric.forEach(
        (metric, outputs) -> {
          double[] squares = new double[predictions.get(0).mean().length];
          for (int o : outputs) {
            double[] mean = predictions.get(o).mean();
            for (int i = 0; i < squares.length; i++) {
              squares[i] += Math.pow(targets.get(o).accepted().gap(mean[i]), 2) / outputs.size();
            }
          }
          WeightedSummary rmse =
              WeightedSummary.of(Arrays.stream(squares).map(Math::sqrt).toArray());
          double covered = outputs.stream().filter(o -> Math.abs(z[o]) <= NORMAL_95).count();
          skill.add(
              metric,
              heldOut.test(metric) ? 1 : 0,
              outputs.size(),
              rmse.low(),
              rmse.median(),
              rmse.high(),
              covered / outputs.size());
        });
    List<OutputId> missed =
        IntStream.range(0, z.length)
            .filter(o -> Math.abs(z[o]) > bound(z.length))
            .mapToObj(o -> targets.get(o).id())
            .toList();
    if (!missed.isEmpty()) {
      found
          .cautions()
          .add(
              Text.format(
                  "The sample misses %s by more than the errors allow: %s. The model may have a"
                      + " structural error there, which a discrepancy would admit.",
                  Text.count(missed.size(), "target"), Text.list(missed)));
    }
  }

  /** Adds outputs with no target to such a table. Their bands include the emulators' error. */
  public static void addForecasts(InMemoryTable fit, List<Forecast> forecasts) {
    double none = Double.NaN;
    for (Forecast one : forecasts) {
      OutputId id = one.output();
      double[] band = {one.mean(), one.sd(), one.q05(), one.q50(), one.q95()};
      fit.add(id.metric(), id.site(), id.part(), 0, none, none, band, none);
    }
  }

  /** Returns about the greatest misfit that so many outputs reach by chance once in 300 times. */
  private static double bound(int outputs) {
    return Math.sqrt(9 + 2 * Math.log(outputs));
  }
}
