package dev.winnow.stage.core;

import dev.winnow.workspace.Fingerprint;
import dev.winnow.workspace.Manifest;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The source of stages' results: {@link StageRunner} for a run, or {@link StageInspector} for a dry
 * run.
 */
public interface StageResults {
  /** The folder of a stage that serves several waves. */
  String ALL_WAVES = "all-waves";

  /** Thrown by a dry run at a stage that would have to run. */
  final class OutOfDate extends RuntimeException {
    private static final long serialVersionUID = 1L;

    OutOfDate() {
      super(null, null, false, false);
    }
  }

  /** Returns a stage's result, which lies under the parent and is shown with the prefix. */
  <F> Manifest<F> run(String parent, String prefix, CachedStage<F> stage);

  /** Returns whether a stage's result was there before this command. */
  boolean reused(Manifest<?> stage);

  /**
   * Notes that a stage would run, or with no reason that it would not. Only a dry run keeps this.
   */
  default void note(String stage, @Nullable String reason) {}

  /** Returns a recent result of a stage that differs from what it would give in one topic alone. */
  default <F> Optional<Manifest<F>> butFor(String topic, int wave, CachedStage<F> stage) {
    return Optional.empty();
  }

  /** Returns a stage's result, unless this is a dry run and the stage would have to run. */
  default <F> Optional<Manifest<F>> attempt(int wave, CachedStage<F> stage) {
    return attempt(() -> run(wave, stage));
  }

  /** Returns the result of some stages, unless a dry run comes to one that would have to run. */
  static <R> Optional<R> attempt(Supplier<R> work) {
    try {
      return Optional.of(work.get());
    } catch (OutOfDate e) {
      return Optional.empty();
    }
  }

  default <F> Manifest<F> run(int wave, CachedStage<F> stage) {
    return run("wave-" + wave, "wave " + wave + " ", stage);
  }

  /** Returns the unfinished fingerprint of a stage whose folders have this name. */
  static Fingerprint describe(String name, CachedStage<?> stage) {
    Fingerprint inputs =
        new Fingerprint().about("Winnow's method").add(name, stage.step().revision());
    stage.describe(inputs);
    return inputs;
  }
}
