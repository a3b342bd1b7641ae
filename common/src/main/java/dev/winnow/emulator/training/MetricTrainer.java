package dev.winnow.emulator.training;

import dev.winnow.emulator.Fit;
import dev.winnow.emulator.FitException;
import dev.winnow.emulator.PointFolds;
import dev.winnow.emulator.Prediction;
import dev.winnow.emulator.Trainer;
import dev.winnow.emulator.forest.ForestTrainer;
import dev.winnow.emulator.gp.GaussianProcessTrainer;
import dev.winnow.kernel.KernelType;
import dev.winnow.metric.Output;
import dev.winnow.metric.OutputLattice;
import dev.winnow.study.EmulatorSpec;
import dev.winnow.study.EmulatorSpec.Kind;
import dev.winnow.study.EmulatorSpec.Selection;
import dev.winnow.study.GpOptions;
import dev.winnow.study.KernelSpec;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Trains and validates the outputs of one metric.
 *
 * @param design a row for each member, on the unit scale
 * @param folds how to validate; without them, by the family's own leave-one-out
 */
public record MetricTrainer(EmulatorSpec spec, double[][] design, @Nullable Folds folds, long seed)
    implements Serializable {
  /** With fewer parameters than this, {@code auto} gains nothing by dropping some. */
  private static final int MANY_PARAMETERS = 8;

  /** An output, and each member's noise if that is known. */
  public record Job(Output output, double @Nullable [] noise) implements Serializable {
    /** Returns the same for only some members. */
    public Job members(int[] kept) {
      TrainingData some =
          new TrainingData(
                  new double[output.values().length][], new double[][] {output.values()}, noise)
              .members(kept);
      return new Job(
          new Output(
              output.id(),
              some.y()[0],
              output.observed(),
              output.error(),
              output.lat(),
              output.lon()),
          some.noise());
    }
  }

  /** Returns the trainer of only some members. It validates by the family's own method. */
  public MetricTrainer members(int[] kept) {
    double[][] rows = PointFolds.rows(design, kept);
    return new MetricTrainer(spec, rows, usualFolds(spec, rows, seed), seed);
  }

  /** Returns no folds, unless a family's own leave-one-out would not repeat the lasso's choice. */
  public static @Nullable Folds usualFolds(EmulatorSpec spec, double[][] design, long seed) {
    return spec.selection() == Selection.NONE || spec.kind() == Kind.AUTO
        ? null
        : Folds.usual(design, seed);
  }

  /** Returns the smallest ensemble that any output could be trained on. */
  public static int fewestMembers(EmulatorSpec spec, int parameters) {
    boolean usesAll = spec.kind() == Kind.GP && spec.selection() == Selection.NONE;
    int used = spec.active().isEmpty() ? parameters : spec.active().size();
    return new GaussianProcessTrainer(spec.gp()).fewestMembers(usesAll ? used : 1);
  }

  /**
   * Trains outputs of one metric: together where the family does that, and otherwise one by one.
   */
  public List<Trained> train(List<Job> jobs) {
    return train(jobs, new ForestTrainer(spec.family()));
  }

  /** The same, with another way to grow forests. */
  public List<Trained> train(List<Job> jobs, Trainer forests) {
    if (!spec.isJoint()) {
      return jobs.stream().flatMap(job -> together(List.of(job), forests).stream()).toList();
    }
    // An empty cell drops a member from that output alone, so only like outputs can go together.
    Map<BitSet, List<Job>> byMembers = new LinkedHashMap<>();
    jobs.forEach(job -> byMembers.computeIfAbsent(present(job), key -> new ArrayList<>()).add(job));
    return byMembers.values().stream().flatMap(like -> together(like, forests).stream()).toList();
  }

  private static BitSet present(Job job) {
    double[] values = job.output().values();
    BitSet present = new BitSet();
    IntStream.range(0, values.length).filter(m -> !Double.isNaN(values[m])).forEach(present::set);
    return present;
  }

  private List<Trained> together(List<Job> jobs, Trainer forests) {
    List<Output> outputs = jobs.stream().map(Job::output).toList();
    int[] members = present(jobs.get(0)).stream().toArray();
    TrainingData runs =
        new TrainingData(
                design,
                outputs.stream().map(Output::values).toArray(double[][]::new),
                jobs.get(0).noise())
            .members(members);
    try {
      check(runs);
      Learner family = learner(OutputLattice.of(outputs), forests);
      Learner learner =
          spec.transform() == EmulatorSpec.Transform.AUTO ? new TransformSelection(family) : family;
      List<Fit> fits = learner.fit(runs);
      List<Prediction> held =
          folds == null ? List.of() : folds.members(members).predict(learner, runs);
      List<Trained> trained = new ArrayList<>();
      for (int o = 0; o < fits.size(); o++) {
        Fit fit = fits.get(o);
        double[] mean = held.isEmpty() ? fit.looMean() : held.get(o).mean();
        double[] sd =
            held.isEmpty()
                ? fit.looSd()
                : Arrays.stream(held.get(o).variance()).map(Math::sqrt).toArray();
        int[] tested =
            IntStream.range(0, members.length).filter(m -> !Double.isNaN(mean[m])).toArray();
        double[][] columns =
            new TrainingData(runs.x(), new double[][] {runs.y()[o], mean, sd}, null)
                .members(tested)
                .y();
        trained.add(
            new Trained.Validated(
                outputs.get(o).id(),
                fit.emulator(),
                Arrays.stream(tested).map(m -> members[m]).toArray(),
                columns[0],
                columns[1],
                columns[2],
                spec.validation().overconfident()));
      }
      return trained;
    } catch (FitException e) {
      return outputs.stream()
          .<Trained>map(output -> new Trained.Failed(output.id(), String.valueOf(e.getMessage())))
          .toList();
    }
  }

  private void check(TrainingData runs) throws FitException {
    int fewest = fewestMembers(spec, design[0].length);
    if (runs.size() < fewest) {
      throw new FitException("it has " + runs.size() + " members and needs " + fewest);
    }
    if (runs.noise() != null && !Arrays.stream(runs.noise()).allMatch(sd -> sd >= 0)) {
      throw new FitException("a member's noise is missing or negative");
    }
  }

  private Learner learner(OutputLattice lattice, Trainer forests) {
    if (spec.kind() != Kind.AUTO) {
      return new FamilyLearner(spec, forests, lattice, seed);
    }
    Selection selection = spec.selection();
    List<EmulatorSpec> entrants = new ArrayList<>(List.of(spec.as(Kind.GP, spec.gp(), selection)));
    if (spec.gp().equals(GpOptions.DEFAULT)) {
      // Rougher, and with no slopes to fit: for thresholds, and for many parameters that do little.
      KernelSpec rough = new KernelSpec.Named(KernelType.MATERN32, 0, List.of());
      entrants.add(spec.as(Kind.GP, spec.gp().with(rough, GpOptions.Mean.CONSTANT), selection));
    }
    if (selection == Selection.NONE && design[0].length >= MANY_PARAMETERS) {
      entrants.add(spec.as(Kind.GP, spec.gp(), Selection.BIC));
    }
    entrants.add(spec.as(Kind.LINEAR, spec.gp(), selection));
    entrants.add(spec.as(Kind.FOREST, spec.gp(), selection));
    return new ModelSelection(
        entrants.stream()
            .<Learner>map(entrant -> new FamilyLearner(entrant, forests, lattice, seed))
            .toList(),
        seed);
  }
}
