package dev.winnow.diagnosis;

import dev.winnow.metric.Output;
import dev.winnow.metric.OutputId;
import dev.winnow.metric.Target;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A real run, judged by its own values with no emulator between (Hourdin et al. 2021, figure 15).
 *
 * @param parameters in physical units, or a choice's text
 * @param worstError the greatest |value − target| / error; null if it has no value to judge
 * @param worst the output that gives it
 * @param outputs how many outputs it was judged on
 * @param missing how many more its wave has, for which it lacks a value
 * @param metrics how many metrics it was judged on
 */
public record RankedRun(
    int wave,
    String member,
    Map<String, Object> parameters,
    @Nullable Double worstError,
    @Nullable OutputId worst,
    int outputs,
    int missing,
    int metrics) {
  /** A test that a run did not take could be its worst, so the more fully judged come first. */
  public static final Comparator<RankedRun> BEST_FIRST =
      Comparator.comparingInt((RankedRun run) -> -run.metrics)
          .thenComparingInt(RankedRun::missing)
          .thenComparingDouble(run -> run.worstError == null ? Double.NaN : run.worstError);

  /** A run, and the metrics that it was judged on. */
  public record Judged(RankedRun run, List<String> metrics) {}

  /** Judges the member that has this place among each output's values. */
  public static Judged judge(
      int wave,
      String member,
      int place,
      Map<String, Object> parameters,
      List<Output> outputs,
      Map<OutputId, Target> targets) {
    Set<String> metrics = new LinkedHashSet<>();
    OutputId worst = null;
    double greatest = -1;
    int judged = 0;
    int missing = 0;
    for (Output output : outputs) {
      Target target = targets.get(output.id());
      if (target == null || target.sd() == 0) {
        continue;
      }
      double error = Math.abs(target.accepted().gap(output.values()[place])) / target.sd();
      if (!Double.isFinite(error)) {
        missing++;
        continue;
      }
      judged++;
      metrics.add(output.id().metric());
      if (error > greatest) {
        greatest = error;
        worst = output.id();
      }
    }
    Double error = worst == null ? null : greatest;
    return new Judged(
        new RankedRun(wave, member, parameters, error, worst, judged, missing, metrics.size()),
        List.copyOf(metrics));
  }
}
