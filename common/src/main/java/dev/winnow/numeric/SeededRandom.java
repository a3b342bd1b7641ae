package dev.winnow.numeric;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.LongStream;

/** Random numbers that are a function of the study's seed and of what they are drawn for. */
public final class SeededRandom {
  private final SplittableRandom random;

  /** Starts the stream of one purpose, and of some indices within it. */
  public SeededRandom(long seed, String purpose, long... indices) {
    long[] path =
        LongStream.concat(LongStream.of(purpose.hashCode()), Arrays.stream(indices)).toArray();
    random = new SplittableRandom(Seeds.derive(seed, path));
  }

  /** Returns a number strictly between 0 and 1. */
  public double uniform() {
    return ((random.nextLong() >>> 12) + 0.5) * 0x1p-52;
  }

  public int below(int bound) {
    return (int) (uniform() * bound);
  }

  /**
   * Returns a standard normal number, by Marsaglia's polar method, which no Java version changes.
   */
  public double normal() {
    double x;
    double squared;
    do {
      x = 2 * uniform() - 1;
      double y = 2 * uniform() - 1;
      squared = x * x + y * y;
    } while (squared >= 1);
    return x * Math.sqrt(-2 * StrictMath.log(squared) / squared);
  }

  /** Returns a χ² number with an even number of degrees of freedom: a sum of exponential ones. */
  public double chiSquared(int freedom) {
    double sum = 0;
    for (int left = freedom / 2; left > 0; ) {
      double product = 1;
      for (; left > 0 && product > 1e-200; left--) {
        product *= uniform();
      }
      sum -= 2 * StrictMath.log(product);
    }
    return sum;
  }

  public double[] uniforms(int count) {
    double[] values = new double[count];
    Arrays.setAll(values, i -> uniform());
    return values;
  }

  public double[] normals(int count) {
    double[] values = new double[count];
    Arrays.setAll(values, i -> normal());
    return values;
  }

  /** Returns whether a Metropolis step with this log ratio is taken; never if that is NaN. */
  public boolean accepts(double logRatio) {
    return StrictMath.log(uniform()) < logRatio;
  }

  /** Draws places in proportion to their weights by systematic resampling, in rising order. */
  public int[] resample(double[] weights, int count) {
    double step = Vectors.sum(weights) / count;
    double offset = uniform();
    int last = weights.length - 1;
    while (last > 0 && weights[last] == 0) {
      last--;
    }
    int[] places = new int[count];
    double sum = weights[0];
    for (int i = 0, place = 0; i < count; i++) {
      while (sum < (i + offset) * step && place < last) {
        sum += weights[++place];
      }
      places[i] = place;
    }
    return places;
  }
}
