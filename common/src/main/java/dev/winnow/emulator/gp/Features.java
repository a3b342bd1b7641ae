package dev.winnow.emulator.gp;

import static dev.winnow.numeric.Block.LANES;

import dev.winnow.numeric.Block;
import dev.winnow.numeric.Cholesky;
import dev.winnow.numeric.Kernels;
import dev.winnow.numeric.Vectors;
import java.util.Arrays;

/**
 * The rows from which all else about a point is a weighted sum: the regression's terms, and then
 * the kernel between the point and each centre. c(x), its covariance with the centres, is linear in
 * them.
 */
final class Features {
  private static final Kernels KERNELS = Kernels.fastest();

  private final GeneralCovariance prior;
  private final int centres;
  private final Kernel.Rows kernel;

  /** For each term, its prior variance times its value at each centre. */
  private final double[][] loadings;

  Features(GeneralCovariance prior, double[][] design) {
    this.prior = prior;
    double[][] points = prior.frame().apply(design);
    centres = points.length;
    kernel = prior.kernel().against(prior.hyper(), points);
    loadings = new double[prior.terms().size()][];
    Arrays.setAll(
        loadings, t -> Vectors.scaled(prior.terms().get(t).at(points), prior.termVariances()[t]));
  }

  /** Writes the workspace's features for a block of points, and c(x, x) into {@code own}. */
  void fill(double[] points, ScratchBlocks workspace, double[] own) {
    DesignScaling frame = prior.frame();
    if (points.length != frame.parameters() * LANES) {
      throw new IllegalArgumentException(
          "the emulator takes %d parameters, not %d"
              .formatted(frame.parameters(), points.length / LANES));
    }
    int terms = loadings.length;
    workspace.reserve(frame.parameters(), terms + centres + 1);
    double[] framed = workspace.framed();
    for (int p = 0; p < frame.parameters(); p++) {
      for (int at = p * LANES; at < (p + 1) * LANES; at++) {
        framed[at] = frame.coordinate(p, points[at]);
      }
    }
    double[] features = workspace.features();
    kernel.fill(workspace, 0, features, terms);
    System.arraycopy(features, (terms + centres) * LANES, own, 0, LANES);
    for (int t = 0; t < terms; t++) {
      prior.terms().get(t).fill(framed, features, t);
      double variance = prior.termVariances()[t];
      for (int lane = 0; lane < LANES; lane++) {
        own[lane] += variance * features[t * LANES + lane] * features[t * LANES + lane];
      }
    }
  }

  /** Rewrites weights of the leading elements of c(x) as weights of the features. */
  double[] rewrite(double[] weights) {
    double[] rewritten = new double[loadings.length + weights.length];
    for (int t = 0; t < loadings.length; t++) {
      rewritten[t] = Vectors.dot(weights, loadings[t]);
    }
    System.arraycopy(weights, 0, rewritten, loadings.length, weights.length);
    return rewritten;
  }

  /** Returns L⁻¹c(x) for each point, given L, and writes c(x, x) into {@code own}. */
  double[][] whitened(double[][] points, Cholesky factor, double[] own) {
    double[][] weights = new double[centres][];
    Arrays.setAll(weights, i -> rewrite(factor.inverseFactorRow(i)));
    double[][] whitened = new double[points.length][centres];
    double[] block = Block.ofRows(prior.frame().parameters());
    double[] row = Block.ofRows(1);
    ScratchBlocks workspace = new ScratchBlocks();
    for (int from = 0; from < points.length; from += LANES) {
      int count = Block.load(points, from, block);
      fill(block, workspace, row);
      System.arraycopy(row, 0, own, from, count);
      for (int i = 0; i < centres; i++) {
        KERNELS.combine(workspace.features(), weights[i], row);
        for (int lane = 0; lane < count; lane++) {
          whitened[from + lane][i] = row[lane];
        }
      }
    }
    return whitened;
  }
}
