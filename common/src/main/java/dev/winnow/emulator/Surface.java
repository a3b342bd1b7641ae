package dev.winnow.emulator;

import dev.winnow.space.Candidates;
import dev.winnow.space.Space;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;

/**
 * A response surface: outputs averaged over a sample of the parameters, while two of those are held
 * fixed.
 */
public final class Surface {
  private static final int PAIRS = 128;

  private final int first;
  private final int second;
  private final double[][] sample;

  /** Holds the parameters with these indices, and takes the others from a unit-scale sample. */
  public Surface(int first, int second, double[][] sample) {
    this.first = first;
    this.second = second;
    this.sample = sample;
  }

  /** Returns uniform points and their mirror images, which average a linear effect exactly. */
  public static double[][] sample(Space space, long seed) {
    int pairs = space.dimensions() > 2 ? PAIRS : 1;
    double[][] drawn = new Candidates(space, seed).points(LongStream.range(0, pairs).toArray());
    double[][] sample = Arrays.copyOf(drawn, 2 * pairs);
    for (int p = 0; p < pairs; p++) {
      sample[pairs + p] = Arrays.stream(drawn[p]).map(unit -> 1 - unit).toArray();
    }
    return sample;
  }

  /**
   * Returns each emulator's mean and total variance at these unit values of the two parameters: its
   * own mean variance, plus the variance of its mean over the sample.
   */
  public Prediction at(List<Emulator> emulators, double a, double b) {
    double[][] points = Arrays.stream(sample).map(double[]::clone).toArray(double[][]::new);
    for (double[] point : points) {
      point[first] = a;
      point[second] = b;
    }
    List<Prediction> predictions = BatchPredictor.of(emulators, points);
    Prediction total = new Prediction(new double[emulators.size()], new double[emulators.size()]);
    for (int e = 0; e < emulators.size(); e++) {
      Prediction each = predictions.get(e);
      double mean = Arrays.stream(each.mean()).sum() / points.length;
      double spread = Arrays.stream(each.mean()).map(m -> (m - mean) * (m - mean)).sum();
      total.mean()[e] = mean;
      total.variance()[e] = (spread + Arrays.stream(each.variance()).sum()) / points.length;
    }
    return total;
  }
}
