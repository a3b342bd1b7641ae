package dev.winnow.emulator.training;

import dev.winnow.emulator.Fit;
import dev.winnow.emulator.FitException;
import java.util.List;

/** All that is learnt from data, so that validation can repeat it on part of an ensemble. */
@FunctionalInterface
interface Learner {
  /** Returns a fit for each output. */
  List<Fit> fit(TrainingData runs) throws FitException;
}
