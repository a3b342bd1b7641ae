package dev.winnow.rare;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;

/**
 * The points of a subset simulation at one level of implausibility.
 *
 * @param scores each point's implausibility in that wave
 */
record LevelPopulation(Population population, int wave, SubsetLevel level, double[] scores)
    implements Serializable {
  /** Points in a task. It is fixed, so that the number of cores changes nothing. */
  static final int TASK = 512;

  private static final int LEAST_SWEEPS = 3;
  private static final int LONGEST_ROUND = 32;

  /**
   * When points have moved enough.
   *
   * @param redundancy the most that may be left
   * @param copies the greatest share of points that may be exact copies
   * @param sweeps the most to spend on that
   */
  record Goal(double redundancy, double copies, int sweeps) {}

  /** Returns a sample of a lower level, of this many points, by systematic resampling. */
  LevelPopulation select(SubsetLevel lower, int size, SplittableRandom random) {
    double[] weights = lower.weights(scores, level);
    int[] alive = IntStream.range(0, weights.length).filter(i -> weights[i] > 0).toArray();
    double total = Arrays.stream(weights).sum();
    double offset = random.nextDouble();
    int[] rows = new int[size];
    int next = 0;
    double reached = weights[alive[0]];
    for (int i = 0; i < size; i++) {
      while (reached <= (i + offset) * total / size && next + 1 < alive.length) {
        reached += weights[alive[++next]];
      }
      rows[i] = alive[next];
    }
    return new LevelPopulation(
        population.copy(rows, total / weights.length),
        wave,
        lower,
        Arrays.stream(rows).mapToDouble(row -> scores[row]).toArray());
  }

  /**
   * Moves the points in rounds until they meet the goal or its sweeps are spent.
   *
   * @param before the population before selection, whose many distinct points guide the first round
   */
  LevelPopulation mix(
      Population before, Goal goal, SubsetWorkers workers, SplittableRandom random) {
    double redundancy = population.history().redundancy();
    LevelPopulation now = this;
    for (int spent = 0; spent < goal.sweeps() && !now.meets(goal); ) {
      Population.History history = now.population.history();
      // Copies are correlated as the square of each one's correlation with their original.
      double needed =
          StrictMath.log(history.redundancy() / goal.redundancy()) / 2 / history.tuning().pace();
      int sweeps =
          (int) Math.min(LONGEST_ROUND, Math.max(LEAST_SWEEPS + spent / 4, 1.1 * needed + 1));
      Tuning.Totals totals = new Tuning.Totals(population.points()[0].length);
      LevelPopulation moved =
          now.walk(spent == 0 ? before : now.population, sweeps, totals, workers, random);
      spent += sweeps;
      double left = Math.min(0.999, Math.max(0.05, correlation(moved)));
      Tuning tuning = history.tuning().after(totals, -StrictMath.log(left) / spent);
      now =
          new LevelPopulation(
              population.moved(moved.population.points(), redundancy * left * left, tuning),
              wave,
              level,
              moved.scores);
    }
    return now;
  }

  private boolean meets(Goal goal) {
    return population.history().redundancy() <= goal.redundancy()
        && population.distinct().length >= (1 - goal.copies()) * population.size();
  }

  /** A point is guided by the other half of the families: a fit to itself would bias its moves. */
  private LevelPopulation walk(
      Population model,
      int sweeps,
      Tuning.Totals totals,
      SubsetWorkers workers,
      SplittableRandom random) {
    List<ProposalFit> fits =
        List.of(new ProposalFit(model.half(1)), new ProposalFit(model.half(0)));
    Population.History history = population.history();
    MetropolisWalk.Round round = new MetropolisWalk.Round(wave, level, history.tuning(), sweeps);
    List<MetropolisWalk> walks = new ArrayList<>();
    for (int from = 0; from < scores.length; from += TASK) {
      int to = Math.min(scores.length, from + TASK);
      walks.add(
          new MetropolisWalk(
              round,
              Arrays.stream(population.families(), from, to)
                  .mapToObj(family -> fits.get(family % 2))
                  .toArray(ProposalFit[]::new),
              Arrays.copyOfRange(population.points(), from, to),
              Arrays.copyOfRange(scores, from, to),
              random.nextLong()));
    }
    List<MetropolisWalk.End> ends = workers.run(walks);
    ends.forEach(end -> totals.add(end.totals()));
    double[][] points =
        ends.stream().flatMap(end -> Arrays.stream(end.points())).toArray(double[][]::new);
    return new LevelPopulation(
        new Population(points, population.families(), history),
        wave,
        level,
        ends.stream().flatMapToDouble(end -> Arrays.stream(end.scores())).toArray());
  }

  /** Returns the greatest correlation, of the score or a parameter, across the moves. */
  private double correlation(LevelPopulation moved) {
    PearsonsCorrelation pearson = new PearsonsCorrelation();
    int parameters = population.points()[0].length;
    return IntStream.rangeClosed(0, parameters)
        .mapToDouble(
            p ->
                p == parameters
                    ? pearson.correlation(scores, moved.scores)
                    : pearson.correlation(population.column(p), moved.population.column(p)))
        .filter(Double::isFinite)
        .max()
        .orElse(1);
  }
}
