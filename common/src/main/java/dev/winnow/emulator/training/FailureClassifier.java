package dev.winnow.emulator.training;

import dev.winnow.emulator.Emulator;
import dev.winnow.metric.Output;
import dev.winnow.metric.OutputId;
import dev.winnow.numeric.Order;
import dev.winnow.numeric.Vectors;
import dev.winnow.study.EmulatorSpec;
import dev.winnow.study.EmulatorSpec.Kind;
import dev.winnow.study.EmulatorSpec.Selection;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;

/**
 * Predicts where a model's runs fail, by an emulator of an output that is 1 for a failed run and 0
 * for any other.
 *
 * @param chances what it predicts of each run when that is left out
 */
public record FailureClassifier(Emulator emulator, double[] chances) {
  /** With fewer failures, some parameter would often set them apart by chance. */
  public static final int FEWEST = 4;

  /** The share of the labels' variance that it must explain to be used. */
  private static final double LEAST_SKILL = 0.2;

  /** A parameter is named if it has this share of the effect of the weightiest. */
  private static final double NOTABLE = 0.2;

  /**
   * Returns whichever of several families has the least squared error on runs left out, unless none
   * has skill. The runs are given as emulators' inputs.
   */
  public static Optional<FailureClassifier> train(double[][] design, boolean[] failed, long seed) {
    double[] labels =
        IntStream.range(0, failed.length).mapToDouble(m -> failed[m] ? 1 : 0).toArray();
    double failures = Vectors.sum(labels);
    if (Math.min(failures, labels.length - failures) < FEWEST) {
      return Optional.empty();
    }
    MetricTrainer.Job job =
        new MetricTrainer.Job(
            new Output(new OutputId("failure", "", ""), labels, Double.NaN), null);
    return Stream.of(
            EmulatorSpec.plain(Kind.GP, Selection.NONE),
            EmulatorSpec.plain(Kind.GP, Selection.AIC),
            EmulatorSpec.plain(Kind.FOREST, Selection.NONE))
        .parallel()
        .map(
            spec ->
                new MetricTrainer(spec, design, MetricTrainer.usualFolds(spec, design, seed), seed))
        .flatMap(trainer -> trainer.train(List.of(job)).stream())
        .flatMap(one -> one instanceof Trained.Validated fit ? Stream.of(fit) : Stream.empty())
        .filter(fit -> fit.members().length == labels.length)
        .map(fit -> new FailureClassifier(fit.fitted(), fit.mean()))
        .filter(one -> one.skill(labels) >= LEAST_SKILL)
        .max(Comparator.comparingDouble(one -> one.skill(labels)));
  }

  /** Returns Brier's skill score. */
  private double skill(double[] labels) {
    double[] bounded = Arrays.stream(chances).map(one -> Math.max(0, Math.min(1, one))).toArray();
    return Skill.of(labels, bounded, Vectors.filled(labels.length, 1)).r2();
  }

  /** Returns the inputs that matter most, in order: those whose shuffling changes it most. */
  public List<Integer> causes(double[][] design) {
    double[] before = emulator.predict(design).mean();
    double[] effects = new double[design[0].length];
    for (int p = 0; p < effects.length; p++) {
      double[][] shuffled = Arrays.stream(design).map(double[]::clone).toArray(double[][]::new);
      for (int m = 0; m < design.length; m++) {
        shuffled[m][p] = design[(m + design.length / 2) % design.length][p];
      }
      effects[p] = MathArrays.distance(before, emulator.predict(shuffled).mean());
      effects[p] *= effects[p];
    }
    double least = NOTABLE * StatUtils.max(effects);
    return Arrays.stream(Order.by(effects.length, p -> -effects[p]))
        .filter(p -> effects[p] >= least)
        .boxed()
        .toList();
  }
}
