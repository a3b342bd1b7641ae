package dev.winnow.emulator.gp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.winnow.emulator.ConstantEmulator;
import dev.winnow.emulator.Emulator;
import dev.winnow.emulator.EmulatorState;
import dev.winnow.emulator.Ensembles;
import dev.winnow.emulator.Fit;
import dev.winnow.emulator.FitException;
import dev.winnow.emulator.Prediction;
import dev.winnow.emulator.SharedParts;
import dev.winnow.emulator.Trainer;
import dev.winnow.emulator.stored.Emulators;
import dev.winnow.numeric.Vectors;
import dev.winnow.study.GpOptions;
import dev.winnow.study.read.KernelTexts;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GaussianProcessTrainerTest {
  private static final double[][] FRESH = Ensembles.points(new Random(9), 500, 3);

  private static double wave(double[] x) {
    return Math.sin(5 * x[0]) + 3 * x[1] * x[2];
  }

  private static double kink(double[] x) {
    return wave(x) + 2 * Math.abs(x[1] - 0.4);
  }

  @Test
  void theUsualSettingsGiveTheDefaultEmulator() throws FitException {
    double[][] x = Ensembles.points(new Random(1), 20, 3);
    double[] y = Ensembles.run(GaussianProcessTrainerTest::wave, x);
    assertThat(new GaussianProcessTrainer(GpOptions.DEFAULT).train(x, y, 1).emulator().state())
        .usingRecursiveComparison()
        .isEqualTo(Ensembles.fit(x, y).emulator().state());
  }

  @Test
  void stepwiseFindsTheTermsThatMadeTheValues() {
    Random random = new Random(1);
    double[][] z = Ensembles.points(random, 80, 6);
    double[] y = Ensembles.run(p -> 1 + p[4] + 3 * p[0] * p[2] + 0.01 * random.nextGaussian(), z);
    assertThat(Stepwise.select(z, new double[][] {y}))
        .containsExactlyInAnyOrder(
            RegressionTerm.INTERCEPT,
            new RegressionTerm(4, RegressionTerm.ABSENT),
            new RegressionTerm(2, 0));
  }

  @Test
  void aKnownNoiseIsLeftOutOfPredictionsAndKeptInValidation() throws FitException {
    Random random = new Random(1);
    double[][] x = Ensembles.points(random, 100, 3);
    double[] noise = IntStream.range(0, 100).mapToDouble(i -> i % 2 == 0 ? 0.05 : 2).toArray();
    double[] y = new double[100];
    Arrays.setAll(y, i -> wave(x[i]) + noise[i] * random.nextGaussian());
    Trainer trainer = new GaussianProcessTrainer(GpOptions.DEFAULT);
    Fit fit = trainer.train(x, y, noise, 1);

    double[] truth = Ensembles.run(GaussianProcessTrainerTest::wave, FRESH);
    Prediction prediction = fit.emulator().predict(FRESH);
    assertThat(rmse(truth, prediction)).isLessThan(0.1);
    assertThat(Arrays.stream(prediction.variance()).average().orElseThrow()).isLessThan(0.02);
    assertThat(Ensembles.covered(truth, prediction)).isGreaterThan(450);
    for (int i = 0; i < 100; i++) {
      assertThat(fit.looSd()[i]).isGreaterThan(noise[i]);
    }
    assertThat(trainer.train(x, new double[100], noise, 1).emulator().predict(FRESH).variance()[0])
        .isPositive();
    noise[3] = Double.NaN;
    assertThatThrownBy(() -> trainer.train(x, y, noise, 1)).hasMessageContaining("noise");
  }

  @Test
  void aFieldSharesOnePartAndEachCellHasItsOwnScale() throws FitException {
    double[][] x = Ensembles.points(new Random(1), 31, 3);
    double[][] field = new double[10_000][];
    Arrays.setAll(field, cell -> Ensembles.run(cell(cell), x));
    List<Fit> fits =
        new GaussianProcessTrainer(KernelTexts.options("shared", "true")).train(x, field, null, 1);

    assertThat(fits.get(0).emulator()).isEqualTo(new ConstantEmulator(0));
    EmulatorState common = fits.get(1).emulator().state().shared();
    SharedParts parts = new SharedParts();
    long covered = 0;
    for (int cell = 1; cell < field.length; cell += 100) {
      Emulator emulator = fits.get(cell).emulator();
      EmulatorState state = emulator.state();
      assertThat(state.shared()).isNotNull().isSameAs(common);
      assertThat(state.numbers().values().stream().mapToInt(a -> a.length).sum()).isEqualTo(33);
      Prediction prediction = Emulators.restore(state, parts).predict(FRESH);
      assertThat(prediction).usingRecursiveComparison().isEqualTo(emulator.predict(FRESH));
      double[] truth = Ensembles.run(cell(cell), FRESH);
      assertThat(rmse(truth, prediction)).isLessThan(0.1 * cell);
      covered += Ensembles.covered(truth, prediction);
    }
    System.out.printf("Shared: coverage %.3f%n", covered / 50_000.0);
    assertThat(covered / 50_000.0).isGreaterThan(0.9);
  }

  @Test
  void aLargeEnsembleTakesTheSparseFormWhichUsesEveryMemberAndIsHonest() throws FitException {
    double[][] x = Ensembles.points(new Random(1), 3000, 3);
    double[] y = Ensembles.run(GaussianProcessTrainerTest::kink, x);
    Fit fit = new GaussianProcessTrainer(GpOptions.DEFAULT).train(x, y, 1);
    double[] truth = Ensembles.run(GaussianProcessTrainerTest::kink, FRESH);
    Prediction prediction = fit.emulator().predict(FRESH);
    Emulator small = Ensembles.fit(Arrays.copyOf(x, 300), Arrays.copyOf(y, 300)).emulator();
    double error = rmse(truth, prediction);
    System.out.printf(
        "Sparse: RMSE %.4f against %.4f, %d of 500 covered%n",
        error, rmse(truth, small.predict(FRESH)), Ensembles.covered(truth, prediction));

    assertThat(fit.emulator().state().array("weights")).hasSize(300);
    assertThat(error).isLessThan(rmse(truth, small.predict(FRESH)));
    assertThat(Ensembles.covered(truth, prediction)).isBetween(450L, 495L);
    assertThat(rmse(y, new Prediction(fit.looMean(), fit.looSd())))
        .isBetween(error / 1.5, error * 1.5);
  }

  private static ToDoubleFunction<double[]> cell(int cell) {
    return x -> cell * (7 + Math.sin(3 * x[0] + cell / 900.0) + Math.cos(cell) * x[1] * x[2]);
  }

  private static double rmse(double[] truth, Prediction prediction) {
    double[] errors = Vectors.plus(truth, -1, prediction.mean());
    return Math.sqrt(Vectors.dot(errors, errors) / errors.length);
  }
}
