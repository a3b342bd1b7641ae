package dev.winnow.match;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.covariance.CorrelatedError;
import dev.winnow.covariance.Correlation;
import dev.winnow.covariance.ErrorCovariance;
import dev.winnow.fixture.HeldOutTruths;
import dev.winnow.metric.OutputId;
import dev.winnow.metric.Target;
import dev.winnow.numeric.SeededRandom;
import dev.winnow.numeric.Vectors;
import dev.winnow.study.EmulatorSpec;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RiskTest {
  /** Returns the risk for members with these errors, each predicted with the same sd. */
  private static Risk risk(
      double[][] errors, double emulatorSd, ErrorCovariance stated, boolean joint) {
    double[] variances = stated.variances(new double[0]);
    List<Target> targets =
        IntStream.range(0, stated.size())
            .mapToObj(o -> new Target(new OutputId("y", "", "" + o), 0, Math.sqrt(variances[o])))
            .toList();
    double[][] sd =
        Stream.of(errors)
            .map(row -> Vectors.filled(row.length, emulatorSd))
            .toArray(double[][]::new);
    HeldOutRuns runs =
        new HeldOutRuns(
            IntStream.range(0, errors.length).mapToObj(String::valueOf).toList(),
            errors,
            errors,
            sd);
    return new Risk(new PerfectModel(runs, targets, stated, joint, 0, 1), 0.05);
  }

  /** Šidák's formula, by SciPy's norm.ppf. */
  @ParameterizedTest
  @CsvSource({"12,3.34", "50,3.72", "100,3.89", "500,4.26", "10000,4.89"})
  void statedErrorsAloneNeedSidaksCutoff(int outputs, double cutoff) {
    assertThat(Risk.cutoffOfStatedErrors(outputs, 0, 0.01)).isCloseTo(cutoff, within(0.005));
  }

  /** With one of two allowed to miss, both must: p² = 1%, and the cutoff is the 95% point. */
  @Test
  void anAllowanceLowersTheCutoff() {
    assertThat(Risk.cutoffOfStatedErrors(2, 1, 0.01)).isCloseTo(1.644854, within(1e-5));
  }

  @ParameterizedTest
  @ValueSource(ints = {50, 100, 500})
  void exactEmulatorsLoseTheTruthAsIndependentErrorsDo(int outputs) {
    Risk risk =
        risk(new double[15][outputs], 0, ErrorCovariance.of(Vectors.filled(outputs, 1)), false);

    assertThat(risk.at(3)).isCloseTo(1 - Math.pow(0.9973, outputs), within(0.015));
    assertThat(risk.cutoff(0.01))
        .isCloseTo(Risk.cutoffOfStatedErrors(outputs, 0, 0.01), within(0.08));
  }

  @Test
  void anErrorCommonToAllOutputsCountsOnce() {
    CorrelatedError common =
        new CorrelatedError(
            IntStream.range(0, 100).toArray(),
            Vectors.filled(100, 1),
            new Correlation.Constant(1),
            CorrelatedError.STATED);
    Risk risk =
        risk(
            new double[15][100],
            0,
            new ErrorCovariance(new double[100], List.of(common), List.of()),
            false);

    assertThat(risk.cutoff(0.05)).isCloseTo(1.96, within(0.05));
  }

  @Test
  void theCutoffIsTheConformalQuantileOrElseLiesInAFittedTail() {
    double[][] errors =
        IntStream.rangeClosed(1, 50)
            .mapToObj(m -> new double[] {m / 10.0 - 0.001})
            .toArray(double[][]::new);
    Risk risk = risk(errors, 1, ErrorCovariance.of(1e-9), false);

    // ⌈0.95 × 51⌉ = 49, and the 49th error is 4.9.
    assertThat(risk.cutoff(0.05)).isEqualTo(4.9);
    assertThat(risk.at(3)).isCloseTo(21.0 / 51, within(1e-9));
    assertThat(risk.extrapolates(0.05)).isFalse();
    assertThat(risk.extrapolates(0.005)).isTrue();
    assertThat(risk.cutoff(0.005)).isBetween(5.1, 7.0);
  }

  @Test
  void theTwoTestsOfAJointRuleShareOneRisk() {
    ErrorCovariance stated = ErrorCovariance.of(Vectors.filled(30, 1));
    Risk risk = risk(new double[40][30], 0, stated, true);
    double cutoff = risk.cutoff(0.05);
    JointTest.At joint = new JointTest(stated, risk.jointScale()).at(new double[30]);

    SeededRandom randoms = new SeededRandom(2, "new truths");
    List<double[]> draws = Stream.generate(() -> randoms.normals(30)).limit(20_000).toList();
    Predicate<double[]> alone = errors -> MathArrays.distanceInf(errors, new double[30]) > cutoff;
    Predicate<double[]> together = errors -> joint.implausibility(errors) > cutoff;
    assertThat(draws.stream().filter(alone.or(together)).count() / 2e4).isBetween(0.04, 0.058);
    assertThat(draws.stream().filter(together).count() / 2e4).isBetween(0.02, 0.035);
  }

  @Test
  void skewedOutputsKeepTheirTruthsAndATransformWinsSpaceBack() {
    HeldOutTruths plain =
        new HeldOutTruths(EmulatorSpec.Transform.NONE).addSynthetic("skewed", 6, 3);
    HeldOutTruths auto =
        new HeldOutTruths(EmulatorSpec.Transform.AUTO).addSynthetic("skewed", 6, 3);

    assertThat(plain.lost()).isLessThan(plain.mostLost());
    assertThat(auto.lost()).isLessThan(auto.mostLost());
    assertThat(auto.kept()).isLessThan(0.7 * plain.kept());
  }
}
