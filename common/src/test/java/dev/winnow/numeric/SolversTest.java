package dev.winnow.numeric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;

class SolversTest {
  @Property(tries = 40, seed = "1")
  void choleskyAgreesWithCommonsMath(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 70) int size) {
    Random random = new Random(seed);
    double[][] rows = new double[size][];
    Arrays.setAll(rows, i -> random.doubles(size, -1, 1).toArray());
    RealMatrix root = MatrixUtils.createRealMatrix(rows);
    RealMatrix matrix =
        root.multiply(root.transpose()).add(MatrixUtils.createRealIdentityMatrix(size));
    LUDecomposition expected = new LUDecomposition(matrix);
    RealMatrix inverse = expected.getSolver().getInverse();

    Cholesky factor = Cholesky.of(lower(matrix)).orElseThrow();

    assertThat(factor.logDeterminant())
        .isCloseTo(Math.log(expected.getDeterminant()), within(1e-11));
    assertThat(factor.solve(rows[0])).containsExactly(inverse.operate(rows[0]), within(1e-12));
    for (int i = 0; i < size; i++) {
      assertThat(factor.inverse()[i]).containsExactly(lower(inverse)[i], within(1e-12));
    }
  }

  @Property(tries = 100, seed = "1")
  void placesRiseAsInAStableSort(@ForAll long seed, @ForAll @IntRange(max = 60) int size) {
    double[] pool = {-1, -0.0, 0, 2.5, Double.NaN, Double.POSITIVE_INFINITY};
    double[] values = new Random(seed).ints(size, 0, 6).mapToDouble(i -> pool[i]).toArray();
    assertThat(Arrays.stream(Order.rising(values)).boxed().toList())
        .isEqualTo(
            IntStream.range(0, size)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> values[i]))
                .toList());
  }

  @Property(tries = 300, seed = "1")
  void selectingGivesWhatSortingDoes(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 300) int size) {
    Random random = new Random(seed);
    int kinds = 1 + random.nextInt(size);
    double[] values = random.ints(size, 0, kinds).mapToDouble(i -> 1.0 / i).toArray();
    double[] sorted = Arrays.stream(values).sorted().toArray();
    int place = random.nextInt(size);
    assertThat(Order.select(values, 0, size, place)).isEqualTo(sorted[place]);
    Arrays.sort(values, 0, place);
    Arrays.sort(values, place, size);
    assertThat(values).isEqualTo(sorted);
  }

  @Test
  void anIndefiniteMatrixHasNoFactor() {
    assertThat(Cholesky.of(new double[][] {{1}, {2, 1}})).isEmpty();
    assertThat(Cholesky.of(new double[][] {{Double.NaN}})).isEmpty();
  }

  @Test
  void pivotingPutsANearCopyLast() {
    // After row 1, row 0 has 3 − 3.4² / 4 = 0.11 left and row 2 still has 1.
    assertThat(Cholesky.pivotOrder(new double[][] {{3}, {3.4, 4}, {0, 0, 1}}))
        .containsExactly(1, 2, 0);
  }

  @Test
  void theMinimiserFollowsRosenbrocksValleyToOneOne() {
    Minimiser.Objective rosenbrock =
        (x, gradient) -> {
          double bend = x[1] - x[0] * x[0];
          gradient[0] = -400 * x[0] * bend - 2 * (1 - x[0]);
          gradient[1] = 200 * bend;
          return 100 * bend * bend + (1 - x[0]) * (1 - x[0]);
        };
    assertThat(Minimiser.minimise(rosenbrock, new double[] {-1.2, 1}, 1e-14).point())
        .containsExactly(new double[] {1, 1}, within(1e-5));
  }

  @Test
  void theMinimiserBacksAwayFromWhereTheObjectiveFails() {
    Minimiser.Objective barrier =
        (x, gradient) -> {
          gradient[0] = 10 - 1 / x[0];
          return x[0] > 0 ? 10 * x[0] - Math.log(x[0]) : Double.POSITIVE_INFINITY;
        };
    assertThat(Minimiser.minimise(barrier, new double[] {1}, 1e-14).point()[0])
        .isCloseTo(0.1, within(1e-6));
  }

  private static double[][] lower(RealMatrix matrix) {
    double[][] lower = new double[matrix.getRowDimension()][];
    Arrays.setAll(lower, i -> Arrays.copyOf(matrix.getRow(i), i + 1));
    return lower;
  }
}
