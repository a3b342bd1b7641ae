package dev.winnow.stage.train;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.cli.SharedSpark;
import dev.winnow.emulator.Fit;
import dev.winnow.emulator.FitException;
import dev.winnow.emulator.Prediction;
import dev.winnow.emulator.forest.Forest;
import dev.winnow.emulator.training.Skill;
import dev.winnow.study.FamilyOptions;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.spark.mllib.linalg.Vectors;
import org.apache.spark.mllib.tree.model.RandomForestModel;
import org.junit.jupiter.api.Test;

class MllibForestTrainerTest {
  private final MllibForestTrainer trainer =
      new MllibForestTrainer(SharedSpark.context(), new FamilyOptions(1, 10, 3, 2, true, 1, 0, 1));
  private final Random random = new Random(1);

  /** The third parameter is constant. */
  private double[][] points(int count) {
    return Stream.generate(() -> new double[] {random.nextDouble(), random.nextDouble(), 0.5})
        .limit(count)
        .toArray(double[][]::new);
  }

  @Test
  void theFlatForestPredictsWhatMllibsModelDoes() {
    double[][] x = points(40);
    double[] y = Arrays.stream(x).mapToDouble(p -> p[0] * p[1]).toArray();
    RandomForestModel model = trainer.model(x, y, 1);
    double[][] fresh = points(100);
    Prediction found = Forest.of(MllibForestTrainer.trees(model)).predict(fresh);
    assertThat(found.mean())
        .containsExactly(
            Arrays.stream(fresh).mapToDouble(p -> model.predict(Vectors.dense(p))).toArray(),
            within(1e-14));
    assertThat(Arrays.stream(found.variance()).min().orElseThrow()).isGreaterThan(1e-8);
    assertThat(MllibForestTrainer.trees(trainer.model(x, y, 1)))
        .isEqualTo(MllibForestTrainer.trees(model));
  }

  @Test
  void foldsValidateEvenTinyValues() throws FitException {
    double[][] x = points(40);
    double[] y = Arrays.stream(x).mapToDouble(p -> 1e-12 * (3 * p[0] + p[1])).toArray();
    Fit fit = trainer.train(x, y, 1);
    Skill skill = Skill.of(y, fit.looMean(), fit.looSd());
    assertThat(skill.r2()).isGreaterThan(0.7);
    assertThat(skill.covered()).isGreaterThanOrEqualTo(36);
  }
}
