package dev.winnow.emulator.gp;

import static dev.winnow.numeric.Block.LANES;

import dev.winnow.emulator.EmulatorState;
import dev.winnow.emulator.Estimate;
import dev.winnow.numeric.Cholesky;
import dev.winnow.numeric.Squares;
import dev.winnow.numeric.Triangles;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * All of a Gaussian process that does not depend on an output's values: its features, and its
 * variance in units of the process variance. With LLᵀ the covariance among the centres and v =
 * L⁻¹c(x), that is
 *
 * <pre>c(x, x) + nugget + vᵀA⁻¹v − vᵀv</pre>
 *
 * held between the nugget and the prior variance. Only the sparse form has the term in A, for what
 * the members leave unknown about its centres.
 */
final class Basis {
  private static final String KIND = "gp-basis";
  private static final String PRECISION = "precision";
  private static final int STEPS = 3;

  private final EmulatorState state;
  private final double nugget;
  private final int centres;
  private final Features features;
  private final Cholesky factor;

  /** Weights of features whose squared sums make vᵀv. */
  private final Squares explained;

  /** The same for vᵀA⁻¹v. */
  private final Squares unknown;

  private final GeneralCovariance prior;
  private final double[][] design;
  private @Nullable BasisTangent tangent;
  private @Nullable Smoothness smoothness;

  /**
   * Factors the covariance, and throws {@link Singular} if that cannot be done.
   *
   * @param design the centres, on the unit scale
   * @param diagonal what each adds to its own variance
   * @param precision the lower triangle of A, which has no rows unless the form is sparse
   */
  Basis(GeneralCovariance prior, double[][] design, double[] diagonal, double[][] precision) {
    this.prior = prior;
    this.design = design;
    nugget = prior.nugget();
    centres = design.length;
    features = new Features(prior, design);
    factor = factor(Triangles.addDiagonal(prior.among(design), diagonal));
    explained = onFeatures(centres, factor::inverseFactorRow);
    Cholesky inner = factor(precision);
    unknown = onFeatures(precision.length, i -> factor.weighRows(inner.inverseFactorRow(i)));

    Map<String, double[]> numbers = new HashMap<>(prior.numbers());
    numbers.put("design", flat(design));
    numbers.put("diagonal", diagonal.clone());
    if (precision.length > 0) {
      numbers.put(PRECISION, flat(precision));
    }
    state = new EmulatorState(KIND, numbers);
  }

  /** A matrix is not positive definite to working precision. */
  static final class Singular extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    Singular() {
      super("its covariance matrix is singular");
    }
  }

  static Cholesky factor(double[][] matrix) {
    return Cholesky.of(matrix).orElseThrow(Singular::new);
  }

  Cholesky factor() {
    return factor;
  }

  static Basis restore(EmulatorState state) {
    GeneralCovariance prior = GeneralCovariance.restore(state);
    double[] diagonal = state.array("diagonal");
    int count = diagonal.length;
    int size = prior.frame().parameters();
    double[] flat = state.array("design", count * size);
    double[][] design = new double[count][];
    Arrays.setAll(design, i -> Arrays.copyOfRange(flat, i * size, (i + 1) * size));
    double[][] precision =
        state.numbers().containsKey(PRECISION)
            ? Triangles.unflatten(state.array(PRECISION, count * (count + 1) / 2), count)
            : Triangles.zeros(0);
    return new Basis(prior, design, diagonal, precision);
  }

  /** Returns the same object every time. */
  EmulatorState state() {
    return state;
  }

  int centres() {
    return centres;
  }

  /** Returns the same object every time. */
  synchronized BasisTangent tangent() {
    if (tangent == null) {
      tangent = new BasisTangent(prior, design, explained.matrix(), unknown.matrix());
    }
    return tangent;
  }

  /** Returns its smoothness, unless it is sparse or its prior has none. */
  synchronized Optional<Smoothness> smoothness() {
    if (smoothness == null && unknown.pairs() == 0) {
      smoothness = prior.smoothness(design).orElse(null);
    }
    return Optional.ofNullable(smoothness);
  }

  Features features() {
    return features;
  }

  /** Makes the workspace hold the features of these points, unless it already does. */
  void prepare(double[] points, ScratchBlocks workspace) {
    if (workspace.holds(this, points)) {
      return;
    }
    double[] ceiling = workspace.ceiling();
    features.fill(points, workspace, ceiling);
    for (int lane = 0; lane < LANES; lane++) {
      ceiling[lane] += nugget;
    }
    System.arraycopy(ceiling, 0, workspace.remaining(), 0, LANES);
    workspace.remember(this, points);
  }

  /** Takes the variance a step further; returns false if it was complete. */
  boolean advance(ScratchBlocks workspace) {
    int from = workspace.pairsDone();
    int pairs = explained.pairs();
    if (from == pairs) {
      return false;
    }
    double[] remaining = workspace.remaining();
    // What is added comes first, so that every later partial sum is an upper bound.
    if (from == 0 && unknown.pairs() > 0) {
      double[] negative = workspace.row();
      Arrays.fill(negative, 0);
      unknown.subtract(workspace.features(), 0, pairs, negative);
      for (int lane = 0; lane < LANES; lane++) {
        remaining[lane] -= negative[lane];
      }
    }
    int to = Math.min(pairs, from + (pairs + STEPS - 1) / STEPS);
    explained.subtract(workspace.features(), from, to, remaining);
    workspace.advanceTo(to);
    return true;
  }

  /** Sets the bounds for an output with this process variance. Rounding keeps their order. */
  void bound(ScratchBlocks workspace, double variance, Estimate estimate) {
    double[] remaining = workspace.remaining();
    double[] ceiling = workspace.ceiling();
    double[] most = estimate.mostVariance();
    for (int lane = 0; lane < LANES; lane++) {
      double held = remaining[lane] > ceiling[lane] ? ceiling[lane] : remaining[lane];
      most[lane] = variance * (held < nugget ? nugget : held);
    }
    if (workspace.pairsDone() == explained.pairs()) {
      System.arraycopy(most, 0, estimate.leastVariance(), 0, LANES);
    } else {
      Arrays.fill(estimate.leastVariance(), variance * nugget);
    }
  }

  /** Rewrites the rows of a lower triangle as weights of features. */
  private Squares onFeatures(int count, IntFunction<double[]> rows) {
    double[][] weights = new double[count][];
    Arrays.setAll(weights, i -> features.rewrite(rows.apply(i)));
    return new Squares(weights);
  }

  private static double[] flat(double[][] rows) {
    return Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray();
  }
}
