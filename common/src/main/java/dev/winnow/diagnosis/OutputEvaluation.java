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
import java.util.stream.IntStream;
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

  /**
   * An output, whose latest emulator is from this wave or an earlier one.
   *
   * @param earlier the waves before that one which emulate the same quantity
   */
  public record Subject(OutputId id, int wave, @Nullable Target target, List<Integer> earlier)
      implements Serializable {
    public Subject(OutputId id, int wave, @Nullable Target target) {
      this(id, wave, target, List.of());
    }

    /** Returns some subjects' emulators, each facing its target if it has one. */
    public static List<Emulator> facing(List<Subject> some, List<Emulator> emulators) {
      List<Emulator> facing = new ArrayList<>();
      for (Subject one : some) {
        Emulator own = emulators.get(facing.size());
        facing.add(one.target == null ? own : own.facing(one.target.accepted(), one.target.sd()));
      }
      return facing;
    }
  }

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
      List<Prediction> surest = surest(some, after, source);
      addEffects(some, emulators, before, after, result);
      for (int s = 0; s < some.size(); s++) {
        if (some.get(s).wave() == wave) {
          result.forecasts().add(Forecast.of(some.get(s), wave - 1, before.get(s)));
        }
        if (kept.length > 0) {
          result.forecasts().add(Forecast.of(some.get(s), wave, surest.get(s)));
        }
      }
    }
    return result;
  }

  /**
   * Returns, at each kept point, the prediction of whichever wave's emulator has the least variance
   * there. Every earlier wave was drawn from a region that holds these points.
   */
  private List<Prediction> surest(
      List<Subject> some, List<Prediction> latest, Function<List<Subject>, List<Emulator>> source) {
    List<Prediction> surest = new ArrayList<>(latest);
    for (int number = wave - 1; number >= 1; number--) {
      int other = number;
      int[] places =
          IntStream.range(0, some.size())
              .filter(s -> some.get(s).earlier().contains(other))
              .toArray();
      if (places.length > 0 && kept.length > 0) {
        List<Subject> theirs =
            Arrays.stream(places)
                .mapToObj(s -> new Subject(some.get(s).id(), other, null))
                .toList();
        List<Prediction> predictions = new BatchPredictor(source.apply(theirs)).at(kept);
        for (int i = 0; i < places.length; i++) {
          surest.set(places[i], surer(surest.get(places[i]), predictions.get(i)));
        }
      }
    }
    return surest;
  }

  private static Prediction surer(Prediction one, Prediction other) {
    double[] mean = one.mean().clone();
    double[] variance = one.variance().clone();
    for (int p = 0; p < mean.length; p++) {
      if (other.variance()[p] < variance[p]) {
        mean[p] = other.mean()[p];
        variance[p] = other.variance()[p];
      }
    }
    return new Prediction(mean, variance);
  }

  private void addEffects(
      List<Subject> some,
      List<Emulator> emulators,
      List<Prediction> before,
      List<Prediction> after,
      Result result) {
    List<Emulator> facing = Subject.facing(some, emulators);
    boolean same = facing.equals(emulators);
    List<Prediction> from = same ? before : BatchPredictor.of(facing, reaching);
    List<Prediction> to = same ? after : BatchPredictor.of(facing, kept);
    for (int s = 0; s < some.size(); s++) {
      Target target = some.get(s).target();
      if (target != null && some.get(s).wave() == wave) {
        Criterion criterion = Criterion.of(emulators.get(s), target);
        result
            .effects()
            .add(Effect.of(some.get(s).id(), criterion, cutoff, from.get(s), to.get(s)));
      }
    }
  }
}
