package dev.winnow.site;

import dev.winnow.numeric.SeededRandom;
import dev.winnow.numeric.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;

/**
 * Draws vectors like those of a small ensemble, from the leading EOFs of its standardised anomalies
 * (Hemmings et al. 2015, equations 14 to 16). One further number carries what the EOFs leave out,
 * so that every element keeps the ensemble's mean and variance.
 */
final class EnvironmentGenerator {
  private final double[] mean;

  /** Each EOF times its standard deviation, in the data's units, and last what they leave out. */
  private final List<double[]> patterns = new ArrayList<>();

  EnvironmentGenerator(double[][] members, int modes) {
    int count = members.length;
    int size = members[0].length;
    mean =
        Vectors.scaled(
            Stream.of(members).reduce((a, b) -> Vectors.plus(a, 1, b)).orElseThrow(), 1.0 / count);
    double[][] anomalies =
        Stream.of(members).map(member -> Vectors.plus(member, -1, mean)).toArray(double[][]::new);
    double[] left = new double[size];
    double[][] gram = new double[count][count];
    for (int j = 0; j < size; j++) {
      for (double[] anomaly : anomalies) {
        left[j] += anomaly[j] * anomaly[j] / (count - 1);
      }
      // What differs among the members only by rounding has no pattern to give.
      for (int a = 0; left[j] > 1e-24 * mean[j] * mean[j] + Double.MIN_NORMAL && a < count; a++) {
        for (int b = 0; b < count; b++) {
          gram[a][b] += anomalies[a][j] * anomalies[b][j] / left[j];
        }
      }
    }
    EigenDecomposition eigen = new EigenDecomposition(MatrixUtils.createRealMatrix(gram));
    for (int mode = 0; mode < Math.min(modes, count - 1); mode++) {
      double[] pattern = new double[size];
      for (int a = 0; a < count; a++) {
        pattern =
            Vectors.plus(
                pattern, eigen.getV().getEntry(a, mode) / Math.sqrt(count - 1.0), anomalies[a]);
      }
      for (int j = 0; j < size; j++) {
        left[j] -= pattern[j] * pattern[j];
      }
      patterns.add(pattern);
    }
    patterns.add(Arrays.stream(left).map(variance -> Math.sqrt(Math.max(0, variance))).toArray());
  }

  double[] draw(SeededRandom randoms) {
    double[] drawn = mean;
    for (double[] pattern : patterns) {
      drawn = Vectors.plus(drawn, randoms.normal(), pattern);
    }
    return drawn;
  }
}
