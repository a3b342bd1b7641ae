package dev.winnow.match;

import dev.winnow.emulator.BatchPredictor;
import dev.winnow.emulator.Emulator;
import java.util.Arrays;
import java.util.List;

/**
 * Rules out where the model is predicted to fail.
 *
 * @param classifier predicts about 1 where runs fail, and 0 where they do not
 * @param scale the implausibility of a prediction of 1, such that the threshold meets the cutoff
 */
public record FailureTest(Emulator classifier, double scale) {
  public double[] implausibility(double[][] points) {
    return Arrays.stream(new BatchPredictor(List.of(classifier)).means(points).get(0))
        .map(chance -> scale * Math.max(0, chance))
        .toArray();
  }
}
