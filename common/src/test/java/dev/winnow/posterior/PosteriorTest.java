package dev.winnow.posterior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.base.InputException;
import dev.winnow.emulator.Ensembles;
import dev.winnow.model.AnalysisResult;
import dev.winnow.model.InMemoryTable;
import dev.winnow.model.PriorDomain;
import dev.winnow.model.WeightedSummary;
import dev.winnow.numeric.SeededRandom;
import dev.winnow.numeric.Vectors;
import dev.winnow.space.Parameter;
import dev.winnow.space.Prior;
import dev.winnow.space.Space;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.MultivariateNormalDistribution;
import org.apache.commons.math3.distribution.UniformRealDistribution;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Every method against closed forms. */
class PosteriorTest {
  private static final RealMatrix H =
      MatrixUtils.createRealMatrix(
          new double[][] {
            {1, 1, 0, 0}, {1, 0.8, 0.1, 0}, {0, 1, -1, 0.2}, {2, 2, 1, 0}, {0, 0, 1, 0.3}
          });
  private static final double[] TARGETS = {1.05, 0.98, 0.2, 2.55, 0.6};
  private static final double SD = 0.02;
  private static final double PRIOR_SD = 0.08;

  private static Puzzle linear(boolean smooth) {
    Space space =
        new Space(
            IntStream.range(0, 4)
                .mapToObj(
                    p -> new Parameter("x" + p, 0, 1, false, null, new Prior.Normal(0.5, PRIOR_SD)))
                .toList(),
            List.of());
    return new Puzzle(space, H::operate, TARGETS, SD, smooth);
  }

  private static RealMatrix covariance(RealMatrix h) {
    return MatrixUtils.inverse(
        h.transpose()
            .multiply(h)
            .scalarMultiply(1 / SD / SD)
            .add(MatrixUtils.createRealIdentityMatrix(4).scalarMultiply(1 / PRIOR_SD / PRIOR_SD)));
  }

  private static double figure(Posterior posterior, String name) {
    return posterior.found().figures().get(name);
  }

  private static double share(Posterior posterior, Predicate<double[]> where) {
    return (double) Stream.of(posterior.points()).filter(where).count() / posterior.points().length;
  }

  /** The prior's mean is six sd from each bound, so Tarantola's unbounded formulas hold. */
  @ParameterizedTest
  @CsvSource({"HMC,true", "HMC,false", "SMC,true", "LBFGSB,true", "LBFGSB,false", "GA,true"})
  void aCorrelatedLinearProblemHasItsClosedForm(SamplerType method, boolean smooth) {
    RealMatrix covariance = covariance(H);
    double[] prior = Vectors.filled(4, 0.5);
    double[] misfit = Vectors.plus(TARGETS, -1, H.operate(prior));
    double[] mean =
        Vectors.plus(prior, 1 / SD / SD, covariance.multiply(H.transpose()).operate(misfit));
    assertThat(
            covariance.getEntry(0, 1)
                / Math.sqrt(covariance.getEntry(0, 0) * covariance.getEntry(1, 1)))
        .isLessThan(-0.85);

    Puzzle puzzle = linear(smooth);
    Posterior posterior = puzzle.solve(method, 1, Map.of());
    for (int p = 0; p < 4; p++) {
      double sd = Math.sqrt(covariance.getEntry(p, p));
      assertThat(posterior.marginal(puzzle.space(), p).mean()).isCloseTo(mean[p], within(0.1 * sd));
      assertThat(posterior.marginal(puzzle.space(), p).sd()).isCloseTo(sd, within(0.1 * sd));
    }
    assertThat(posterior.found().cautions()).isEmpty();
    if (method == SamplerType.SMC) {
      RealMatrix marginal =
          H.multiply(H.transpose())
              .scalarMultiply(PRIOR_SD * PRIOR_SD)
              .add(MatrixUtils.createRealIdentityMatrix(5).scalarMultiply(SD * SD));
      double evidence =
          new MultivariateNormalDistribution(H.operate(prior), marginal.getData()).density(TARGETS);
      assertThat(figure(posterior, "log_evidence")).isCloseTo(Math.log(evidence), within(0.2));
    }
  }

  @Test
  void aStreamsCovarianceIsThatOfItsOutputsAlone() {
    InMemoryTable table =
        linear(true).solve(SamplerType.LBFGSB, 1, Map.of()).found().table("covariance");
    RealMatrix third = covariance(H.getRowMatrix(2));
    assertThat(table.rows().stream().filter(row -> row[0].equals("y2")))
        .hasSize(10)
        .allSatisfy(
            row ->
                assertThat((double) row[3])
                    .isCloseTo(
                        third.getEntry(
                            row[1].toString().charAt(1) - '0', row[2].toString().charAt(1) - '0'),
                        within(1e-8)));
  }

  /** The output has the same value at 0.2 and 0.7, and is three times as steep at the first. */
  @Test
  void twoUnequalModesGetTheirWeightsWithinTheConstraints() {
    Function<double[], double[]> folded =
        x -> new double[] {x[0] < 0.4 ? 3 * (x[0] - 0.2) : x[0] - 0.7, x[1] - x[0]};
    Puzzle puzzle = new Puzzle(Puzzle.cube(4, "x2 < x3"), folded, new double[2], 0.01, false);
    for (long seed = 1; seed <= 3; seed++) {
      Posterior posterior = puzzle.solve(SamplerType.SMC, seed, Map.of());
      assertThat(share(posterior, x -> x[0] < 0.4)).isCloseTo(0.25, within(0.05));
      assertThat(share(posterior, x -> x[2] < x[3])).isOne();
      assertThat(posterior.marginal(puzzle.space(), 2).mean()).isCloseTo(1 / 3.0, within(0.02));
      assertThat(figure(posterior, "log_evidence")).isCloseTo(Math.log(4 / 3.0), within(0.2));
    }
  }

  /** On the ridge x1 = 0.2 + 2 (x0 − ½)², x0 is uniform, and so x1 has the mean 0.2 + 2 / 12. */
  /** x0 is uniform, and x1 follows it. In the long run most draws come from jumps alone. */
  @ParameterizedTest
  @CsvSource({"4000, 0.02", "100000, 0.004"})
  void chainsJumpAlongACurvedRidge(double samples, double tolerance) {
    Puzzle puzzle =
        new Puzzle(
            Puzzle.cube(2),
            x -> new double[] {x[1] - 2 * Math.pow(x[0] - 0.5, 2)},
            new double[] {0.2},
            0.01,
            true);
    Posterior posterior = puzzle.solve(SamplerType.HMC, 1, Map.of("samples", samples));
    assertThat(figure(posterior, "jumping")).isEqualTo(4);
    assertThat(figure(posterior, "ess")).isGreaterThan(samples / 3);
    assertThat(share(posterior, x -> x[0] < 0.1)).isCloseTo(0.1, within(tolerance));
    assertThat(share(posterior, x -> x[1] - 2 * Math.pow(x[0] - 0.5, 2) > 0.21))
        .isCloseTo(0.1587, within(tolerance));
    assertThat(posterior.marginal(puzzle.space(), 1).mean())
        .isCloseTo(0.2 + 2 / 12.0, within(tolerance / 2));
  }

  @Test
  void chainsInDifferentModesAreSaidNotToHaveConverged() {
    Puzzle puzzle =
        new Puzzle(
            Puzzle.cube(1),
            x -> new double[] {Math.abs(x[0] - 0.5)},
            new double[] {0.3},
            0.005,
            true);
    Posterior posterior = puzzle.solve(SamplerType.HMC, 1, Map.of("chains", 8.0, "samples", 800.0));
    assertThat(figure(posterior, "r_hat")).isGreaterThan(1.2);
    assertThat(posterior.found().cautions())
        .anyMatch(text -> text.contains("have not converged in x0"));
  }

  /** With x0 = 0.5 ± 0.05 and x0 < 0.5, the posterior is half a normal distribution. */
  @ParameterizedTest
  @EnumSource(names = {"HMC", "SMC", "LBFGSB"})
  void aConstraintAndTheNroySpaceCutThePosteriorAlike(SamplerType method) {
    Function<double[], double[]> first = x -> new double[] {x[0]};
    double[][] sample = Ensembles.points(new Random(1), 2000, 2);
    Stream.of(sample).forEach(point -> point[0] /= 2);
    PriorDomain.Nroy nroy =
        new PriorDomain.Nroy(
            points -> IntStream.range(0, points.length).filter(i -> points[i][0] < 0.5).toArray(),
            sample,
            true);
    for (Posterior posterior :
        List.of(
            new Puzzle(Puzzle.cube(2, "x0 < 0.5"), first, new double[] {0.5}, 0.05, true)
                .solve(method, 1, Map.of()),
            new Puzzle(Puzzle.cube(2), first, new double[] {0.5}, 0.05, true)
                .solve(method, 1, Map.of(), nroy))) {
      assertThat(posterior.marginal(Puzzle.cube(2), 0).mean())
          .isCloseTo(0.5 - 0.05 * Math.sqrt(2 / Math.PI), within(0.004));
      assertThat(share(posterior, x -> x[0] < 0.5)).isOne();
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"LBFGSB", "GA"})
  void anOptimumOnABoundIsFoundAndSaid(SamplerType method) {
    Puzzle puzzle =
        new Puzzle(
            Puzzle.cube(2),
            x -> new double[] {x[0], x[0] + x[1]},
            new double[] {1.02, 1.3},
            0.02,
            false);
    AnalysisResult found = puzzle.solve(method, 1, Map.of()).found();
    assertThat(found.table("optimum").column("x1")[0]).isCloseTo(0.3, within(0.002));
    assertThat(found.cautions())
        .singleElement()
        .asString()
        .contains("on a bound, with x0 at its max");
  }

  @ParameterizedTest
  @EnumSource(names = {"LBFGSB", "GA"})
  void rosenbrocksValleyIsFollowedToItsEnd(SamplerType method) {
    Function<double[], double[]> valley =
        x -> new double[] {10 * (4 * x[1] - 2 - Math.pow(4 * x[0] - 2, 2)), 4 * x[0] - 2};
    AnalysisResult found =
        new Puzzle(Puzzle.cube(2), valley, new double[] {0, 1}, 0.02, true)
            .solve(method, 1, Map.of())
            .found();
    assertThat(Arrays.stream(found.table("optima").column("x0")))
        .allSatisfy(x -> assertThat(x).isCloseTo(0.75, within(5e-4)));
  }

  /** Thirty parameters that nothing constrains leave too little inside the cube for rejection. */
  @Test
  void aNormalPosteriorIsCutToTheRangesInManyDimensions() {
    Puzzle puzzle =
        new Puzzle(Puzzle.cube(30), x -> new double[] {x[0] + x[1]}, new double[] {1}, 0.01, true);
    Posterior posterior = puzzle.solve(SamplerType.LBFGSB, 1, Map.of("samples", 2000.0));
    assertThat(
            WeightedSummary.of(
                    Stream.of(posterior.points()).mapToDouble(x -> x[0] + x[1]).toArray())
                .sd())
        .isCloseTo(0.01, within(0.001));
    // SciPy's truncnorm(-0.5, 0.5).std()
    assertThat(posterior.marginal(puzzle.space(), 17).sd()).isCloseTo(0.2839, within(0.015));
  }

  @Test
  void rejectionDrawsFromThePriorAndStopsAtItsEffort() {
    Space space =
        new Space(
            List.of(new Parameter("x", 0, 1, false, null, new Prior.Normal(0.5, 0.1))), List.of());
    Puzzle puzzle = new Puzzle(space, x -> x, new double[] {0.8}, 0.1, false);
    Posterior posterior = puzzle.solve(SamplerType.ABC, 1, Map.of("samples", 20_000.0));
    assertThat(posterior.points()).hasNumberOfRows(20_000);
    assertThat(figure(posterior, "acceptance")).isCloseTo(0.5, within(0.01));
    assertThat(posterior.marginal(space, 0).mean())
        .isCloseTo(0.5 + 0.1 * Math.sqrt(2 / Math.PI), within(0.002));

    Posterior brief = puzzle.solve(SamplerType.ABC, 1, Map.of("effort", 100.0));
    assertThat(brief.found().cautions().get(0)).contains("accepted in 100 draws");
    assertThat(brief.points()).isEqualTo(Arrays.copyOf(posterior.points(), brief.points().length));
  }

  /** On a log scale, a normal prior is still normal in physical units. */
  @ParameterizedTest
  @EnumSource(names = {"ABC", "HMC", "SMC"})
  void withNoInformationThePosteriorIsThePrior(SamplerType method) {
    Space space =
        new Space(
            List.of(
                new Parameter("a", 1, 100, true, null, new Prior.Normal(40, 10)),
                new Parameter("b", 1, 100, true)),
            List.of());
    Posterior posterior =
        new Puzzle(space, x -> new double[1], new double[1], 1, true).solve(method, 1, Map.of());
    assertThat(posterior.marginal(space, 0).mean()).isCloseTo(40, within(0.8));
    assertThat(posterior.marginal(space, 0).sd()).isCloseTo(10, within(0.8));
    assertThat(posterior.marginal(space, 1).median()).isCloseTo(10, within(1.5));
  }

  @ParameterizedTest
  @EnumSource
  void aFailedRunHasZeroLikelihoodAndIfAllFailThatIsAnError(SamplerType method) {
    Puzzle half =
        new Puzzle(
            Puzzle.cube(2),
            x -> new double[] {x[1] < 0.3 ? Double.NaN : x[0]},
            new double[] {0.5},
            0.05,
            false);
    Posterior posterior = half.solve(method, 1, Map.of("samples", 400.0, "warmup", 100.0));
    if (method == SamplerType.LBFGSB || method == SamplerType.GA) {
      assertThat(posterior.found().table("optimum").column("x1")[0]).isGreaterThanOrEqualTo(0.3);
    } else {
      assertThat(share(posterior, x -> x[1] < 0.3)).isZero();
    }
    if (method == SamplerType.SMC) {
      assertThat(figure(posterior, "log_evidence")).isCloseTo(Math.log(0.7), within(0.1));
    }
    Puzzle none =
        new Puzzle(Puzzle.cube(2), x -> new double[] {Double.NaN}, new double[1], 1, false);
    assertThatThrownBy(() -> none.solve(method, 1, Map.of("effort", 1000.0)))
        .isInstanceOf(InputException.class)
        .hasMessageMatching("(?s).*(likelihood is zero at all|none of 1,000 draws).*");
  }

  /** Simulation-based calibration (Talts et al. 2018), with a curved model and a constraint. */
  @ParameterizedTest
  @EnumSource(names = {"HMC", "SMC"})
  @Tag("slow")
  void theTruthsRankIsUniformOverAHundredProblems(SamplerType method) {
    Space space = Puzzle.cube(3, "x0 + x1 < 1.5");
    Function<double[], double[]> curved =
        x -> new double[] {x[0] * x[0] + x[1], x[1] - x[2] * x[0], Math.sin(x[2])};
    double[][] ranks = new double[4][100];
    for (int problem = 0; problem < 100; problem++) {
      SeededRandom randoms = new SeededRandom(problem, "truth");
      double[] truth = new PriorDomain(space, null).allowed(randoms);
      double[] observed = Vectors.plus(curved.apply(truth), 0.05, randoms.normals(3));
      Posterior posterior =
          new Puzzle(space, curved, observed, 0.05, true)
              .solve(
                  method,
                  problem,
                  Map.of("chains", 1.0, "samples", 300.0, "warmup", 150.0, "particles", 300.0));
      for (int p = 0; p < 3; p++) {
        int column = p;
        ranks[p][problem] = share(posterior, x -> x[column] < truth[column]);
      }
      double miss = MathArrays.distance(curved.apply(truth), observed);
      ranks[3][problem] =
          share(posterior, x -> MathArrays.distance(curved.apply(x), observed) < miss);
    }
    for (double[] one : ranks) {
      double distance =
          new KolmogorovSmirnovTest()
              .kolmogorovSmirnovStatistic(new UniformRealDistribution(), one);
      // SciPy's kstwo.ppf(0.99, 100)
      assertThat(distance).isLessThan(0.1608);
    }
  }

  /** An AR(1) series with coefficient φ has n (1 − φ) / (1 + φ) effective draws. */
  @Test
  void theDiagnosticsKnowCorrelatedAndDriftingChains() {
    Random random = new Random(1);
    double[][] chains = new double[4][20_000];
    for (double[] chain : chains) {
      Arrays.setAll(chain, i -> random.nextGaussian() + (i == 0 ? 0 : 0.8 * chain[i - 1]));
    }
    assertThat(Convergence.of(chains).ess()).isCloseTo(80_000 / 9.0, within(800.0));
    assertThat(Convergence.of(chains).rHat()).isCloseTo(1, within(0.002));
    Arrays.setAll(chains[0], i -> chains[0][i] * 3);
    assertThat(Convergence.of(chains).rHat()).isGreaterThan(1.05);
  }
}
