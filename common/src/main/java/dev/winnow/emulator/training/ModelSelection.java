package dev.winnow.emulator.training;

import dev.winnow.emulator.AveragedEmulator;
import dev.winnow.emulator.Emulator;
import dev.winnow.emulator.Fit;
import dev.winnow.emulator.FitException;
import dev.winnow.emulator.Prediction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Fits whichever learner has the best cross-validated log score for one output, blended with
 * another if that scores better still. Every fold is learnt afresh, since a closed-form
 * leave-one-out would flatter those with many hyperparameters.
 *
 * @param entrants in order of preference, for a tie
 */
record ModelSelection(List<Learner> entrants, long seed) implements Learner {
  /** A small ensemble has more folds, so that each is trained on nearly all of it. */
  private static final int SMALL = 100;

  private record Entry(Learner learner, Prediction prediction, double score) {}

  @Override
  public List<Fit> fit(TrainingData runs) throws FitException {
    double[] values = runs.y()[0];
    Folds folds = Folds.random(runs.x(), runs.size() < SMALL ? 10 : 5, seed);
    List<Entry> entries = new ArrayList<>();
    FitException failure = new FitException("no family gives it a finite log score");
    for (Learner entrant : entrants) {
      try {
        Prediction prediction = folds.predict(entrant, runs).get(0);
        entries.add(new Entry(entrant, prediction, logScore(values, prediction)));
      } catch (FitException e) {
        failure = e;
      }
    }
    entries.removeIf(entry -> !Double.isFinite(entry.score()));
    if (entries.isEmpty()) {
      throw failure;
    }
    entries.sort(Comparator.comparingDouble(entry -> -entry.score()));
    Entry best = entries.get(0);
    Entry partner = best;
    Prediction prediction = best.prediction();
    for (Entry other : entries) {
      Prediction blend = AveragedEmulator.of(best.prediction(), other.prediction());
      if (logScore(values, blend) > logScore(values, prediction)) {
        partner = other;
        prediction = blend;
      }
    }
    Emulator emulator = best.learner().fit(runs).get(0).emulator();
    if (!partner.equals(best)) {
      emulator = new AveragedEmulator(emulator, partner.learner().fit(runs).get(0).emulator());
    }
    return List.of(
        new Fit(
            emulator,
            prediction.mean(),
            Arrays.stream(prediction.variance()).map(Math::sqrt).toArray()));
  }

  /** Returns the log density of the values under their normal predictions, less a constant. */
  static double logScore(double[] values, Prediction prediction) {
    // A fold whose members are all alike predicts with no variance, which would score infinitely.
    double floor = Math.max(1e-280, 1e-24 * Arrays.stream(values).map(y -> y * y).max().orElse(0));
    return IntStream.range(0, values.length)
        .mapToDouble(
            m -> {
              double variance = Math.max(floor, prediction.variance()[m]);
              double miss = values[m] - prediction.mean()[m];
              return -(StrictMath.log(variance) + miss * miss / variance) / 2;
            })
        .sum();
  }
}
