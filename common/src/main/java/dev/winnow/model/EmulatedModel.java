package dev.winnow.model;

import dev.winnow.emulator.BatchPredictor;
import dev.winnow.emulator.Emulator;
import dev.winnow.emulator.Prediction;
import dev.winnow.emulator.Tangent;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A {@link Model} that is served by an emulator for each output. */
public final class EmulatedModel implements Model {
  private final List<Emulator> emulators;
  private final BatchPredictor forecasts;
  private @Nullable List<Tangent> tangents;

  /** Takes the emulators, and whether there is room for their derivatives. */
  public EmulatedModel(List<Emulator> emulators, boolean differentiate) {
    this.emulators = emulators;
    forecasts = new BatchPredictor(emulators);
    tangents = differentiate ? null : List.of();
  }

  @Override
  public List<Prediction> predict(double[][] points) {
    return forecasts.at(points);
  }

  @Override
  public List<double[]> means(double[][] points) {
    return forecasts.means(points);
  }

  @Override
  public synchronized List<Tangent> tangents() {
    if (tangents == null) {
      List<Tangent> found =
          emulators.stream()
              .map(Emulator::tangent)
              .takeWhile(Optional::isPresent)
              .map(Optional::get)
              .toList();
      tangents = found.size() == emulators.size() ? found : List.of();
    }
    return tangents;
  }
}
