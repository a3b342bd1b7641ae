package dev.winnow.emulator.training;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.emulator.AdjustedEmulator;
import dev.winnow.emulator.AveragedEmulator;
import dev.winnow.emulator.ConstantEmulator;
import dev.winnow.emulator.Emulator;
import dev.winnow.emulator.FitException;
import dev.winnow.emulator.Prediction;
import dev.winnow.emulator.gp.GaussianProcessTrainer;
import dev.winnow.emulator.stored.Emulators;
import dev.winnow.match.Misjudgements;
import dev.winnow.metric.OutputId;
import dev.winnow.study.EmulatorSpec.Remedy;
import dev.winnow.study.EmulatorSpec.Transform;
import dev.winnow.study.Interval;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.LogNormalDistribution;
import org.junit.jupiter.api.Test;

class ValidationTest {
  /** By hand: the errors are 1, −1, 0 and 4, and the values' variance is 5. */
  @Test
  void scoresPredictions() {
    Skill skill =
        Skill.of(new double[] {1, 3, 5, 7}, new double[] {0, 4, 5, 3}, new double[] {1, 1, 0, 2});
    assertThat(skill.coverage()).isEqualTo(0.75);
    assertThat(
            new double[] {skill.r2(), skill.rmse(), skill.zMean(), skill.zSd(), skill.widening()})
        .containsExactly(
            new double[] {0.1, Math.sqrt(4.5), 0.5, Math.sqrt(1.25), 2 / 1.959964}, within(1e-6));
  }

  /** Against Commons Math's log-normal, and the non-central chi-square's moments. */
  @Test
  void transformsCarryTheVariance() {
    LogNormalDistribution exact = new LogNormalDistribution(1.5, 0.5);
    assertThat(AdjustedEmulator.mean(Transform.LOG, 1.5, 0.25))
        .isCloseTo(exact.getNumericalMean(), within(1e-12));
    assertThat(AdjustedEmulator.variance(Transform.LOG, 1.5, 0.25))
        .isCloseTo(exact.getNumericalVariance(), within(1e-12));
    double shift = 3 * 3 / 0.25;
    assertThat(AdjustedEmulator.mean(Transform.SQRT, 3, 0.25)).isEqualTo(0.25 * (1 + shift));
    assertThat(AdjustedEmulator.variance(Transform.SQRT, 3, 0.25))
        .isEqualTo(0.25 * 0.25 * 2 * (1 + 2 * shift));
  }

  private static Trained.Validated missingFourInTwentyBy(double z, Remedy remedy)
      throws FitException {
    double[][] x =
        IntStream.range(0, 20).mapToObj(m -> new double[] {m / 20.0}).toArray(double[][]::new);
    double[] y = IntStream.range(0, 20).mapToDouble(m -> m % 5 == 0 ? z : 0).toArray();
    double[] sd = new double[20];
    Arrays.fill(sd, 1);
    Emulator emulator = new GaussianProcessTrainer().train(x, y, 1).emulator();
    return new Trained.Validated(
        new OutputId("m", "", ""), emulator, new int[20], y, new double[20], sd, remedy);
  }

  @Test
  void anOverconfidentEmulatorIsWidenedOrSitsOut() throws FitException {
    double[][] point = {{0.33}};
    Trained.Validated mild = missingFourInTwentyBy(2 * 1.959964, Remedy.INFLATE);
    assertThat(mild.sitsOut()).isFalse();
    assertThat(
            Emulators.restore(mild.emulator().state()).predict(point).variance()[0]
                / mild.fitted().predict(point).variance()[0])
        .isCloseTo(4, within(1e-6));
    assertThat(missingFourInTwentyBy(12, Remedy.INFLATE).sitsOut()).isTrue();
    assertThat(missingFourInTwentyBy(3, Remedy.SKIP).sitsOut()).isTrue();
    assertThat(missingFourInTwentyBy(12, Remedy.IGNORE).inflation()).isOne();
    assertThat(missingFourInTwentyBy(1.9, Remedy.INFLATE).inflation()).isOne();
  }

  @Test
  void aBlendAveragesItsPartsAndIsStoredExactly() throws FitException {
    double[][] point = {{0.33}};
    Emulator one = missingFourInTwentyBy(4, Remedy.INFLATE).emulator();
    Prediction alone = one.predict(point);
    Prediction blend =
        Emulators.restore(new AveragedEmulator(one, new ConstantEmulator(8)).state())
            .predict(point);
    assertThat(blend.mean()).containsExactly(alone.mean()[0] / 2 + 4);
    assertThat(blend.variance()).containsExactly(alone.variance()[0] / 2);
  }

  @Test
  void foldsAreEvenAndKeepCopiesTogether() {
    double[][] design =
        IntStream.range(0, 24).mapToObj(m -> new double[] {m % 12}).toArray(double[][]::new);
    int[] folds = Folds.random(design, 4, 1).of();
    assertThat(Arrays.copyOf(folds, 12))
        .isEqualTo(Arrays.copyOfRange(folds, 12, 24))
        .containsExactlyInAnyOrder(0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3);
    assertThat(Arrays.stream(Folds.share(design, 0.25, 1).of()).filter(fold -> fold == 0))
        .hasSize(6);
  }

  @Test
  void countsTheGoodRunsThatAreRuledOut() {
    String[] runs = {"good", "wronged", "bad"};
    Misjudgements count = new Misjudgements(3);
    assertThat(
            count.add(
                runs,
                new double[] {0, 3, 4},
                new double[] {4, 4, 4},
                new double[] {1, 0, 0},
                Interval.of(0),
                1))
        .isOne();
    assertThat(new int[] {count.good(0), count.ruledOut(0), count.good(1), count.ruledOut(1)})
        .containsExactly(2, 1, 3, 0);
  }
}
