package dev.winnow.emulator.gp;

import dev.winnow.kernel.LogNormal;
import dev.winnow.numeric.Cholesky;
import dev.winnow.numeric.Minimiser;
import dev.winnow.numeric.Triangles;
import dev.winnow.numeric.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;

/**
 * The negative log posterior of θ, the logarithms of a kernel's hyperparameters, of the variances
 * of the linear and the second-order coefficients, of the nugget, and of the process variance σ².
 * An output adds ½ ln |C| + (n/2) ln σ² + yᵀC⁻¹y / 2σ², whose gradient is ½ tr(W ∂C/∂θ) with W =
 * C⁻¹ − ααᵀ/σ² and α = C⁻¹y.
 *
 * <p>Without a known noise, σ² is integrated out for each output, which is as if it were yᵀα / n;
 * the last element of θ then does nothing.
 */
final class GeneralPosterior implements Minimiser.Objective {
  private static final LogNormal PROCESS_VARIANCE = new LogNormal(1, 3);

  /** This share of the mean variance joins the nugget, to keep C clear of its own rounding. */
  private static final double FLOOR = 1e-9;

  private final DesignScaling frame;
  private final double[] code;
  private final Kernel kernel;
  private final List<RegressionTerm> terms;
  private final double[][] points;
  private final double[][] outputs;
  private final double[] noiseVariances;
  private final boolean noisy;
  private final double outputWeight;
  private final int nuggetPlace;
  private final int variancePlace;
  private final Hyperprior prior;

  /** For each order, Σ hhᵀ over the terms that have it. */
  private final double[][][] regressions = new double[3][][];

  /** Takes a sample whose values are of about unit size. */
  GeneralPosterior(DesignScaling frame, double[] code, List<RegressionTerm> terms, GpRuns sample) {
    this.frame = frame;
    this.code = code;
    this.terms = terms;
    kernel = KernelCode.read(code, frame);
    points = frame.apply(sample.design());
    outputs = sample.outputs();
    noiseVariances = Arrays.stream(sample.noise()).map(sd -> sd * sd).toArray();
    noisy = sample.isNoisy();
    outputWeight = independentOutputs(outputs) / outputs.length;
    Arrays.setAll(regressions, order -> Triangles.zeros(points.length));
    terms.forEach(term -> Triangles.addOuter(regressions[term.order()], 1, term.at(points)));

    List<LogNormal> priors = new ArrayList<>(kernel.priors());
    priors.addAll(
        List.of(
            Hyperprior.COEFFICIENT_VARIANCE,
            Hyperprior.COEFFICIENT_VARIANCE,
            Hyperprior.NUGGET,
            PROCESS_VARIANCE));
    prior = new Hyperprior(priors);
    nuggetPlace = priors.size() - 2;
    variancePlace = priors.size() - 1;
  }

  /** Returns how many elements θ has. */
  int size() {
    return variancePlace + 1;
  }

  Covariance.Tuned maximise(Random random) {
    return tuned(prior.search(this, random));
  }

  /** Climbs from the maximum that a larger ensemble gave. */
  Covariance.Tuned maximise(Covariance.Tuned from) {
    return tuned(Minimiser.resume(this, from.descent(), Hyperprior.FOLD_TOLERANCE));
  }

  private Covariance.Tuned tuned(Minimiser.Descent end) {
    double[] hyper = Arrays.stream(end.point()).map(StrictMath::exp).toArray();
    double nugget = nugget(hyper, withRegression(kernel.among(hyper, points), hyper));
    double[] variances = terms.stream().mapToDouble(t -> termVariance(t.order(), hyper)).toArray();

    int orders =
        (int) terms.stream().map(RegressionTerm::order).filter(o -> o > 0).distinct().count();
    return new Covariance.Tuned(
        new GeneralCovariance(
            frame, code, Arrays.copyOf(hyper, kernel.end()), terms, variances, nugget),
        noisy ? hyper[variancePlace] : 1,
        kernel.end() + orders + 1,
        end);
  }

  @Override
  public double evaluate(double[] theta, double[] gradient) {
    int members = points.length;
    double[] hyper = Arrays.stream(theta).map(StrictMath::exp).toArray();
    Kernel.Matrix part = kernel.among(hyper, points);
    double[][] matrix = withRegression(part, hyper);
    double[] noise = Vectors.scaled(noiseVariances, 1 / hyper[variancePlace]);
    double[] diagonal = Vectors.plus(Vectors.filled(members, nugget(hyper, matrix)), 1, noise);
    Optional<Cholesky> factored = Cholesky.of(Triangles.addDiagonal(matrix, diagonal));
    if (factored.isEmpty()) {
      return Double.POSITIVE_INFINITY;
    }
    Cholesky factor = factored.get();
    double[][] weights = Triangles.scaled(factor.inverse(), outputWeight * outputs.length);
    double value = outputWeight * outputs.length * factor.logDeterminant() / 2;
    gradient[variancePlace] = 0;
    for (double[] output : outputs) {
      double[] whitened = factor.whiten(output);
      double misfit = Vectors.dot(whitened, whitened);
      double variance = noisy ? hyper[variancePlace] : misfit / members;
      value += outputWeight * (members * StrictMath.log(variance) + misfit / variance) / 2;
      gradient[variancePlace] += outputWeight * (members - misfit / variance) / 2;
      Triangles.addOuter(weights, -outputWeight / variance, factor.weighRows(whitened));
    }

    double[] ownWeights = Triangles.diagonal(weights);
    double trace = Vectors.sum(ownWeights);
    gradient[variancePlace] -= Vectors.dot(ownWeights, noise) / 2;
    gradient[nuggetPlace] = hyper[nuggetPlace] * trace / 2;
    // The floor moves with the diagonal of all the rest.
    Triangles.addDiagonal(weights, Vectors.filled(members, FLOOR * trace / members));
    part.derivative().contract(weights, gradient);
    for (int order = 1; order < regressions.length; order++) {
      gradient[kernel.end() + order - 1] =
          termVariance(order, hyper) * Triangles.halfInner(weights, regressions[order]);
    }
    return value + prior.addPenalty(theta, gradient);
  }

  private double[][] withRegression(Kernel.Matrix part, double[] hyper) {
    double[][] matrix = part.values();
    for (int order = 0; order < regressions.length; order++) {
      matrix = Triangles.plus(matrix, termVariance(order, hyper), regressions[order]);
    }
    return matrix;
  }

  private double termVariance(int order, double[] hyper) {
    return order == 0 ? Hyperprior.INTERCEPT_VARIANCE : hyper[kernel.end() + order - 1];
  }

  private double nugget(double[] hyper, double[][] matrix) {
    return hyper[nuggetPlace] + FLOOR * Vectors.sum(Triangles.diagonal(matrix)) / matrix.length;
  }

  /**
   * Returns (tr S)² / tr S², where S = Σ yyᵀ: 1 for outputs that are multiples of one another, and
   * their number if they are at right angles. Neighbouring cells of a field are not new evidence.
   */
  private static double independentOutputs(double[][] outputs) {
    if (outputs.length == 1) {
      return 1;
    }
    double[][] scatter = Triangles.zeros(outputs[0].length);
    for (double[] output : outputs) {
      Triangles.addOuter(scatter, 1, output);
    }
    double trace = Vectors.sum(Triangles.diagonal(scatter));
    return trace * trace / (2 * Triangles.halfInner(scatter, scatter));
  }
}
