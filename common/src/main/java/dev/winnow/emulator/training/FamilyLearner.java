package dev.winnow.emulator.training;

import dev.winnow.emulator.AdjustedEmulator;
import dev.winnow.emulator.Fit;
import dev.winnow.emulator.FitException;
import dev.winnow.emulator.JointTrainer;
import dev.winnow.emulator.Trainer;
import dev.winnow.emulator.gp.GaussianProcessTrainer;
import dev.winnow.emulator.linear.Lasso;
import dev.winnow.emulator.linear.LinearTrainer;
import dev.winnow.emulator.network.NetworkTrainer;
import dev.winnow.metric.OutputLattice;
import dev.winnow.study.EmulatorSpec;
import dev.winnow.study.EmulatorSpec.Kind;
import dev.winnow.study.EmulatorSpec.Selection;
import dev.winnow.study.EmulatorSpec.Transform;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * Fits one family: transforms the outputs, chooses the parameters, and calls its trainer.
 *
 * @param forests grows forests, in a task or on the cluster
 */
record FamilyLearner(EmulatorSpec spec, Trainer forests, OutputLattice lattice, long seed)
    implements Learner {

  @Override
  public List<Fit> fit(TrainingData given) throws FitException {
    TrainingData runs = transformed(given);
    int[] active = active(runs);
    int[] stored = active.length == runs.x()[0].length ? new int[0] : active;
    return train(runs.parameters(active), active).stream()
        .map(fit -> adjusted(fit, stored))
        .toList();
  }

  private List<Fit> train(TrainingData runs, int[] active) throws FitException {
    if (spec.isJoint()) {
      JointTrainer joint =
          spec.kind() == Kind.NETWORK
              ? new NetworkTrainer(spec.family())
              : new GaussianProcessTrainer(spec.gp().onColumns(active));
      return joint.train(runs.x(), runs.y(), lattice, seed);
    }
    Trainer trainer =
        switch (spec.kind()) {
          case LINEAR -> new LinearTrainer(spec.family());
          case FOREST -> forests;
          default ->
              spec.realisations() > 0
                  ? new ReplicateTrainer(spec.gp().onColumns(active), spec.realisations())
                  : new GaussianProcessTrainer(spec.gp().onColumns(active));
        };
    double[] noise = runs.noise();
    return List.of(
        noise == null
            ? trainer.train(runs.x(), runs.y()[0], seed)
            : trainer.train(runs.x(), runs.y()[0], noise, seed));
  }

  /** Where the lasso keeps nothing, an output is too irregular for it to judge, and all stay. */
  private int[] active(TrainingData runs) {
    int[] allowed =
        spec.active().isEmpty()
            ? IntStream.range(0, runs.x()[0].length).toArray()
            : spec.active().stream().mapToInt(p -> p).toArray();
    if (spec.selection() == Selection.NONE) {
      return allowed;
    }
    int[] chosen =
        Lasso.select(runs.parameters(allowed).x(), runs.y()[0], spec.selection() == Selection.BIC);
    return chosen.length == 0 ? allowed : Arrays.stream(chosen).map(c -> allowed[c]).toArray();
  }

  private TrainingData transformed(TrainingData runs) throws FitException {
    if (transform() == Transform.NONE) {
      return runs;
    }
    TrainingData scaled = runs.transformed(output -> this::forward);
    if (!scaled.isFinite()) {
      throw new FitException(
          "a member's value is too low for the transform "
              + spec.transform().name().toLowerCase(Locale.ROOT));
    }
    return scaled;
  }

  /** An automatic transform has been applied before a family sees the values. */
  private Transform transform() {
    return spec.transform() == Transform.AUTO ? Transform.NONE : spec.transform();
  }

  private double forward(double value) {
    return spec.transform() == Transform.LOG ? StrictMath.log(value) : Math.sqrt(value);
  }

  private Fit adjusted(Fit fit, int[] active) {
    Transform transform = transform();
    double[] mean = fit.looMean().clone();
    double[] sd = fit.looSd().clone();
    for (int m = 0; m < mean.length && transform != Transform.NONE; m++) {
      double variance = sd[m] * sd[m];
      sd[m] = Math.sqrt(AdjustedEmulator.variance(transform, mean[m], variance));
      mean[m] = AdjustedEmulator.mean(transform, mean[m], variance);
    }
    return new Fit(AdjustedEmulator.of(fit.emulator(), active, transform, 1), mean, sd);
  }
}
