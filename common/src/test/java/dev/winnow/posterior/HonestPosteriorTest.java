package dev.winnow.posterior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.covariance.CorrelatedError;
import dev.winnow.covariance.Correlation;
import dev.winnow.covariance.ErrorCovariance;
import dev.winnow.design.Designs;
import dev.winnow.emulator.training.MetricTrainer;
import dev.winnow.emulator.training.Trained;
import dev.winnow.fixture.HeldOutTruths;
import dev.winnow.match.HeldOutRuns;
import dev.winnow.metric.Output;
import dev.winnow.metric.OutputId;
import dev.winnow.metric.Target;
import dev.winnow.model.AnalysisResult;
import dev.winnow.model.EmulatedModel;
import dev.winnow.model.InMemoryTable;
import dev.winnow.model.Model;
import dev.winnow.model.PriorDomain;
import dev.winnow.numeric.SeededRandom;
import dev.winnow.numeric.Vectors;
import dev.winnow.space.Space;
import dev.winnow.study.AnalysisScope;
import dev.winnow.study.CalibrationSettings;
import dev.winnow.study.EmulatorSpec;
import dev.winnow.study.Loop;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Twins whose 90% intervals should cover their truths 90% of the time, and rival modes. */
class HonestPosteriorTest {
  private static List<Target> targets(double[] values, double sd) {
    return IntStream.range(0, values.length)
        .mapToObj(o -> new Target(new OutputId("y", "", "" + o), values[o], sd))
        .toList();
  }

  private static Posterior solve(SamplerType method, Problem problem, long seed) {
    Map<String, Double> settings = Map.of("particles", 400.0, "samples", 2000.0);
    return Posterior.find(
        new CalibrationSettings(method.key(), AnalysisScope.DEFAULT, new TreeMap<>(settings)),
        () -> problem,
        Collections.nCopies(problem.targets().size(), "y"),
        seed);
  }

  private static double covered(Posterior posterior, Space space, double[] truth) {
    return IntStream.range(0, truth.length)
        .mapToDouble(
            p ->
                posterior.marginal(space, p).low() <= truth[p]
                        && truth[p] <= posterior.marginal(space, p).high()
                    ? 1
                    : 0)
        .average()
        .orElseThrow();
  }

  private static double mixture(double[] x, double angle) {
    double one = 2 * Math.abs(x[0] - 0.4) + x[1] + 2 * Math.max(0, x[0] + x[1] - 1.1);
    double other = 2 * x[0] - x[1] + 2 * Math.abs(x[1] - 0.6);
    return Math.cos(angle) * one + Math.sin(angle) * other;
  }

  /**
   * Every output mixes the same two kinked functions, so their emulators of 20 runs err alike. The
   * expected coverages are those of the same covariance in NumPy, on other such functions.
   */
  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"12,0.91", "48,0.88", "120,0.82"})
  void likeOutputsAreNoNewEvidence(int outputs, double expected) {
    List<double[]> coverages =
        IntStream.range(0, 12).parallel().mapToObj(seed -> coverage(outputs, seed)).toList();
    double[] mean = Vectors.mean(coverages.toArray(double[][]::new));

    System.out.println(
        outputs + " like outputs cover, if independent and if shared: " + Arrays.toString(mean));
    // A rate over 144 intervals has a standard error of about 0.03.
    assertThat(mean[1]).isCloseTo(expected, within(0.07)).isGreaterThan(mean[0] + 0.1);
  }

  private static double[] coverage(int outputs, int seed) {
    SeededRandom randoms = new SeededRandom(seed, "like outputs");
    Space space = Puzzle.cube(2);
    double[][] x = Designs.ofSpace(space, Loop.Method.MAXIMIN, 20, seed, "test");
    double[] angles = IntStream.range(0, outputs).mapToDouble(o -> Math.PI * o / outputs).toArray();
    MetricTrainer trainer =
        new MetricTrainer(
            EmulatorSpec.plain(EmulatorSpec.Kind.GP, EmulatorSpec.Selection.NONE), x, null, seed);
    List<Trained.Validated> fits =
        trainer
            .train(
                Arrays.stream(angles)
                    .mapToObj(
                        angle -> Stream.of(x).mapToDouble(point -> mixture(point, angle)).toArray())
                    .map(
                        y ->
                            new MetricTrainer.Job(
                                new Output(new OutputId("y", "", ""), y, 0), null))
                    .toList())
            .stream()
            .map(Trained.Validated.class::cast)
            .toList();
    Model model = new EmulatedModel(fits.stream().map(Trained.Validated::emulator).toList(), false);
    double[][] loadings =
        HeldOutRuns.of(fits.stream().map(HeldOutTruths::column).toList())
            .shared(targets(angles, 0.05))
            .loadings();
    double[] coverage = new double[2];
    for (int twin = 0; twin < 6; twin++) {
      double[] truth = randoms.uniforms(2);
      double[] observed =
          Arrays.stream(angles)
              .map(angle -> mixture(truth, angle) + 0.05 * randoms.normal())
              .toArray();
      Problem apart =
          new Problem(
              new PriorDomain(space, null), model, targets(observed, 0.05), points -> new int[0]);
      coverage[0] += covered(solve(SamplerType.SMC, apart, twin), space, truth) / 6;
      coverage[1] +=
          covered(
                  solve(SamplerType.SMC, apart.with(apart.errors().sharing(loadings)), twin),
                  space,
                  truth)
              / 6;
    }
    return coverage;
  }

  /** yⱼ = aⱼ (x − ½) for 24 normal aⱼ, with a stated sd of 0.05 and a true discrepancy of 0.4. */
  private static Problem discrepant(double[] truth, SeededRandom randoms, boolean learns) {
    double[] slopes = randoms.normals(24);
    double[] observed =
        Arrays.stream(slopes)
            .map(a -> a * (truth[0] - 0.5) + Math.hypot(0.05, 0.4) * randoms.normal())
            .toArray();
    Puzzle model =
        new Puzzle(Puzzle.cube(1), x -> Vectors.scaled(slopes, x[0] - 0.5), observed, 0.05, true);
    Problem stated =
        new Problem(
            new PriorDomain(model.space(), null),
            model,
            targets(observed, 0.05),
            points -> new int[0]);
    CorrelatedError unknown =
        new CorrelatedError(
            IntStream.range(0, 24).toArray(),
            Vectors.filled(24, 1),
            new Correlation.Constant(0),
            0);
    return learns
        ? stated.with(
            new ErrorCovariance(
                Vectors.filled(24, 0.0025),
                List.of(unknown),
                List.of(new ErrorCovariance.Learnt("y", 1))))
        : stated;
  }

  @Tag("slow")
  @Test
  void aLearntDiscrepancyRestoresTheCoverage() {
    double[] mean =
        Vectors.mean(
            IntStream.range(0, 400)
                .parallel()
                .mapToObj(
                    seed -> {
                      double[] truth = new SeededRandom(seed, "truth").uniforms(1);
                      Posterior without =
                          solve(
                              SamplerType.SMC,
                              discrepant(truth, new SeededRandom(seed, "data"), false),
                              seed);
                      Posterior with =
                          solve(
                              SamplerType.SMC,
                              discrepant(truth, new SeededRandom(seed, "data"), true),
                              seed);
                      return new double[] {
                        covered(without, Puzzle.cube(1), truth),
                        covered(with, Puzzle.cube(1), truth),
                        with.found().table("discrepancies").column("median")[0]
                      };
                    })
                .toArray(double[][]::new));

    System.out.println(
        "Coverage without and with a learnt discrepancy, and its median: " + Arrays.toString(mean));
    assertThat(mean).containsExactly(new double[] {0.15, 0.9, 0.4}, within(0.05));
  }

  @Test
  void chainsAndParticlesLearnTheSameDiscrepancyAndOptimisersRefuse() {
    Problem problem = discrepant(new double[] {0.4}, new SeededRandom(1, "data"), true);
    InMemoryTable particles = solve(SamplerType.SMC, problem, 1).found().table("discrepancies");
    AnalysisResult chains = solve(SamplerType.HMC, problem, 1).found();

    assertThat(chains.table("discrepancies").column("mean")[0])
        .isCloseTo(particles.column("mean")[0], within(0.015))
        .isBetween(0.25, 0.55);
    assertThat(chains.figures().get("acceptance")).isGreaterThan(0.7);
    assertThatThrownBy(() -> solve(SamplerType.LBFGSB, problem, 1))
        .hasMessageContaining("lbfgsb cannot learn a discrepancy");
  }

  /**
   * Both sides of a V meet the target. One is three times as steep, so it has a third of the mass.
   */
  @ParameterizedTest
  @EnumSource(
      value = SamplerType.class,
      names = {"LBFGSB", "GA"})
  void optimaOfEqualCostAreWeighedByTheirWidths(SamplerType method) {
    Puzzle puzzle =
        new Puzzle(
            Puzzle.cube(1),
            x -> new double[] {Math.max(0.5 - x[0], 3 * (x[0] - 0.5))},
            new double[] {0.3},
            0.01,
            true);
    Posterior posterior =
        puzzle.solve(method, 1, Map.of("starts", 40.0, "background", 100.0, "population", 4.0));

    assertThat(posterior.found().figures().get("modes")).isEqualTo(2);
    assertThat(Stream.of(posterior.points()).filter(x -> x[0] < 0.5).count() / 1e4)
        .isCloseTo(0.75, within(0.02));
    assertThat(posterior.found().cautions()).anyMatch(text -> text.contains("2 modes"));
  }

  /** With both variances equal, each optimum lies midway between the target and its background. */
  @Test
  void eachPerturbedBackgroundPullsItsOwnOptimum() {
    Puzzle puzzle = new Puzzle(Puzzle.cube(1), x -> x, new double[] {0.5}, 0.2, true);
    double[] optima =
        puzzle
            .solve(SamplerType.LBFGSB, 1, Map.of("background", 0.2, "backgrounds", 400.0))
            .found()
            .table("optimisations")
            .column("x0");

    assertThat(optima).hasSize(400);
    assertThat(Math.sqrt(StatUtils.variance(optima))).isCloseTo(0.5 / Math.sqrt(12), within(0.01));
    assertThat(StatUtils.min(optima)).isBetween(0.249, 0.26);
  }

  /** The output is flat but for a needle, which only a lead can find. */
  @ParameterizedTest
  @EnumSource(
      value = SamplerType.class,
      names = {"LBFGSB", "HMC", "SMC"})
  void samplersStartFromTheBestKnownPointOrSayThatTheyMissedIt(SamplerType method) {
    double[] needle = {0.3, 0.7, 0.2};
    Puzzle puzzle =
        new Puzzle(
            Puzzle.cube(3),
            x -> new double[] {Math.min(1, 1e5 * Math.pow(MathArrays.distance(x, needle), 2))},
            new double[] {0},
            0.1,
            true);
    PriorDomain domain =
        new PriorDomain(
            puzzle.space(), null, null, List.of(Vectors.plus(needle, 1, Vectors.filled(3, 1e-4))));
    Posterior posterior =
        solve(
            method,
            new Problem(domain, puzzle, targets(new double[1], 0.1), points -> new int[0]),
            1);

    if (method == SamplerType.SMC) {
      assertThat(posterior.found().cautions())
          .anyMatch(text -> text.contains("narrow mode may be missed"));
    } else if (method == SamplerType.LBFGSB) {
      assertThat(posterior.found().table("optimum").column("x1")[0]).isCloseTo(0.7, within(0.003));
    } else {
      assertThat(List.of(posterior.points())).anyMatch(x -> MathArrays.distance(x, needle) < 0.003);
    }
  }
}
