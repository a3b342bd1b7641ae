package dev.winnow.emulator.stored;

import dev.winnow.emulator.AdjustedEmulator;
import dev.winnow.emulator.AveragedEmulator;
import dev.winnow.emulator.ConstantEmulator;
import dev.winnow.emulator.Emulator;
import dev.winnow.emulator.EmulatorState;
import dev.winnow.emulator.SharedParts;
import dev.winnow.emulator.StochasticEmulator;
import dev.winnow.emulator.TransformedEmulator;
import dev.winnow.emulator.forest.Forest;
import dev.winnow.emulator.gp.GeneralProcess;
import dev.winnow.emulator.gp.MaternProcess;
import dev.winnow.emulator.linear.LinearEmulator;
import dev.winnow.emulator.network.NetworkEmulator;
import java.util.List;

/** Restores a stored emulator of any family. */
public final class Emulators {
  private Emulators() {}

  /** Returns an emulator that predicts exactly what the stored one did. */
  public static Emulator restore(EmulatorState state) {
    return restore(state, new SharedParts());
  }

  /** The same, for one of many emulators that may have parts in common. */
  public static Emulator restore(EmulatorState state, SharedParts parts) {
    return TransformedEmulator.restore(
        AdjustedEmulator.restore(fitted(state, parts), state), state);
  }

  /** Restores several emulators, which then hold their common parts once. */
  public static List<Emulator> restoreAll(List<EmulatorState> states) {
    SharedParts parts = new SharedParts();
    return states.stream().map(state -> restore(state, parts)).toList();
  }

  private static Emulator fitted(EmulatorState state, SharedParts parts) {
    if (state.kind().contains(AveragedEmulator.AND)) {
      return AveragedEmulator.restore(state, Emulators::restore);
    }

    if (state.kind().contains(StochasticEmulator.WITH)) {
      return StochasticEmulator.restore(state, Emulators::restore);
    }
    return switch (state.kind()) {
      case MaternProcess.KIND -> MaternProcess.restore(state);
      case GeneralProcess.KIND, GeneralProcess.SHARED_KIND -> GeneralProcess.restore(state, parts);
      case ConstantEmulator.KIND -> ConstantEmulator.restore(state);
      case LinearEmulator.KIND -> LinearEmulator.restore(state);
      case Forest.KIND -> Forest.restore(state);
      case NetworkEmulator.KIND -> NetworkEmulator.restore(state, parts);
      default ->
          throw new IllegalArgumentException(
              "this release cannot read an emulator of kind " + state.kind());
    };
  }
}
