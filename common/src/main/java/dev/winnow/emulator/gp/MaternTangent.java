package dev.winnow.emulator.gp;

import static dev.winnow.numeric.Block.LANES;

import dev.winnow.emulator.Slopes;
import dev.winnow.emulator.Tangent;
import dev.winnow.numeric.Block;
import dev.winnow.numeric.Kernels;
import dev.winnow.numeric.Matern;
import dev.winnow.numeric.Tiles;
import dev.winnow.numeric.Vectors;
import java.util.Arrays;

/** The derivatives of a {@link MaternProcess}, with the vector lanes running across members. */
final class MaternTangent implements Tangent {
  private static final Kernels KERNELS = Kernels.fastest();

  private final MaternCovariance covariance;
  private final double offset;
  private final double variance;
  private final double[] meanWeights;
  private final SquaredNorm explained;
  private final int members;

  /** Each stretched parameter's value in every member. */
  private final double[][] columns;

  /** The same, and then a row of ones. */
  private final Tiles moments;

  MaternTangent(
      MaternCovariance covariance,
      double[][] centres,
      double offset,
      double variance,
      double[] meanWeights,
      double[][] whiteningWeights) {
    this.covariance = covariance;
    this.offset = offset;
    this.variance = variance;
    this.meanWeights = meanWeights;
    explained = new SquaredNorm(whiteningWeights, meanWeights.length);
    members = centres.length;
    columns = new double[covariance.parameters()][];
    Arrays.setAll(columns, p -> Arrays.stream(centres).mapToDouble(centre -> centre[p]).toArray());
    double[][] rows = Arrays.copyOf(columns, columns.length + 1);
    rows[columns.length] = Vectors.filled(members, 1);
    moments = new Tiles(rows, members);
  }

  @Override
  public Slopes at(double[] point) {
    int size = columns.length;
    double[] features = new double[meanWeights.length];
    double[] squared = Block.ofRows((members + LANES - 1) / LANES);
    double prior = 1 + covariance.intercept() + covariance.nugget();
    for (int p = 0; p < size; p++) {
      double z = (point[p] - covariance.centre()[p]) * covariance.stretch(p);
      features[p] = z;
      prior += covariance.stretchedSlope(p) * z * z;
      double[] column = columns[p];
      for (int i = 0; i < column.length; i++) {
        squared[i] += (z - column[i]) * (z - column[i]);
      }
    }
    double[] kernel = squared.clone();
    KERNELS.matern(kernel, 0, kernel.length / LANES);
    features[size] = 1;
    System.arraycopy(kernel, 0, features, size + 1, members);
    for (int i = 0; i < members; i++) {
      kernel[i] = Matern.slope(squared[i], kernel[i]);
    }

    SquaredNorm.At known = explained.at(features);
    double[] ofVariance = gradient(known.pull(), features, kernel);
    boolean atNugget = prior - known.value() < covariance.nugget();
    for (int p = 0; p < size; p++) {
      double ofPrior = covariance.stretchedSlope(p) * features[p] * covariance.stretch(p);
      ofVariance[p] = atNugget ? 0 : 2 * variance * (ofPrior - ofVariance[p]);
    }
    return new Slopes(
        offset + Vectors.dot(meanWeights, features),
        variance * Math.max(prior - known.value(), covariance.nugget()),
        gradient(meanWeights, features, kernel),
        ofVariance);
  }

  /** Differentiates a weighted sum of the features, given each correlation's slope in r². */
  private double[] gradient(double[] weights, double[] features, double[] slopes) {
    int size = columns.length;
    double[] pulls = Arrays.copyOfRange(weights, size + 1, weights.length);
    for (int i = 0; i < pulls.length; i++) {
      pulls[i] *= slopes[i];
    }
    double[] sums = moments.times(pulls);
    double[] gradient = new double[size];
    for (int p = 0; p < size; p++) {
      gradient[p] = (weights[p] + 2 * (features[p] * sums[size] - sums[p])) * covariance.stretch(p);
    }
    return gradient;
  }
}
