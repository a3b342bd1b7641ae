package dev.winnow.emulator.gp;

import dev.winnow.numeric.Cholesky;
import dev.winnow.numeric.Minimiser;
import dev.winnow.numeric.Vectors;
import java.util.Optional;

/**
 * The negative log posterior of the hyperparameters θ, with the regression coefficients and the
 * process variance (prior 1/σ²) integrated out. Up to a constant it is
 *
 * <pre>½ ln |C| + (n/2) ln yᵀC⁻¹y − ln prior(θ)</pre>
 *
 * and the first two terms have the gradient ½ tr(W ∂C/∂θ), where W = C⁻¹ − n ααᵀ / yᵀα and α =
 * C⁻¹y.
 */
record Evidence(Hyperprior prior, double[][] design, double[] values)
    implements Minimiser.Objective {

  @Override
  public double evaluate(double[] theta, double[] gradient) {
    CovarianceMatrix gram = new CovarianceMatrix(prior.covariance(theta), design);
    Optional<Cholesky> factored = Cholesky.of(gram.matrix());
    if (factored.isEmpty()) {
      return Double.POSITIVE_INFINITY;
    }
    Cholesky factor = factored.get();
    int members = values.length;
    double[] whitened = factor.whiten(values);
    double misfit = Vectors.dot(whitened, whitened);

    double[] alpha = factor.weighRows(whitened);
    double[][] weights = factor.inverse();
    for (int i = 0; i < members; i++) {
      double[] row = weights[i];
      double scaled = alpha[i] * members / misfit;
      for (int j = 0; j <= i; j++) {
        row[j] -= scaled * alpha[j];
      }
    }
    prior.chain(theta, gram.contract(weights), gradient);
    return (factor.logDeterminant() + members * StrictMath.log(misfit)) / 2
        + prior.addPenalty(theta, gradient);
  }
}
