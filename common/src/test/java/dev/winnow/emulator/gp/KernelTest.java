package dev.winnow.emulator.gp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.winnow.emulator.Emulator;
import dev.winnow.emulator.Ensembles;
import dev.winnow.emulator.FitException;
import dev.winnow.emulator.Prediction;
import dev.winnow.emulator.SharedParts;
import dev.winnow.emulator.Slopes;
import dev.winnow.emulator.stored.Emulators;
import dev.winnow.kernel.KernelFormula;
import dev.winnow.kernel.KernelOption;
import dev.winnow.kernel.KernelType;
import dev.winnow.study.GpOptions;
import dev.winnow.study.GpOptions.Mean;
import dev.winnow.study.KernelSpec;
import dev.winnow.study.read.KernelTexts;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The contract of every kernel. The references are from src/test/python/kernel_references.py. */
class KernelTest {
  record Case(double[] hyper, double[] mean, double[] variance) {}

  record References(
      String source,
      double[][] design,
      double[] values,
      double[] noise,
      double[][] points,
      Map<String, Case> cases) {}

  static References references() throws IOException {
    try (InputStream file = KernelTest.class.getResourceAsStream("kernels.json")) {
      return new ObjectMapper().readValue(file, References.class);
    }
  }

  static Stream<String> kernels() throws IOException {
    return references().cases().keySet().stream();
  }

  @Test
  void everyTypeHasAReference() throws IOException {
    assertThat(
            kernels()
                .map(KernelTexts::kernel)
                .flatMap(k -> k instanceof KernelSpec.Named n ? Stream.of(n.type()) : Stream.of()))
        .contains(KernelType.values());
  }

  @Test
  void storedKernelsKeepTheirNumbers() {
    assertThat(Stream.of(KernelType.values()).map(KernelType::name))
        .startsWith(
            "CONSTANT",
            "LINEAR",
            "POLYNOMIAL",
            "RBF",
            "MATERN32",
            "MATERN52",
            "PERIODIC",
            "RATIONAL_QUADRATIC");
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void aPredictionsSlopesMatchCentralDifferences(String text) throws FitException {
    double[][] design = Ensembles.points(new Random(4), 20, 3);
    // A narrow design, so that its widths matter.
    Stream.of(design).forEach(x -> Arrays.setAll(x, p -> x[p] * (p + 1) / 4));
    Emulator emulator =
        new GaussianProcessTrainer(KernelTexts.options("kernel", text, "mean", "constant"))
            .train(design, Ensembles.run(x -> Math.sin(9 * x[0]) + x[1] * x[2], design), 1)
            .emulator();
    double[] point = {0.11, 0.23, 0.4};
    Slopes slopes = emulator.tangent().orElseThrow().at(point);
    for (int p = 0; p < 3; p++) {
      double[][] sides = {point.clone(), point.clone()};
      sides[0][p] -= 1e-5;
      sides[1][p] += 1e-5;
      Prediction at = emulator.predict(sides);
      assertThat(slopes.ofMean()[p]).isCloseTo((at.mean()[1] - at.mean()[0]) / 2e-5, within(1e-4));
      assertThat(slopes.ofVariance()[p])
          .isCloseTo((at.variance()[1] - at.variance()[0]) / 2e-5, within(1e-4));
    }
  }

  /** The screen's boxes are exact only if this is right. */
  @ParameterizedTest
  @EnumSource
  void aCurvatureIsTheRootOfTheFourthDerivative(KernelType type) {
    KernelFormula formula = type.formula(type.option().map(KernelOption::byDefault).orElse(0.0));
    double shape = formula.shapePrior().map(prior -> 0.7 * prior.median()).orElse(Double.NaN);
    if (formula.curvature(shape).isEmpty()) {
      return;
    }
    double h = 0.004;
    double fourth =
        (6 * formula.value(0, shape)
                - 8 * formula.value(h * h, shape)
                + 2 * formula.value(4 * h * h, shape))
            / Math.pow(h, 4);
    assertThat(formula.curvature(shape).getAsDouble())
        .isCloseTo(Math.sqrt(fourth), withinPercentage(1));
  }

  /** The range holds 4.6 cycles, and the members cover three fifths of it. */
  @ParameterizedTest
  @ValueSource(strings = {"periodic(0.21739, a)", "periodic(a)"})
  void aPeriodicKernelCarriesACycleBeyondTheMembers(String text) throws FitException {
    ToDoubleFunction<double[]> cycle = x -> Math.exp(Math.sin(9.2 * Math.PI * x[0]));
    double[][] design = Ensembles.points(new Random(5), 40, 3);
    Stream.of(design).forEach(x -> x[0] *= 0.6);
    double[][] beyond = {{0.7, 0.5, 0.5}, {0.82, 0.5, 0.5}, {0.95, 0.5, 0.5}};
    Emulator emulator =
        new GaussianProcessTrainer(KernelTexts.options("kernel", text, "mean", "constant"))
            .train(design, Ensembles.run(cycle, design), 1)
            .emulator();
    assertThat(emulator.predict(beyond).mean())
        .containsExactly(Ensembles.run(cycle, beyond), within(0.02));
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void agreesWithScikitLearnAndSoDoesTheSparseFormOnAllMembers(String text) throws IOException {
    References given = references();
    Case expected = given.cases().get(text);
    GeneralCovariance prior = prior(text, expected);
    double[] diagonal = Arrays.stream(given.noise()).map(v -> v + prior.nugget()).toArray();
    Prediction exact =
        predict(
            Conditioning.Exact.of(prior, given.design(), diagonal, false),
            given.values(),
            given.points());
    assertThat(exact.mean()).containsExactly(expected.mean(), within(1e-8));
    assertThat(exact.variance()).containsExactly(expected.variance(), within(1e-8));

    Conditioning all =
        Conditioning.Sparse.of(prior, given.design(), diagonal, given.design(), false);
    Prediction sparse = predict(all, given.values(), given.points());
    assertThat(sparse.mean()).containsExactly(expected.mean(), within(1e-4));
    assertThat(sparse.variance()).containsExactly(expected.variance(), within(1e-4));
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void leaveOneOutIsWhatTheOtherMembersPredict(String text) throws IOException {
    References given = references();
    GeneralCovariance prior = prior(text, given.cases().get(text));
    double[] diagonal = Arrays.stream(given.noise()).map(v -> v + prior.nugget()).toArray();
    double[][] others = Arrays.copyOf(given.design(), 14);
    double[][] centres = Arrays.copyOf(others, 6);
    double[] fewer = Arrays.copyOf(diagonal, 14);
    for (List<Conditioning> pair :
        List.<List<Conditioning>>of(
            List.of(
                Conditioning.Exact.of(prior, given.design(), diagonal, false),
                Conditioning.Exact.of(prior, others, fewer, false)),
            List.of(
                Conditioning.Sparse.of(prior, given.design(), diagonal, centres, false),
                Conditioning.Sparse.of(prior, others, fewer, centres, false)))) {
      double precision = pair.get(0).precisions()[14];
      double miss = pair.get(0).solve(given.values()).alpha()[14] / precision;
      Prediction refitted = predict(pair.get(1), Arrays.copyOf(given.values(), 14), given.design());
      assertThat(given.values()[14] - miss).isCloseTo(refitted.mean()[14], within(1e-7));
      assertThat(1 / precision)
          .isCloseTo(refitted.variance()[14] / 1.7 + given.noise()[14], within(1e-7));
    }
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void theGradientMatchesCentralDifferences(String text) {
    Random random = new Random(1);
    double[][] design = Ensembles.points(random, 14, 3);
    double[][] outputs = Ensembles.points(random, 3, 14);
    for (GpRuns runs :
        List.of(
            new GpRuns(design, outputs, new double[14]),
            new GpRuns(
                design, new double[][] {outputs[0]}, random.doubles(14, 0, 0.3).toArray()))) {
      double[] code = KernelCode.of(KernelTexts.kernel(text), 3);
      GeneralPosterior posterior =
          new GeneralPosterior(DesignScaling.of(design), code, RegressionTerm.upTo(2, 3), runs);
      double[] theta = random.doubles(posterior.size(), -2, 1).toArray();
      double[] gradient = new double[theta.length];
      posterior.evaluate(theta, gradient);
      double step = 1e-4;
      for (int i = 0; i < theta.length; i++) {
        double[] moved = theta.clone();
        moved[i] += step;
        double rise = posterior.evaluate(moved, new double[theta.length]);
        moved[i] -= 2 * step;
        rise -= posterior.evaluate(moved, new double[theta.length]);
        assertThat(gradient[i]).isCloseTo(rise / (2 * step), within(1e-5));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void everyMeanAndFormTrainsOnAnExactLineAndReloadsBitForBit(String text) throws FitException {
    double[][] design = Ensembles.points(new Random(2), 25, 3);
    double[][] points = Ensembles.points(new Random(3), 40, 3);
    ToDoubleFunction<double[]> line = x -> 5 + x[0] - 2 * x[2];
    for (Mean mean : Mean.values()) {
      for (String sparse : List.of("false", "15")) {
        GpOptions options =
            KernelTexts.options("kernel", text, "mean", mean.name(), "sparse", sparse);
        Emulator emulator =
            new GaussianProcessTrainer(options)
                .train(design, Ensembles.run(line, design), 1)
                .emulator();
        Prediction prediction = emulator.predict(points);
        assertThat(Emulators.restore(emulator.state(), new SharedParts()).predict(points))
            .usingRecursiveComparison()
            .isEqualTo(prediction);
        assertThat(Arrays.stream(prediction.variance()).min().orElseThrow()).isPositive();
        if (mean != Mean.ZERO && mean != Mean.CONSTANT) {
          assertThat(prediction.mean()).containsExactly(Ensembles.run(line, points), within(1e-3));
        }
      }
    }
  }

  private static GeneralCovariance prior(String text, Case given) {
    return new GeneralCovariance(
        new DesignScaling(new double[] {0.5, 0.5, 0.5}, new double[] {1, 1, 1}),
        KernelCode.of(KernelTexts.kernel(text), 3),
        given.hyper(),
        RegressionTerm.upTo(1, 3),
        new double[] {8, 2, 2, 2},
        1e-3);
  }

  private static Prediction predict(Conditioning on, double[] values, double[][] points) {
    return on.emulator(values, 0, on.solve(values), 1.7).predict(points);
  }
}
