package dev.winnow.emulator.gp;

import static dev.winnow.numeric.Block.LANES;

import dev.winnow.numeric.Block;
import dev.winnow.numeric.Kernels;
import dev.winnow.numeric.Triangles;
import dev.winnow.numeric.Vectors;
import java.util.Arrays;

/**
 * The default process's covariance matrix among the members, and its derivatives. It is worked out
 * in strips of the lower triangle: a {@link Block} has a lane for each of some members, and holds
 * their stretched parameters and then a row for each member from the first of them on.
 */
final class MaternMatrix {
  private static final Kernels KERNELS = Kernels.fastest();

  private final MaternCovariance covariance;
  private final int size;
  private final double[][] points;
  private final double[][] matrix;

  /** The squared distances, in strips. */
  private final double[][] distances;

  /**
   * The derivatives of a function of the matrix with respect to the logarithms of hyperparameters.
   *
   * @param lengths for each length scale
   * @param slopes for a factor common to all slope variances
   * @param nugget for the nugget
   */
  record Gradient(double[] lengths, double slopes, double nugget) {}

  MaternMatrix(MaternCovariance covariance, double[][] design) {
    this.covariance = covariance;
    size = covariance.parameters();
    points = covariance.stretched(design);
    matrix = Triangles.zeros(points.length);
    distances = new double[(points.length + LANES - 1) / LANES][];
    double[] slopes = new double[size];
    Arrays.setAll(slopes, covariance::stretchedSlope);
    double[] weights = new double[size];
    double[] trend = Block.ofRows(1);
    double[] own = Block.ofRows(1);
    double intercept = covariance.intercept();
    for (int first = 0; first < points.length; first += LANES) {
      int rows = size + points.length - first;
      double[] block = Block.ofRows(rows);
      Block.load(points, first, block);
      KERNELS.squaredDistances(block, Arrays.copyOfRange(points, first, points.length), size);
      distances[first / LANES] = block.clone();
      KERNELS.matern(block, size, rows);
      for (int i = first; i < points.length; i++) {
        for (int p = 0; p < size; p++) {
          weights[p] = slopes[p] * points[i][p];
        }
        KERNELS.combine(block, weights, trend);
        System.arraycopy(block, (size + i - first) * LANES, own, 0, LANES);
        for (int lane = 0; lane < LANES; lane++) {
          own[lane] += intercept + trend[lane];
        }
        System.arraycopy(own, 0, matrix[i], first, Math.min(LANES, i + 1 - first));
      }
    }
    for (int i = 0; i < points.length; i++) {
      matrix[i][i] += covariance.nugget();
    }
  }

  /** Returns the lower triangle. */
  double[][] matrix() {
    return matrix;
  }

  /** Returns ½ Σᵢⱼ Wᵢⱼ ∂Cᵢⱼ/∂θ for each hyperparameter, given a symmetric W's lower triangle. */
  Gradient contract(double[][] weights) {
    double[] lengths = new double[size];
    double slopes = 0;
    for (int first = 0; first < points.length; first += LANES) {
      slopes += contract(weights, first, lengths);
    }
    return new Gradient(
        lengths, slopes, covariance.nugget() * Vectors.sum(Triangles.diagonal(weights)) / 2);
  }

  /**
   * Adds a strip's terms for the lengths, and returns those for the slopes. The Matérn 5/2's slope
   * in r² is −1/6 of the Matérn 3/2, and (zᵢ − zⱼ)² is multiplied out into three sums of rows.
   */
  private double contract(double[][] weights, int first, double[] lengths) {
    int rows = size + points.length - first;
    double[] strip = Block.ofRows(rows);
    for (int i = first; i < points.length; i++) {
      int count = Math.min(LANES, i - first);
      System.arraycopy(weights[i], first, strip, (size + i - first) * LANES, count);
    }
    double[] pulls = distances[first / LANES].clone();
    KERNELS.matern32(pulls, size, rows);
    for (int at = size * LANES; at < pulls.length; at++) {
      pulls[at] *= strip[at];
    }
    double[] totals = Block.ofRows(1);
    KERNELS.combine(pulls, Vectors.filled(rows, 1), size, rows, totals);
    double[] column = new double[rows];
    double[] squares = new double[rows];
    double[][] sums = new double[3][LANES];
    double slopes = 0;
    for (int p = 0; p < size; p++) {
      for (int row = size; row < rows; row++) {
        column[row] = points[first + row - size][p];
        squares[row] = column[row] * column[row];
      }
      KERNELS.combine(pulls, column, size, rows, sums[0]);
      KERNELS.combine(pulls, squares, size, rows, sums[1]);
      KERNELS.combine(strip, column, size, rows, sums[2]);
      double distance = 0;
      double product = 0;
      for (int lane = 0; lane < Math.min(LANES, rows - size); lane++) {
        double z = column[size + lane];
        distance += sums[1][lane] + z * (z * totals[lane] - 2 * sums[0][lane]);
        product += z * (sums[2][lane] + z * weights[first + lane][first + lane] / 2);
      }
      lengths[p] += distance / 3;
      slopes += covariance.stretchedSlope(p) * product;
    }
    return slopes;
  }
}
