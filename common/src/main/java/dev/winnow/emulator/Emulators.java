package dev.winnow.emulator;

import dev.winnow.emulator.forest.Forest;
import dev.winnow.emulator.gp.GaussianProcesses;
import dev.winnow.emulator.linear.LinearEmulator;
import dev.winnow.emulator.network.Network;

/** The one place that knows every family of emulator. */
public final class Emulators {
  private Emulators() {}

  /** Returns an emulator that predicts exactly what the stored one did. */
  public static Emulator restore(EmulatorState state) {
    return restore(state, new SharedParts());
  }

  /** The same, for one of many emulators that may have parts in common. */
  public static Emulator restore(EmulatorState state, SharedParts parts) {
    return Adjusted.restore(fitted(state, parts), state);
  }

  private static Emulator fitted(EmulatorState state, SharedParts parts) {
    if (state.kind().contains(Blend.AND)) {
      return Blend.restore(state);
    }
    if (state.kind().startsWith("gp-")) {
      return GaussianProcesses.restore(state, parts);
    }
    return switch (state.kind()) {
      case ConstantEmulator.KIND -> ConstantEmulator.restore(state);
      case LinearEmulator.KIND -> LinearEmulator.restore(state);
      case Forest.KIND -> Forest.restore(state);
      case Network.KIND -> Network.restore(state, parts);
      default ->
          throw new IllegalArgumentException(
              "this release cannot read an emulator of kind " + state.kind());
    };
  }
}
