package dev.winnow.emulator.gp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.winnow.emulator.Emulator;
import dev.winnow.emulator.EmulatorState;
import dev.winnow.emulator.Ensembles;
import dev.winnow.emulator.Estimate;
import dev.winnow.emulator.Fit;
import dev.winnow.emulator.Prediction;
import dev.winnow.emulator.stored.Emulators;
import dev.winnow.numeric.Block;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MaternProcessTest {
  /** A case of src/test/python/gp_reference.py. Its numbers also pin the stored format. */
  record Reference(
      Map<String, double[]> numbers, double[][] points, double[] mean, double[] variance) {}

  @ParameterizedTest
  @ValueSource(strings = {"zero mean", "regression mean"})
  void agreesWithScikitLearn(String name) throws IOException {
    ObjectMapper json = new ObjectMapper();
    try (InputStream file = getClass().getResourceAsStream("scikit-learn.json")) {
      Reference expected = json.treeToValue(json.readTree(file).get(name), Reference.class);
      Prediction prediction =
          Emulators.restore(new EmulatorState("gp-matern52", expected.numbers()))
              .predict(expected.points());
      assertThat(prediction.mean()).containsExactly(expected.mean(), within(1e-8));
      assertThat(prediction.variance()).containsExactly(expected.variance(), within(1e-8));
    }
  }

  @Property(tries = 25, seed = "1")
  void theGradientMatchesCentralDifferences(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 5) int parameters) {
    Random random = new Random(seed);
    double[][] design = Ensembles.points(random, 15, parameters);

    MaternPosterior evidence = new MaternPosterior(design, random.doubles(15, -1, 1).toArray());
    double[] theta = random.doubles(parameters + 2, -4, 2).toArray();
    double[] gradient = new double[theta.length];
    evidence.evaluate(theta, gradient);

    double step = 1e-4;
    double[] unused = new double[theta.length];
    for (int i = 0; i < theta.length; i++) {
      double[] moved = theta.clone();
      moved[i] += step;
      double rise = evidence.evaluate(moved, unused);
      moved[i] -= 2 * step;
      rise -= evidence.evaluate(moved, unused);
      assertThat(gradient[i]).isCloseTo(rise / (2 * step), within(1e-6));
    }
  }

  @Test
  void leaveOneOutMatchesReallyLeavingEachMemberOut() {
    double[][] design = Ensembles.points(new Random(1), 20, 2);
    double[] values = Ensembles.run(x -> Math.abs(x[0] - 0.4) + 2 * x[1], design);
    Fit fit = Ensembles.fit(design, values);
    EmulatorState state = fit.emulator().state();
    MaternCovariance covariance =
        new MaternCovariance(
            state.array("centre"),
            state.array("length_scales"),
            state.array("slope_variances"),
            state.number("intercept_variance"),
            state.number("nugget"));
    Conditioning whole = Conditioning.Matern.of(covariance, design);
    HeldOutErrors errors = new HeldOutErrors(values, state.number("offset"));
    int[] all = IntStream.range(0, 20).toArray();
    // With so large a least variance, it stands for σ² throughout.
    errors.leaveOut(all, whole, 1e6);
    Fit closed = errors.fit(whole, 1e6, 1, all);
    for (int member = 0; member < 20; member++) {
      int left = member;
      int[] others = IntStream.range(0, 20).filter(i -> i != left).toArray();
      Map<String, double[]> numbers = new HashMap<>(fit.emulator().state().numbers());
      numbers.put("values", Arrays.stream(others).mapToDouble(i -> values[i]).toArray());
      numbers.put(
          "design",
          Arrays.stream(others).boxed().flatMapToDouble(i -> Arrays.stream(design[i])).toArray());
      Prediction expected =
          Emulators.restore(new EmulatorState(MaternProcess.KIND, numbers))
              .predict(new double[][] {design[member]});
      assertThat(closed.looMean()[member]).isCloseTo(expected.mean()[0], within(1e-8));
      assertThat(closed.looSd()[member])
          .isCloseTo(
              Math.sqrt(expected.variance()[0] / state.number("variance") * 1e6),
              withinPercentage(1e-4));
    }
  }

  /** With 42 hyperparameters tuned on all 100 members, leave-one-out would claim far more. */
  @Test
  void validationForetellsTheErrorOnNewRuns() {
    double[] errors = new double[2];
    for (int seed = 0; seed < 4; seed++) {
      Random random = new Random(seed);
      double[][] design = Ensembles.points(random, 100, 40);
      double[][] fresh = Ensembles.points(random, 400, 40);
      ToDoubleFunction<double[]> model =
          x -> x[0] + 4 * x[1] * x[2] * x[3] + Math.abs(x[4] - 0.5) + 0.4 * random.nextGaussian();
      double[] values = Ensembles.run(model, design);
      Fit fit = Ensembles.fit(design, values);
      errors[0] += Math.pow(MathArrays.distance(values, fit.looMean()), 2) / 100;
      errors[1] +=
          Math.pow(
                  MathArrays.distance(
                      Ensembles.run(model, fresh), fit.emulator().predict(fresh).mean()),
                  2)
              / 400;
    }
    assertThat(errors[0]).isCloseTo(errors[1], withinPercentage(15));
  }

  @Property(tries = 20, seed = "2")
  void everyBoundHoldsTheVariance(
      @ForAll long seed, @ForAll @IntRange(min = 5, max = 40) int members) {
    Random random = new Random(seed);
    double[][] design = Ensembles.points(random, members, 3);
    Emulator emulator =
        Ensembles.fit(design, Ensembles.run(x -> x[0] * x[1] + x[2], design)).emulator();
    double[][] points = Ensembles.points(random, Block.LANES, 3);
    System.arraycopy(design, 0, points, 0, 5);
    double[] variance = emulator.predict(points).variance();
    double[] block = Block.ofRows(3);
    Block.load(points, 0, block);

    Estimate estimate = new Estimate();
    emulator.estimate(block, estimate);
    do {
      for (int lane = 0; lane < Block.LANES; lane++) {
        assertThat(variance[lane])
            .isPositive()
            .isBetween(estimate.leastVariance()[lane], estimate.mostVariance()[lane]);
      }
    } while (emulator.tighten(estimate));
    assertThat(estimate.leastVariance()).isEqualTo(variance);
  }
}
