package dev.winnow.emulator.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.winnow.emulator.Emulator;
import dev.winnow.emulator.PowerTransform;
import dev.winnow.emulator.Prediction;
import dev.winnow.emulator.Slopes;
import dev.winnow.emulator.TransformedEmulator;
import dev.winnow.emulator.stored.Emulators;
import dev.winnow.match.Criterion;
import dev.winnow.match.PointEvaluator;
import dev.winnow.match.Rule;
import dev.winnow.match.WaveCriteria;
import dev.winnow.metric.Output;
import dev.winnow.metric.OutputId;
import dev.winnow.metric.Target;
import dev.winnow.numeric.SeededRandom;
import dev.winnow.numeric.Vectors;
import dev.winnow.study.EmulatorSpec;
import dev.winnow.study.EmulatorSpec.Transform;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Synthetic twins of one output, whose truth a cutoff of 3 should lose 0.27% of the time. */
class SkewAndNoiseTest {
  private static final OutputId ID = new OutputId("y", "", "");

  private static Trained train(Transform transform, int realisations, double[][] x, double[] y) {
    EmulatorSpec plain = EmulatorSpec.plain(EmulatorSpec.Kind.GP, EmulatorSpec.Selection.NONE);
    EmulatorSpec spec =
        new EmulatorSpec(
            plain.kind(),
            transform,
            List.of(),
            plain.selection(),
            null,
            realisations,
            plain.validation(),
            plain.gp(),
            plain.family());
    return new MetricTrainer(spec, x, null, 1)
        .train(List.of(new MetricTrainer.Job(new Output(ID, y, 0), null)))
        .get(0);
  }

  /** Returns the emulator as a workspace would give it back. */
  private static Emulator stored(Trained trained) {
    return Emulators.restore(((Trained.Validated) trained).emulator().state());
  }

  private static double[][] points(int count, int parameters, SeededRandom randoms) {
    return Stream.generate(() -> randoms.uniforms(parameters))
        .limit(count)
        .toArray(double[][]::new);
  }

  private static double kept(Emulator emulator, double observed, double[]... points) {
    WaveCriteria wave =
        new WaveCriteria(
            List.of(Criterion.of(emulator, new Target(ID, observed, 1e-9))), new Rule(3, 0));
    return (double) PointEvaluator.kept(List.of(wave), 0, points).length / points.length;
  }

  @Test
  void aLogNormalOutputIsComparedOnItsLogarithm() {
    Map<Transform, double[]> lostAndKept = new EnumMap<>(Transform.class);
    for (int seed = 0; seed < 25; seed++) {
      for (Transform transform : List.of(Transform.NONE, Transform.AUTO)) {
        SeededRandom randoms = new SeededRandom(seed, "log-normal");
        double[] w = Vectors.scaled(randoms.normals(4), 2);
        ToDoubleFunction<double[]> model =
            x -> Math.exp(Vectors.dot(w, x) + Math.sin(5 * x[0] * x[1]));
        double[][] x = points(40, 4, randoms);
        Emulator emulator =
            stored(train(transform, 0, x, Stream.of(x).mapToDouble(model).toArray()));
        double[] sums = lostAndKept.computeIfAbsent(transform, key -> new double[2]);
        double[][] truths = points(64, 4, randoms);
        for (double[] truth : truths) {
          sums[0] += (1 - kept(emulator, model.applyAsDouble(truth), truth)) / (25 * 64);
          sums[1] += kept(emulator, model.applyAsDouble(truth), truths) / (25 * 64);
        }
      }
    }

    lostAndKept.forEach(
        (transform, sums) ->
            System.out.println(
                "Log-normal, " + transform + ": lost and kept " + Arrays.toString(sums)));
    assertThat(lostAndKept.get(Transform.AUTO)[0]).isLessThan(0.015);
    assertThat(lostAndKept.get(Transform.AUTO)[1])
        .isLessThan(0.3 * lostAndKept.get(Transform.NONE)[1]);
  }

  /** SciPy's stats.yeojohnson([-2, 3], lmbda). */
  @ParameterizedTest
  @CsvSource({"0,-4,1.38629436", "0.5,-2.79743495,2", "2,-1.09861229,7.5"})
  void thePowerFamilyTakesNegativeValues(double power, double ofLow, double ofHigh) {
    PowerTransform transform = new PowerTransform(power, 0, 1);

    assertThat(new double[] {transform.forward(-2), transform.forward(3)})
        .containsExactly(new double[] {ofLow, ofHigh}, within(1e-7));
    assertThat(new double[] {transform.inverse(ofLow), transform.inverse(ofHigh)})
        .containsExactly(new double[] {-2, 3}, within(1e-7));
    assertThat(transform.slope(-2))
        .isCloseTo((transform.forward(-2 + 1e-7) - transform.forward(-2)) / 1e-7, within(1e-5));
  }

  @Test
  void anOutputThatNeedsNoTransformGetsNone() {
    double[][] x = points(30, 2, new SeededRandom(1, "plain"));
    double[] y = Stream.of(x).mapToDouble(point -> 1 + point[0] + Math.sin(3 * point[1])).toArray();

    assertThat(stored(train(Transform.AUTO, 0, x, y))).isNotInstanceOf(TransformedEmulator.class);
  }

  @Test
  void facingATargetKeepsTheImplausibilityOfTheTransformedScaleAndItsSlopes() {
    double[][] x = points(12, 2, new SeededRandom(1, "facing"));
    Emulator log =
        stored(
            train(
                Transform.NONE,
                0,
                x,
                Stream.of(x).mapToDouble(point -> Math.sin(6 * point[0]) + point[1]).toArray()));
    Criterion criterion =
        Criterion.of(new TransformedEmulator(log, PowerTransform.LOG), new Target(ID, 9, 1e-9));
    double[][] near = {{0.3, 0.6}, {0.3 + 1e-6, 0.6}};
    Prediction own = criterion.emulator().predict(near);
    Prediction scaled = log.predict(near);

    assertThat(criterion.implausibility(own.mean()[0], own.variance()[0]))
        .isCloseTo(
            Math.abs(Math.log(9) - scaled.mean()[0]) / Math.sqrt(scaled.variance()[0]),
            withinPercentage(1e-6));
    Slopes slopes = criterion.emulator().tangent().orElseThrow().at(near[0]);
    assertThat(slopes.ofMean()[0])
        .isCloseTo((own.mean()[1] - own.mean()[0]) / 1e-6, withinPercentage(0.1));
    assertThat(slopes.ofVariance()[0])
        .isCloseTo((own.variance()[1] - own.variance()[0]) / 1e-6, withinPercentage(0.1));
  }

  /** The noise rises tenfold along the first parameter, over 30 points with 4 runs each. */
  @Test
  void replicatesKeepTheTruthWhereTheNoiseIsGreatest() {
    double[] lost = new double[2];
    for (int seed = 0; seed < 30; seed++) {
      SeededRandom randoms = new SeededRandom(seed, "replicates");
      ToDoubleFunction<double[]> run =
          x -> Math.sin(3 * x[0]) + x[1] + 0.02 * Math.pow(10, x[0]) * randoms.normal();
      double[][] x =
          Stream.of(points(30, 2, randoms))
              .flatMap(point -> Collections.nCopies(4, point).stream())
              .toArray(double[][]::new);
      double[] y = Stream.of(x).mapToDouble(run).toArray();
      for (int realisations = 0; realisations < 2; realisations++) {
        Emulator emulator = stored(train(Transform.NONE, realisations, x, y));
        for (double[] truth : points(100, 2, randoms)) {
          truth[0] = 0.75 + truth[0] / 4;
          lost[realisations] += (1 - kept(emulator, run.applyAsDouble(truth), truth)) / 3000;
        }
      }
    }

    System.out.println(
        "Lost in the noisiest quarter, without replicates and with: " + Arrays.toString(lost));
    assertThat(lost[0]).isGreaterThan(0.03);
    assertThat(lost[1]).isLessThan(0.015);
  }

  @Test
  void aMeanOfRealisationsHasLessNoiseAndUnrepeatedPointsAreRefused() {
    SeededRandom randoms = new SeededRandom(1, "realisations");
    double[][] points = points(40, 1, randoms);
    double[][] x =
        Stream.of(points)
            .flatMap(point -> Collections.nCopies(10, point).stream())
            .toArray(double[][]::new);
    double[] y = Stream.of(x).mapToDouble(point -> point[0] + 0.2 * randoms.normal()).toArray();

    for (int realisations : new int[] {1, 4}) {
      assertThat(
              stored(train(Transform.NONE, realisations, x, y))
                  .predict(new double[][] {{0.5}})
                  .variance()[0])
          .isCloseTo(0.04 / realisations, withinPercentage(25));
    }
    assertThat(((Trained.Failed) train(Transform.NONE, 1, points, Arrays.copyOf(y, 40))).reason())
        .contains("each run twice or more");
  }
}
