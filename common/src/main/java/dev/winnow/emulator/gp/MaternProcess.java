package dev.winnow.emulator.gp;

import static dev.winnow.numeric.Block.LANES;

import dev.winnow.emulator.CurvatureBounds;
import dev.winnow.emulator.Emulator;
import dev.winnow.emulator.EmulatorState;
import dev.winnow.emulator.Estimate;
import dev.winnow.emulator.Tangent;
import dev.winnow.numeric.Cholesky;
import dev.winnow.numeric.Kernels;
import dev.winnow.numeric.Matern;
import dev.winnow.numeric.Squares;
import dev.winnow.numeric.Triangles;
import dev.winnow.numeric.Vectors;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;

/**
 * The default Gaussian process, which has a predictor of its own for speed. With C = LLᵀ the {@link
 * MaternCovariance} among members and c(x) that between a point and each member,
 *
 * <pre>
 * mean(x)     = offset + c(x)ᵀ C⁻¹ (y − offset)
 * variance(x) = σ² (c(x, x) + nugget − |L⁻¹c(x)|²), and at least σ² nugget</pre>
 *
 * <p>c(x) is linear in the features (stretched x, 1, Matérn correlation with each member), so the
 * mean and each element of L⁻¹c(x) are weighted sums of one block of features. The first m elements
 * give the variance that the first m members alone would leave, which bounds the whole.
 */
public final class MaternProcess implements Emulator {
  /** Its name in an {@link EmulatorState}. */
  public static final String KIND = "gp-matern52";

  /** The variance takes this many steps of equally many members; the first costs least. */
  private static final int STEPS = 3;

  private static final Kernels KERNELS = Kernels.fastest();

  private final MaternCovariance covariance;
  private final double[][] design;
  private final double[] values;
  private final double offset;
  private final double variance;

  private final double[][] centres;
  private final int trendRows;
  private final double[] meanWeights;

  /** The rows of L⁻¹ as weights of features. */
  private final Squares whitening;

  MaternProcess(
      MaternCovariance covariance,
      double[][] design,
      double[] values,
      double offset,
      double variance) {
    this.covariance = covariance;
    this.design = design;
    this.values = values;
    this.offset = offset;
    this.variance = variance;
    centres = covariance.stretched(design);
    trendRows = covariance.parameters() + 1;

    Cholesky factor =
        Cholesky.of(new MaternMatrix(covariance, design).matrix())
            .orElseThrow(() -> new IllegalArgumentException("the covariance is singular"));
    meanWeights = onFeatures(factor.solve(Arrays.stream(values).map(y -> y - offset).toArray()));
    double[][] rows = new double[values.length][];
    Arrays.setAll(rows, i -> onFeatures(factor.inverseFactorRow(i)));
    whitening = new Squares(rows);
  }

  /** Reads what {@link #state()} wrote. */
  public static MaternProcess restore(EmulatorState state) {
    double[] values = state.array("values");
    double[] centre = state.array("centre");
    int size = centre.length;
    double[] flat = state.array("design", values.length * size);
    double[][] design = new double[values.length][];
    Arrays.setAll(design, i -> Arrays.copyOfRange(flat, i * size, (i + 1) * size));
    MaternCovariance covariance =
        new MaternCovariance(
            centre,
            state.array("length_scales", size),
            state.array("slope_variances", size),
            state.number("intercept_variance"),
            state.number("nugget"));
    return new MaternProcess(
        covariance, design, values, state.number("offset"), state.number("variance"));
  }

  @Override
  public EmulatorState state() {
    return new EmulatorState(
        KIND,
        Map.of(
            "design", Arrays.stream(design).flatMapToDouble(Arrays::stream).toArray(),
            "values", values.clone(),
            "offset", new double[] {offset},
            "variance", new double[] {variance},
            "centre", covariance.centre().clone(),
            "length_scales", covariance.lengths().clone(),
            "slope_variances", covariance.slopes().clone(),
            "intercept_variance", new double[] {covariance.intercept()},
            "nugget", new double[] {covariance.nugget()}));
  }

  @Override
  public void estimate(double[] points, Estimate estimate) {
    if (points.length != covariance.parameters() * LANES) {
      throw new IllegalArgumentException(
          "the emulator takes %d parameters, not %d"
              .formatted(covariance.parameters(), points.length / LANES));
    }
    double[] features = estimate.scratch(meanWeights.length);
    startFrom(points, features, estimate.partialSum());
    KERNELS.squaredDistances(features, centres, trendRows);
    KERNELS.matern(features, trendRows, meanWeights.length);

    double[] mean = estimate.mean();
    KERNELS.combine(features, meanWeights, mean);
    for (int lane = 0; lane < LANES; lane++) {
      mean[lane] += offset;
    }
    Arrays.fill(estimate.leastVariance(), variance * covariance.nugget());
    bound(estimate, 0);
  }

  @Override
  public boolean tighten(Estimate estimate) {
    int from = estimate.progress();
    int pairs = whitening.pairs();
    if (from == pairs) {
      return false;
    }
    int to = Math.min(pairs, from + (pairs + STEPS - 1) / STEPS);
    whitening.subtract(estimate.scratch(meanWeights.length), from, to, estimate.partialSum());
    bound(estimate, to);
    return true;
  }

  @Override
  public Optional<Tangent> tangent() {
    return Optional.of(
        new MaternTangent(covariance, centres, offset, variance, meanWeights, whitening.matrix()));
  }

  @Override
  public Optional<CurvatureBounds> curvatureBounds() {
    double[] curvatures = new double[covariance.parameters()];
    double prior = 1 + covariance.intercept() + covariance.nugget();
    for (int p = 0; p < curvatures.length; p++) {
      curvatures[p] = covariance.stretch(p) * covariance.stretch(p);
      prior += covariance.slopes()[p] * Smoothness.reach(design, p, covariance.centre()[p]);
    }
    double[][] kernel = Triangles.zeros(centres.length);
    for (int i = 0; i < centres.length; i++) {
      double[] own = centres[i];
      for (int j = 0; j <= i; j++) {
        double[] gap = Vectors.plus(own, -1, centres[j]);
        kernel[i][j] = Matern.correlation(Vectors.dot(gap, gap));
      }
    }
    double[] weights = Arrays.copyOfRange(meanWeights, trendRows, meanWeights.length);
    return Optional.of(
        new Smoothness(curvatures, kernel, prior, covariance.nugget())
            .of(weights, offset, variance));
  }

  /** Writes the trend's features and the prior variance. */
  private void startFrom(double[] points, double[] features, double[] prior) {
    Arrays.fill(prior, 1 + covariance.intercept() + covariance.nugget());
    for (int p = 0; p < covariance.parameters(); p++) {
      double centre = covariance.centre()[p];
      double stretch = covariance.stretch(p);
      double slope = covariance.stretchedSlope(p);
      for (int lane = 0; lane < LANES; lane++) {
        double stretched = (points[p * LANES + lane] - centre) * stretch;
        features[p * LANES + lane] = stretched;
        prior[lane] += slope * stretched * stretched;
      }
    }
    Arrays.fill(features, (trendRows - 1) * LANES, trendRows * LANES, 1);
  }

  // Subtracting a square never raises a number, even with rounding, so the bound needs no margin.
  private void bound(Estimate estimate, int pairsDone) {
    double[] remaining = estimate.partialSum();
    double[] most = estimate.mostVariance();
    double nugget = covariance.nugget();
    for (int lane = 0; lane < LANES; lane++) {
      most[lane] = variance * (remaining[lane] < nugget ? nugget : remaining[lane]);
    }
    if (pairsDone == whitening.pairs()) {
      System.arraycopy(most, 0, estimate.leastVariance(), 0, LANES);
    }
    estimate.advanceTo(pairsDone);
  }

  /** Rewrites weights of the leading elements of c(x) as weights of the features. */
  private double[] onFeatures(double[] weights) {
    double[] trend = new double[trendRows - 1];
    double total = 0;
    for (int i = 0; i < weights.length; i++) {
      trend = Vectors.plus(trend, weights[i], centres[i]);
      total += weights[i];
    }
    double[] rewritten = new double[trendRows + weights.length];
    for (int p = 0; p < trend.length; p++) {
      rewritten[p] = covariance.stretchedSlope(p) * trend[p];
    }
    rewritten[trendRows - 1] = covariance.intercept() * total;
    System.arraycopy(weights, 0, rewritten, trendRows, weights.length);
    return rewritten;
  }
}
