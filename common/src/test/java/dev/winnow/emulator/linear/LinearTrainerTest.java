package dev.winnow.emulator.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.emulator.Emulator;
import dev.winnow.emulator.Ensembles;
import dev.winnow.emulator.Estimate;
import dev.winnow.emulator.Fit;
import dev.winnow.emulator.FitException;
import dev.winnow.emulator.PointFolds;
import dev.winnow.emulator.Prediction;
import dev.winnow.numeric.Block;
import dev.winnow.study.FamilyOptions;
import java.util.Arrays;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LinearTrainerTest {
  private static Fit fit(int degree, double[][] x, double[] y) throws FitException {
    return new LinearTrainer(FamilyOptions.DEFAULT.withDegree(degree)).train(x, y, 1);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void givesStudentsPredictionIntervalAndRestoresExactly(int degree) throws Exception {
    References.Regression expected = References.read().regressions().get(degree - 1);
    Emulator emulator = fit(degree, expected.x(), expected.y()).emulator();
    Prediction found = emulator.predict(expected.points());
    assertThat(found.mean()).containsExactly(expected.mean(), within(1e-10));
    assertThat(Arrays.stream(found.variance()).map(v -> 1.959963985 * Math.sqrt(v)).toArray())
        .containsExactly(expected.half(), within(1e-7));
    assertThat(LinearEmulator.restore(emulator.state()).predict(expected.points()))
        .usingRecursiveComparison()
        .isEqualTo(found);

    double[] block = Block.ofRows(3);
    Estimate first = new Estimate();
    int count = Block.load(expected.points(), 0, block);
    emulator.estimate(block, first);
    for (int i = 0; i < count; i++) {
      assertThat(found.variance()[i]).isBetween(first.leastVariance()[i], first.mostVariance()[i]);
    }
  }

  @Test
  void leaveOneOutIsARefitEvenForAMemberThatAloneMovesAParameter() throws FitException {
    double[][] x = Ensembles.points(new Random(1), 14, 3);
    IntStream.range(0, x.length).filter(m -> m != 4).forEach(m -> x[m][2] = 0.3);
    double[] y = Ensembles.run(p -> Math.exp(p[0]) * p[1] + p[2], x);
    Fit fit = fit(1, x, y);
    for (int m = 0; m < y.length; m++) {
      int out = m;
      int[] others = IntStream.range(0, y.length).filter(i -> i != out).toArray();
      double[] values = Arrays.stream(others).mapToDouble(i -> y[i]).toArray();
      Prediction refit =
          fit(1, PointFolds.rows(x, others), values).emulator().predict(new double[][] {x[m]});
      assertThat(fit.looMean()[m]).isCloseTo(refit.mean()[0], within(1e-10));
      assertThat(fit.looSd()[m]).isCloseTo(Math.sqrt(refit.variance()[0]), within(1e-10));
    }
  }

  @Test
  void copiedMembersAndRedundantColumnsChangeNothing() throws FitException {
    double[][] x = Ensembles.points(new Random(2), 20, 2);
    ToDoubleFunction<double[]> model = p -> Math.sin(4 * p[0]) + p[1];
    double[][] padded = new double[40][];
    Arrays.setAll(padded, m -> new double[] {x[m % 20][0], x[m % 20][1], 0.7, 1 - x[m % 20][0]});
    Fit plain = fit(2, x, Ensembles.run(model, x));
    Fit fit = fit(2, padded, Ensembles.run(model, padded));
    assertThat(Arrays.copyOfRange(fit.looSd(), 20, 40))
        .containsExactly(plain.looSd(), within(1e-10));
  }

  @Test
  void takesConstantsAndNoParametersButNotTooFewMembers() throws FitException {
    double[][] x = Ensembles.points(new Random(3), 6, 2);
    assertThat(fit(1, x, new double[6]).looSd()).containsOnly(0);
    double[] y = {1, 2, 3, 4, 5, 9};
    assertThat(fit(1, new double[6][0], y).emulator().predict(new double[1][0]).mean()[0])
        .isCloseTo(4, within(1e-12));
    assertThatThrownBy(() -> fit(2, x, y)).hasMessage("it has 6 members and needs 8");
  }
}
