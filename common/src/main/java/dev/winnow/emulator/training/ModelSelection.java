package dev.winnow.emulator.training;

import dev.winnow.emulator.AveragedEmulator;
import dev.winnow.emulator.Emulator;
import dev.winnow.emulator.Fit;
import dev.winnow.emulator.FitException;
import dev.winnow.emulator.Prediction;
import dev.winnow.numeric.Vectors;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Fits whichever learner has the best cross-validated log score for one output, blended with
 * another if that scores better still. Every fold is learnt afresh, since a closed-form
 * leave-one-out would flatter those with many hyperparameters.
 *
 * @param entrants in order of preference, for a tie
 */
record ModelSelection(List<Learner> entrants, long seed) implements Learner {

  private record Entry(Learner learner, Prediction prediction, double score) {}

  @Override
  public List<Fit> fit(TrainingData runs) throws FitException {
    double[] values = runs.y()[0];
    Folds folds = Folds.usual(runs.x(), seed);
    List<Entry> entries = new ArrayList<>();
    FitException failure = new FitException("no family gives it a finite log score");
    for (Learner entrant : entrants) {
      try {
        Prediction prediction = folds.predict(entrant, runs).get(0);
        entries.add(new Entry(entrant, prediction, Vectors.sum(LogScores.of(values, prediction))));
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
    List<Prediction> rivals = new ArrayList<>();
    entries.forEach(
        other -> rivals.add(AveragedEmulator.of(best.prediction(), other.prediction())));
    entries.forEach(other -> rivals.add(other.prediction()));
    LogScores scores = new LogScores();
    rivals.forEach(rival -> scores.add(LogScores.of(values, rival), 0));
    Entry partner = entries.get(scores.best());
    double[] mean = new double[values.length];
    double[] sd = new double[values.length];
    for (int m = 0; m < mean.length; m++) {
      Prediction chosen = rivals.get(scores.bestWithout(m));
      mean[m] = chosen.mean()[m];
      sd[m] = Math.sqrt(chosen.variance()[m]);
    }
    Emulator emulator = best.learner().fit(runs).get(0).emulator();
    if (!partner.equals(best)) {
      emulator = new AveragedEmulator(emulator, partner.learner().fit(runs).get(0).emulator());
    }
    return List.of(new Fit(emulator, mean, sd));
  }
}
