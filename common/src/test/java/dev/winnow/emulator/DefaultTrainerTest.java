package dev.winnow.emulator;

import static dev.winnow.emulator.Ensembles.fit;
import static dev.winnow.emulator.Ensembles.points;
import static dev.winnow.emulator.Ensembles.run;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.emulator.gp.GaussianProcessTrainer;
import dev.winnow.emulator.stored.Emulators;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Awkward but ordinary ensembles. The expected values are those of the function emulated. */
class DefaultTrainerTest {
  private static final ToDoubleFunction<double[]> MODEL = x -> Math.sin(3 * x[0]) + x[1] * x[2];

  private final double[][] design = points(new Random(1), 40, 3);
  private final double[][] heldOut = points(new Random(2), 70, 3);

  @Test
  void aConstantOutputIsKnownExactly() {
    Fit fit = fit(design, run(x -> 0.1, design));
    Prediction prediction = Emulators.restore(fit.emulator().state()).predict(heldOut);
    assertThat(prediction.mean()).containsOnly(0.1);
    assertThat(prediction.variance()).containsOnly(0);
    assertThat(Coverage.inside(0.1, fit.looMean()[0], fit.looSd()[0])).isTrue();
  }

  @Test
  void theIntervalIs196StandardDeviationsAndForgivesOnlyRounding() {
    assertThat(Coverage.inside(13.91, 10, 2)).isTrue();
    assertThat(Coverage.inside(6.07, 10, 2)).isFalse();
    assertThat(Coverage.inside(Math.nextUp(1.0), 1, 0)).isTrue();
    assertThat(Coverage.inside(1 + 1e-15, 1, 0)).isFalse();
    assertThat(Coverage.inside(1, Double.NaN, 1)).isFalse();
  }

  @Test
  void anExactlyLinearOutputIsRecovered() {
    assertEmulates(x -> 2 + 3 * x[0] - x[2], design, heldOut, 1e-3);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e15, 1e-11, -1})
  void theOutputsSizeDoesNotMatter(double size) {
    assertEmulates(
        x -> size * (1e3 + MODEL.applyAsDouble(x)), design, heldOut, 0.05 * Math.abs(size));
  }

  @Test
  void aDesignInASliverOfTheCubeIsAsGoodAsAWideOne() {
    UnaryOperator<double[]> shrink = x -> Arrays.stream(x).map(u -> 0.7 + 1e-4 * u).toArray();
    assertEmulates(
        x -> MODEL.applyAsDouble(Arrays.stream(x).map(u -> (u - 0.7) * 1e4).toArray()),
        map(design, shrink),
        map(heldOut, shrink),
        0.05);
  }

  @Test
  void whatTheDesignNeverVariedStaysUncertain() {
    UnaryOperator<double[]> fixed = x -> new double[] {x[0], x[1], 0.3};
    UnaryOperator<double[]> collinear = x -> new double[] {x[0], x[1], x[1]};
    for (var restrict : Arrays.asList(fixed, collinear)) {
      Emulator emulator =
          assertEmulates(MODEL, map(design, restrict), map(heldOut, restrict), 0.05);
      assertThat(Ensembles.covered(run(MODEL, heldOut), emulator.predict(heldOut)))
          .isGreaterThanOrEqualTo(63);
    }
  }

  @Test
  void exactCopiesOfRunsChangeNothing() {
    double[][] twice = new double[80][];
    Arrays.setAll(twice, i -> design[i % 40]);
    Fit once = fit(design, run(MODEL, design));
    Fit repeated = fit(twice, run(MODEL, twice));
    assertSame(repeated.emulator(), once.emulator());
    assertThat(repeated.looMean()).startsWith(once.looMean()).endsWith(once.looMean());
  }

  @Test
  void repeatsThatDifferMeasureTheNoise() {
    Random random = new Random(3);
    double[][] repeats = new double[120][];
    Arrays.setAll(repeats, i -> design[i % 30]);
    Fit fit = fit(repeats, run(x -> x[0] + 0.2 * random.nextGaussian(), repeats));
    double variance = fit.emulator().predict(design).variance()[0];
    assertThat(Math.sqrt(variance)).isCloseTo(0.2, within(0.05));
  }

  @Test
  void aStoredEmulatorPredictsTheSameBits() {
    Emulator emulator = fit(design, run(MODEL, design)).emulator();
    assertSame(Emulators.restore(emulator.state()), emulator);
  }

  @Test
  void aPredictionDoesNotDependOnItsNeighbours() {
    Emulator emulator = fit(design, run(MODEL, design)).emulator();
    Prediction together = emulator.predict(heldOut);
    for (int i = 0; i < heldOut.length; i++) {
      Prediction alone = emulator.predict(new double[][] {heldOut[i]});
      assertThat(alone.mean()).containsExactly(together.mean()[i]);
      assertThat(alone.variance()).containsExactly(together.variance()[i]);
    }
  }

  @Test
  void anOutputThatCannotBeFittedGivesItsReason() {
    Trainer trainer = new GaussianProcessTrainer();
    assertThatThrownBy(() -> trainer.train(Arrays.copyOf(design, 4), new double[] {1, 2, 3, 4}, 1))
        .isInstanceOf(FitException.class)
        .hasMessage("it has 4 members and needs 5");
    assertThatThrownBy(() -> trainer.train(design, run(x -> Math.log(x[0] - 0.5), design), 1))
        .hasMessageContaining("not a finite number");
    assertThatThrownBy(() -> trainer.train(design, run(x -> 1e200 * x[0], design), 1))
        .hasMessageContaining("rescale");
  }

  @Test
  void anUnreadableStateIsNamed() {
    assertThatThrownBy(() -> Emulators.restore(new EmulatorState("oracle", Map.of())))
        .hasMessageContaining("oracle");
    assertThatThrownBy(() -> Emulators.restore(new EmulatorState("gp-matern52", Map.of())))
        .hasMessageContaining("lacks values");
  }

  private void assertSame(Emulator actual, Emulator expected) {
    assertThat(actual.predict(heldOut))
        .usingRecursiveComparison()
        .isEqualTo(expected.predict(heldOut));
  }

  private static Emulator assertEmulates(
      ToDoubleFunction<double[]> model, double[][] x, double[][] tests, double error) {
    Emulator emulator = fit(x, run(model, x)).emulator();
    Prediction prediction = emulator.predict(tests);
    assertThat(prediction.mean()).containsExactly(run(model, tests), within(error));
    assertThat(Ensembles.covered(run(model, tests), prediction) / (double) tests.length)
        .isGreaterThanOrEqualTo(0.9);
    return emulator;
  }

  private static double[][] map(double[][] points, UnaryOperator<double[]> change) {
    return Arrays.stream(points).map(change).toArray(double[][]::new);
  }
}
