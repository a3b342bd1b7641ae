package dev.winnow.model;

import dev.winnow.emulator.Prediction;
import dev.winnow.emulator.Tangent;
import java.util.Arrays;
import java.util.List;

/**
 * Some outputs as functions of the parameters, served by emulators or by a simulator. Points are on
 * the unit scale. The same point always gives the same result, and any thread may ask.
 */
public interface Model {
  /** Returns a prediction for each output. Where a run fails, every mean is NaN. */
  List<Prediction> predict(double[][] points);

  /** Returns each output's means. */
  default List<double[]> means(double[][] points) {
    return predict(points).stream().map(Prediction::mean).toList();
  }

  /** Returns each output's derivatives, or nothing unless all have them. */
  default List<Tangent> tangents() {
    return List.of();
  }

  /** Returns this model for longer points, of which it takes only the first coordinates. */
  default Model ofFirst(int coordinates) {
    Model whole = this;
    return new Model() {
      @Override
      public List<Prediction> predict(double[][] points) {
        return whole.predict(first(coordinates, points));
      }

      @Override
      public List<Tangent> tangents() {
        return whole.tangents().stream()
            .<Tangent>map(own -> point -> own.at(Arrays.copyOf(point, coordinates)))
            .toList();
      }
    };
  }

  /** Returns the first coordinates of some points. */
  static double[][] first(int coordinates, double[][] points) {
    return Arrays.stream(points)
        .map(point -> Arrays.copyOf(point, coordinates))
        .toArray(double[][]::new);
  }
}
