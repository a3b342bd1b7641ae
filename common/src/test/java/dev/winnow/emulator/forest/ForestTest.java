package dev.winnow.emulator.forest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.winnow.emulator.Coverage;
import dev.winnow.emulator.Emulator;
import dev.winnow.emulator.Ensembles;
import dev.winnow.emulator.FitException;
import dev.winnow.emulator.PointFolds;
import dev.winnow.emulator.Prediction;
import dev.winnow.study.FamilyOptions;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ForestTest {
  private static final ForestTrainer TRAINER = new ForestTrainer(FamilyOptions.DEFAULT);

  @Test
  void flatTreesGiveTheMeanAndVarianceOfTheirLeaves() {
    Tree deep =
        new Tree.Split(
            0, 0.5, new Tree.Leaf(1), new Tree.Split(1, 0.2, new Tree.Leaf(3), new Tree.Leaf(9)));
    Prediction found =
        Forest.of(List.of(new Tree.Leaf(5), deep))
            .predict(new double[][] {{0.5, 1}, {0.6, 0.2}, {2, 0.3}});
    assertThat(found.mean()).containsExactly(3, 4, 7);
    assertThat(found.variance()).containsExactly(4, 1, 4);
  }

  @Test
  void aStumpSplitsWhereTheWeightedMisfitIsLeast() {
    double[][] x = {{0.9, 0}, {0.1, 0.25}, {0.8, 0.5}, {0.2, 1}, {0.5, 0.6}};
    FamilyOptions stump = new FamilyOptions(1, 10, 1, 2, false, 1, 0, 1);
    TreeGrower grower = new TreeGrower(x, new double[] {0, 4, 10, 12, 99}, stump, new Random(1));
    assertThat(grower.grow(new int[] {3, 1, 1, 1, 0}))
        .isEqualTo(new Tree.Split(1, 0.375, new Tree.Leaf(1), new Tree.Leaf(11)));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.3})
  void intervalsCoverNewRuns(double noise) throws FitException {
    Random random = new Random(1);
    ToDoubleFunction<double[]> model =
        p -> (p[0] > 0.4 ? 1 : 0) + 2 * p[1] * p[1] + noise * random.nextGaussian();
    double[] covered = new double[40];
    double[] skill = new double[covered.length];
    for (int trial = 0; trial < covered.length; trial++) {
      double[][] x = Ensembles.points(random, 40, 4);
      double[][] fresh = Ensembles.points(random, 200, 4);
      double[] truth = Ensembles.run(model, fresh);
      Prediction found = TRAINER.train(x, Ensembles.run(model, x), trial).emulator().predict(fresh);
      skill[trial] = 1;
      for (int i = 0; i < truth.length; i++) {
        double sd = Math.sqrt(found.variance()[i]);
        covered[trial] += Coverage.inside(truth[i], found.mean()[i], sd) ? 1.0 / truth.length : 0;
        skill[trial] -=
            Math.pow(truth[i] - found.mean()[i], 2) / StatUtils.variance(truth) / truth.length;
      }
    }
    assertThat(StatUtils.mean(covered)).isBetween(0.94, 0.985);
    assertThat(StatUtils.mean(skill)).isGreaterThan(0.6);
  }

  @Test
  void theSeedDecidesTheForestAndItRestoresExactly() throws FitException {
    double[][] x = Ensembles.points(new Random(2), 40, 3);
    double[] y = Ensembles.run(p -> 1e9 + p[0] * p[1], x);
    Emulator forest = TRAINER.train(x, y, 7).emulator();
    assertThat(Forest.restore(TRAINER.train(x, y, 7).emulator().state()).predict(x))
        .usingRecursiveComparison()
        .isEqualTo(forest.predict(x));
    assertThat(TRAINER.train(x, y, 8).emulator().predict(x).mean())
        .isNotEqualTo(forest.predict(x).mean());
  }

  @Test
  void aCopyDoesNotValidateItsTwinAndEveryMemberIsValidated() throws FitException {
    double[][] x = Ensembles.points(new Random(3), 300, 2);
    Arrays.stream(x).forEach(row -> row[1] = 0.5);
    double[][] twice = PointFolds.rows(x, IntStream.range(0, 600).map(m -> m % 300).toArray());
    ForestTrainer few = new ForestTrainer(new FamilyOptions(1, 10, 12, 1, false, 1, 0, 1));
    double[] once = few.train(x, Ensembles.run(p -> p[0], x), 1).looMean();
    assertThat(once).containsExactly(Ensembles.run(p -> p[0], x), within(0.05));
    assertThat(few.train(twice, Ensembles.run(p -> p[0], twice), 1).looMean()).endsWith(once);
    assertThat(few.train(x, new double[300], 1).looSd()).containsOnly(0);
  }
}
