package dev.winnow.emulator.gp;

import dev.winnow.emulator.Emulator;
import dev.winnow.numeric.Cholesky;
import dev.winnow.numeric.Triangles;
import dev.winnow.numeric.Vectors;
import java.util.Arrays;

/** The inverse of C, the covariance among all members, from which emulators are made. */
sealed interface Conditioning {

  /** Returns the diagonal of C⁻¹. */
  double[] precisions();

  Solution solve(double[] anomalies);

  /** Returns the emulator of an output, given the solution for its values less the offset. */
  Emulator emulator(double[] values, double offset, Solution solution, double variance);

  /**
   * C⁻¹ applied to one output's anomalies y.
   *
   * @param alpha C⁻¹y
   * @param weights the weight of each centre in its mean
   * @param misfit yᵀC⁻¹y
   */
  record Solution(double[] alpha, double[] weights, double misfit) {}

  /** The default process, which is conditioned on every member. */
  record Matern(MaternCovariance covariance, double[][] design, Cholesky factor)
      implements Conditioning {
    static Matern of(MaternCovariance covariance, double[][] design) {
      double[][] own = Arrays.stream(design).map(double[]::clone).toArray(double[][]::new);
      return new Matern(covariance, own, Basis.factor(covariance.among(design, 0)));
    }

    @Override
    public double[] precisions() {
      return Triangles.diagonal(factor.inverse());
    }

    @Override
    public Solution solve(double[] anomalies) {
      double[] whitened = factor.whiten(anomalies);
      double[] alpha = factor.weighRows(whitened);
      return new Solution(alpha, alpha, Vectors.dot(whitened, whitened));
    }

    @Override
    public Emulator emulator(double[] values, double offset, Solution solution, double variance) {
      return new MaternProcess(covariance, design, values, offset, variance);
    }
  }

  /** Any other process. Its outputs have a {@link Basis} in common. */
  sealed interface General extends Conditioning {
    Basis basis();

    /** Returns whether the basis is stored once, apart from the outputs. */
    boolean shared();

    @Override
    default Emulator emulator(double[] values, double offset, Solution solution, double variance) {
      return new GeneralProcess(basis(), shared(), solution.weights(), offset, variance);
    }
  }

  /** Every member is a centre. */
  record Exact(Basis basis, boolean shared, double[] precisions) implements General {
    /** Conditions on members, each with its nugget and noise in {@code diagonal}. */
    static Exact of(GeneralCovariance prior, double[][] design, double[] diagonal, boolean shared) {
      Basis basis = new Basis(prior, design, diagonal, Triangles.zeros(0));
      return new Exact(basis, shared, Triangles.diagonal(basis.factor().inverse()));
    }

    @Override
    public Solution solve(double[] anomalies) {
      double[] alpha = basis.factor().solve(anomalies);
      return new Solution(alpha, alpha, Vectors.dot(anomalies, alpha));
    }
  }

  /**
   * The fully independent training conditional of Snelson and Ghahramani (2006): C = VᵀV + Λ, where
   * column i of V is L⁻¹c(xᵢ), and the diagonal Λ gives each member back its whole variance. It is
   * inverted through A = I + VΛ⁻¹Vᵀ.
   *
   * @param whitened the columns of V
   * @param independent the diagonal of Λ
   * @param inner the factor of A
   */
  record Sparse(
      Basis basis,
      boolean shared,
      double[] precisions,
      double[][] whitened,
      double[] independent,
      Cholesky inner)
      implements General {
    /**
     * As a share of the greatest variance. It lets centres be close, or more than a kernel's rank.
     */
    private static final double JITTER = 1e-9;

    static Sparse of(
        GeneralCovariance prior,
        double[][] design,
        double[] diagonal,
        double[][] centres,
        boolean shared) {
      double[][] among = prior.among(centres);
      double greatest = Arrays.stream(Triangles.diagonal(among)).reduce(prior.nugget(), Math::max);
      double[] jitter = Vectors.filled(centres.length, JITTER * greatest);
      Cholesky factor = Basis.factor(Triangles.addDiagonal(among, jitter));
      double[] own = new double[design.length];
      double[][] whitened = new Features(prior, centres).whitened(design, factor, own);

      double[] independent = new double[design.length];
      double[][] precision = Triangles.zeros(centres.length);
      for (int i = 0; i < design.length; i++) {
        independent[i] = diagonal[i] + Math.max(0, own[i] - Vectors.dot(whitened[i], whitened[i]));
        Triangles.addOuter(precision, 1 / independent[i], whitened[i]);
      }
      Triangles.addDiagonal(precision, Vectors.filled(centres.length, 1));
      Cholesky inner = Basis.factor(precision);

      double[] precisions = new double[design.length];
      for (int i = 0; i < design.length; i++) {
        double[] unknown = inner.whiten(whitened[i]);
        precisions[i] = (1 - Vectors.dot(unknown, unknown) / independent[i]) / independent[i];
        if (!(precisions[i] > 0)) {
          throw new Basis.Singular();
        }
      }
      Basis basis = new Basis(prior, centres, jitter, precision);
      return new Sparse(basis, shared, precisions, whitened, independent, inner);
    }

    @Override
    public Solution solve(double[] anomalies) {
      double[] projected = new double[basis.centres()];
      for (int i = 0; i < anomalies.length; i++) {
        projected = Vectors.plus(projected, anomalies[i] / independent[i], whitened[i]);
      }
      double[] beta = inner.solve(projected);
      double[] alpha = new double[anomalies.length];
      Arrays.setAll(alpha, i -> (anomalies[i] - Vectors.dot(whitened[i], beta)) / independent[i]);
      return new Solution(alpha, basis.factor().weighRows(beta), Vectors.dot(anomalies, alpha));
    }
  }
}
