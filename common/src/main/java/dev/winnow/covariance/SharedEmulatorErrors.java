package dev.winnow.covariance;

import dev.winnow.numeric.Vectors;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;

/**
 * The correlation of several emulators' errors, from their standardised errors on members that were
 * left out. It is 95% of the sample correlation's leading modes, and a diagonal for the rest. As
 * many modes are kept as best predict the errors of further members, so chance correlations are
 * left out.
 */
public final class SharedEmulatorErrors {
  private static final double TRUSTED = 0.95;
  private static final int FOLDS = 5;
  private static final List<Integer> RANKS = List.of(0, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64);

  /** Outputs × modes² that a likelihood may cost. */
  private static final double MAX_WORK = 1.1e7;

  /** No larger matrix is decomposed: further members are passed over. */
  private static final int MAX_ORDER = 250;

  private final double[][] whole;
  private final List<double[][]> byFold;

  private SharedEmulatorErrors(double[][] whole, List<double[][]> byFold) {
    this.whole = whole;
    this.byFold = byFold;
  }

  /** Takes a row of standardised errors for each member. A column of zeros shares nothing. */
  public static SharedEmulatorErrors of(double[][] standardised, int outputs) {
    double[][] none = new double[outputs][0];
    if (outputs < 2 || standardised.length < 2 * FOLDS) {
      return new SharedEmulatorErrors(none, Collections.nCopies(FOLDS, none));
    }
    int count =
        outputs > MAX_ORDER ? Math.min(MAX_ORDER, standardised.length) : standardised.length;
    double[][] errors = scaled(Arrays.copyOf(standardised, count));
    int most = (int) Math.min(RANKS.get(RANKS.size() - 1), Math.sqrt(MAX_WORK / outputs));
    List<double[][]> modes =
        IntStream.range(0, FOLDS)
            .parallel()
            .mapToObj(fold -> modes(rows(errors, m -> m % FOLDS != fold), most))
            .toList();
    int rank = bestRank(errors, modes, most);
    return new SharedEmulatorErrors(
        rank == 0 ? none : leading(modes(errors, rank), rank),
        modes.stream().map(own -> leading(own, rank)).toList());
  }

  /** Returns F, with a row for each output and a column for each mode. */
  public double[][] loadings() {
    return whole;
  }

  /** Returns the F of a fold of members that leaves this one out. */
  public double[][] loadingsWithout(int member) {
    return byFold.get(member % FOLDS);
  }

  private static int bestRank(double[][] errors, List<double[][]> modes, int most) {
    int outputs = errors[0].length;
    int best = 0;
    double greatest = Double.NEGATIVE_INFINITY;
    for (int rank : RANKS.stream().filter(one -> one <= Math.max(1, most)).toList()) {
      double score = 0;
      for (int f = 0; f < FOLDS; f++) {
        int fold = f;
        FactoredCovariance correlation =
            ErrorCovariance.of(new double[outputs])
                .sharing(leading(modes.get(fold), rank))
                .at(Vectors.filled(outputs, 1), new double[0]);
        for (double[] member : rows(errors, m -> m % FOLDS == fold)) {
          score += correlation.logDensity(member);
        }
      }
      if (score > greatest + 1) {
        best = rank;
        greatest = score;
      }
      if (rank >= outputs) {
        break;
      }
    }
    return best;
  }

  private static double[][] rows(double[][] errors, IntPredicate members) {
    return IntStream.range(0, errors.length)
        .filter(members)
        .mapToObj(m -> errors[m])
        .toArray(double[][]::new);
  }

  private static double[][] leading(double[][] loadings, int rank) {
    return Arrays.stream(loadings).map(row -> Arrays.copyOf(row, rank)).toArray(double[][]::new);
  }

  /** Scales each column to a mean square of 1. */
  private static double[][] scaled(double[][] errors) {
    double[] squares = new double[errors[0].length];
    for (double[] member : errors) {
      Arrays.setAll(squares, o -> squares[o] + member[o] * member[o] / errors.length);
    }
    return Arrays.stream(errors)
        .map(
            member ->
                IntStream.range(0, squares.length)
                    .mapToDouble(o -> squares[o] > 0 ? member[o] / Math.sqrt(squares[o]) : 0)
                    .toArray())
        .toArray(double[][]::new);
  }

  /** Returns the loadings of the leading modes, through the smaller of E Eᵀ and EᵀE. */
  private static double[][] modes(double[][] given, int most) {
    double[][] errors = scaled(given);
    int members = errors.length;
    int outputs = errors[0].length;
    boolean byOutput = outputs <= members;
    double[][] vectors =
        byOutput ? MatrixUtils.createRealMatrix(errors).transpose().getData() : errors;
    double[][] products = new double[vectors.length][vectors.length];
    for (int i = 0; i < vectors.length; i++) {
      for (int j = 0; j <= i; j++) {
        products[i][j] = Vectors.dot(vectors[i], vectors[j]) / members;
        products[j][i] = products[i][j];
      }
    }
    EigenDecomposition eigen = new EigenDecomposition(new Array2DRowRealMatrix(products, false));
    double[][] loadings = new double[outputs][Math.min(most, vectors.length)];
    for (int k = 0; k < loadings[0].length; k++) {
      double[] vector = eigen.getEigenvector(k).toArray();
      double[] mode = new double[outputs];
      if (byOutput) {
        Vectors.add(mode, Math.sqrt(Math.max(0, eigen.getRealEigenvalue(k))), vector);
      } else {
        IntStream.range(0, members)
            .forEach(m -> Vectors.add(mode, vector[m] / Math.sqrt(members), errors[m]));
      }
      for (int o = 0; o < outputs; o++) {
        loadings[o][k] = Math.sqrt(TRUSTED) * mode[o];
      }
    }
    return loadings;
  }
}
