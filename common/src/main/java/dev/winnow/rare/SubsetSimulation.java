package dev.winnow.rare;

import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.match.Screen;
import dev.winnow.match.ScreenTally;
import dev.winnow.numeric.Seeds;
import dev.winnow.space.Candidates;
import dev.winnow.space.Space;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.LongStream;

/** Samples and measures the NROY space after some waves, however small it is. */
public final class SubsetSimulation {
  /** The fewest survivors of the screen that make a good start. */
  public static final int LEAST_START = 128;

  /** The fewest candidates that are screened for a start. */
  public static final long LEAST_PILOT = 1 << 16;

  private static final long MAX_PILOT = 1 << 21;
  private static final int PILOT_TASKS = 8;
  private static final int POINTS = 4096;

  /** More parameters than this have twice the points, or small pieces could not be fitted. */
  private static final int MANY_PARAMETERS = 12;

  /** A wave with more outputs than this has a quarter of the points. */
  private static final int MANY_OUTPUTS = 1000;

  /**
   * Beyond this relative error a few families carry the estimate, and the error is itself rough.
   */
  private static final double DOUBTFUL_ERROR = 0.3;

  /**
   * Means over the sample should be as precise as over this share of as many independent points.
   */
  private static final double DOUBTFUL_MIXING = 0.03;

  private final SubsetWorkers workers;
  private final Space space;
  private final long seed;
  private final List<Wave> waves;

  /** What the simulation must know of a wave beyond the screen's answers. */
  public record Wave(double cutoff, int outputs) {}

  /** Prepares to go through these waves, which are those of the workers' screen. */
  public SubsetSimulation(SubsetWorkers workers, Space space, long seed, List<Wave> waves) {
    this.workers = workers;
    this.space = space;
    this.seed = seed;
    this.waves = List.copyOf(waves);
  }

  /** Returns how many points it has after the last wave. */
  public int size() {
    return size(waves.size() - 1);
  }

  /** Screens about so many candidates, and starts after the last wave that keeps enough of them. */
  public Population start(long candidates) {
    long each = Math.min(MAX_PILOT, Math.max(LEAST_PILOT, candidates)) / PILOT_TASKS;
    List<SubsetWorkers.Task<ScreenTally>> tasks = new ArrayList<>();
    for (long task = 0; task < PILOT_TASKS; task++) {
      long from = task * each;
      int most = size(0);
      tasks.add(screen -> screen.run(from, from + each, most));
    }
    ScreenTally tally = workers.run(tasks).stream().reduce(ScreenTally::merge).orElseThrow();
    Candidates source = new Candidates(space, seed);
    for (int wave = waves.size() - 1; wave >= 0; wave--) {
      if (tally.kept(wave) >= LEAST_START) {
        double share = (double) tally.kept(wave) / tally.candidates();
        double sd = Math.sqrt(share * (1 - share) / tally.candidates());
        return Population.of(source.points(tally.sample(wave)), wave + 1, share, sd);
      }
    }
    return Population.of(source.points(LongStream.range(0, size(0)).toArray()), 0, 1, 0);
  }

  /** Returns the population after the last wave, or nothing if the region is empty. */
  public Optional<Population> run(Population start, Warnings warnings) {
    Population population = start;
    int passed = start.history().waves();
    if (passed > 0 && start.size() < size(passed - 1)) {
      // A wave that all have passed rules out none, and so only multiplies and spreads them.
      population = descend(population, passed - 1, warnings).orElseThrow();
    }
    for (int wave = passed; wave < waves.size(); wave++) {
      Optional<Population> next = descend(population, wave, warnings);
      if (next.isEmpty()) {
        return next;
      }
      population = next.get().passed();
    }
    warnOfDoubts(population, warnings);
    return Optional.of(population);
  }

  /** Returns at most so many distinct points, in random order, with what decides each. */
  public Screen.Sample sample(Population population, int most) {
    List<double[]> order = Arrays.asList(population.distinct());
    Collections.shuffle(order, new Random(seed(waves.size())));
    double[][] points = order.stream().limit(most).toArray(double[][]::new);
    int last = waves.size() - 1;
    return new Screen.Sample(
        points, evaluate(points, (screen, some) -> screen.describe(some, last).implausibility()));
  }

  private Optional<Population> descend(Population population, int wave, Warnings warnings) {
    double[] scores = evaluate(population.points(), (screen, some) -> screen.deciding(some, wave));
    LevelDescent descent =
        new LevelDescent(workers, waves.get(wave).cutoff(), size(wave), seed(wave));
    Optional<Population> found =
        descent.run(new LevelPopulation(population, wave, SubsetLevel.TOP, scores));
    if (descent.isUndecided()) {
      warnings.warn(
          Text.format(
              "subset simulation did not reach the cutoff of wave %d in %d levels, though it may"
                  + " be within reach. The NROY space counts as empty. Check that wave's errors"
                  + " for one that is far too small.",
              wave + 1, LevelDescent.MAX_LEVELS));
    }
    return found;
  }

  private void warnOfDoubts(Population population, Warnings warnings) {
    double error = population.sd() / population.fraction();
    if (error > DOUBTFUL_ERROR) {
      warnings.warn(
          Text.format(
              "the NROY fraction after wave %d is rough: the replicates of subset simulation"
                  + " disagree, for an error of %.0f%% or more. Compare it with another seed's.",
              waves.size(), 100 * error));
    }
    double worth = Math.min(population.effectiveSize(), population.distinct().length);
    if (worth < DOUBTFUL_MIXING * population.size()) {
      warnings.warn(
          Text.format(
              "the NROY space after wave %d is too thin or broken to move about in freely: its"
                  + " sample is worth about %.0f independent points, and its ranges may be too"
                  + " narrow. Compare them with another seed's.",
              waves.size(), worth));
    }
  }

  private interface Evaluation extends BiFunction<Screen, double[][], double[]>, Serializable {}

  private double[] evaluate(double[][] points, Evaluation evaluation) {
    List<SubsetWorkers.Task<double[]>> tasks = new ArrayList<>();
    for (int from = 0; from < points.length; from += LevelPopulation.TASK) {
      double[][] some =
          Arrays.copyOfRange(points, from, Math.min(points.length, from + LevelPopulation.TASK));
      tasks.add(screen -> evaluation.apply(screen, some));
    }
    return workers.run(tasks).stream().flatMapToDouble(Arrays::stream).toArray();
  }

  private int size(int wave) {
    boolean many = waves.stream().limit(wave + 1).anyMatch(w -> w.outputs() > MANY_OUTPUTS);
    return POINTS * (space.dimensions() > MANY_PARAMETERS ? 2 : 1) / (many ? 4 : 1);
  }

  /** Each wave has its own stream, so that it does not matter where a run is taken up again. */
  private long seed(int wave) {
    return Seeds.derive(~seed, wave);
  }
}
