package dev.winnow.diagnosis;

import dev.winnow.emulator.BatchPredictor;
import dev.winnow.emulator.Emulator;
import dev.winnow.emulator.Prediction;
import dev.winnow.match.Criterion;
import dev.winnow.metric.OutputId;
import dev.winnow.metric.Target;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates outputs in full over uniform samples of the regions before and after a wave. An
 * output's result does not depend on which others are surveyed with it.
 *
 * @param wave the wave's number
 * @param reaching points that reach it, on the unit scale; there must be some
 * @param kept points that it keeps
 */
public record OutputEvaluation(int wave, double cutoff, double[][] reaching, double[][] kept)
    implements Serializable {
  /** The most points that are used of each region. */
  public static final int POINTS = 2_000;

  /** The most outputs whose predictions are held at once. */
  public static final int OUTPUTS = 64;

  /** An output, whose emulator is from this wave or an earlier one. */
  public record Subject(OutputId id, int wave, @Nullable Target target) implements Serializable {}

  /** The effects of the wave's own outputs that have a target, and the forecasts of all. */
  public record Result(List<Effect> effects, List<Forecast> forecasts) implements Serializable {}

  public OutputEvaluation {
    reaching = Arrays.copyOf(reaching, Math.min(POINTS, reaching.length));
    kept = Arrays.copyOf(kept, Math.min(POINTS, kept.length));
  }

  /** Surveys some outputs, taking the emulators of a few at a time from the source. */
  public Result of(List<Subject> subjects, Function<List<Subject>, List<Emulator>> source) {
    Result result = new Result(new ArrayList<>(), new ArrayList<>());
    for (int from = 0; from < subjects.size(); from += OUTPUTS) {
      List<Subject> some = subjects.subList(from, Math.min(subjects.size(), from + OUTPUTS));
      List<Emulator> emulators = source.apply(some);
      BatchPredictor forecasts = new BatchPredictor(emulators);
      List<Prediction> before = forecasts.at(reaching);
      List<Prediction> after = forecasts.at(kept);
      for (int s = 0; s < some.size(); s++) {
        add(some.get(s), emulators.get(s), before.get(s), after.get(s), result);
      }
    }
    return result;
  }

  private void add(
      Subject subject, Emulator emulator, Prediction before, Prediction after, Result result) {
    if (subject.wave() == wave) {
      result.forecasts().add(Forecast.of(subject, wave - 1, before));
      Target target = subject.target();
      if (target != null) {
        Criterion criterion = new Criterion(emulator, target.value(), target.sd() * target.sd());
        result.effects().add(Effect.of(subject.id(), criterion, cutoff, before, after));
      }
    }
    if (kept.length > 0) {
      result.forecasts().add(Forecast.of(subject, wave, after));
    }
  }
}
