package dev.winnow.emulator;

import dev.winnow.metric.OutputLattice;
import java.io.Serializable;
import java.util.List;

/** Makes the emulators of all a metric's outputs at once, so that they share what they learn. */
public interface JointTrainer extends Serializable {
  /**
   * Fits an emulator for each output. The same arguments always give the same ones.
   *
   * @param x a row per member, on the unit scale
   * @param y a row per output, with a value for every member
   * @param lattice where each output lies
   * @param seed the source of any random choice
   */
  List<Fit> train(double[][] x, double[][] y, OutputLattice lattice, long seed) throws FitException;
}
