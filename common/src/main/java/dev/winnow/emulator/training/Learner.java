package dev.winnow.emulator.training;

import dev.winnow.emulator.Fit;
import dev.winnow.emulator.FitException;
import java.util.List;

/**
 * The whole fitting procedure, selection included, so that cross-validation can repeat it on part
 * of an ensemble.
 */
@FunctionalInterface
interface Learner {
  /** Returns a fit for each output. */
  List<Fit> fit(TrainingData runs) throws FitException;
}
