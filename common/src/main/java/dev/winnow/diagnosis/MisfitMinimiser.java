package dev.winnow.diagnosis;

import dev.winnow.space.Candidates;
import dev.winnow.space.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;

/**
 * Minimises a function of the outputs' implausibilities over the allowed space, with bounded work.
 * Each search tries the answers of those before it and some known points, and evolves from the best
 * of them.
 */
final class MisfitMinimiser {
  private static final int STARTS = 4;
  private static final int FEWEST_POINTS = 1024;
  private static final int MAX_POINTS = 40_000;
  private static final int MAX_REMEMBERED = 128;
  private static final int ELITE = 16;

  /** A descent ends when half of a generation is within this of its best. */
  private static final double SETTLED = 1e-4;

  private final Candidates candidates;
  private final Random random;
  private final List<double[]> known;
  private final List<double[]> answers = new ArrayList<>();
  private final double effort;
  private double spent;

  /** A point on the unit scale, and the objective's value there. */
  record Found(double[] point, double value) {}

  /**
   * Prepares to search.
   *
   * @param known points to start from, of which a costly search tries only the first
   * @param effort about how many predictions one search may make
   */
  MisfitMinimiser(Space space, long seed, List<double[]> known, double effort) {
    this.candidates = new Candidates(space, seed);
    this.random = new Random(seed);
    this.known = known.stream().filter(candidates::allows).toList();
    this.effort = effort;
  }

  /** Returns the work done so far, as a number of searches at full effort. */
  double spent() {
    return spent / effort;
  }

  /** Returns the point with the least ratio. */
  Found least(CombinedImplausibility combined) {
    return minimise(combined, CombinedImplausibility.Sheet::ratio, 0);
  }

  /** Returns a point that every wave keeps, or else the nearest to being kept. */
  Found plausible(CombinedImplausibility combined) {
    return minimise(combined, CombinedImplausibility.Sheet::ratio, 1);
  }

  /** Returns the best point found; it stops at the first whose value is low enough. */
  Found minimise(
      CombinedImplausibility combined,
      ToDoubleFunction<CombinedImplausibility.Sheet> objective,
      double enough) {
    int points =
        (int) Math.max(FEWEST_POINTS, Math.min(MAX_POINTS, effort / Math.max(1, combined.size())));
    List<double[]> pool = new ArrayList<>(answers);
    pool.addAll(known.subList(0, Math.min(known.size(), points / 4)));
    List<Found> tried = new ArrayList<>();
    for (int from = 0; from < pool.size(); from += EvolutionStrategy.BROOD) {
      double[][] some =
          pool.subList(from, Math.min(pool.size(), from + EvolutionStrategy.BROOD))
              .toArray(double[][]::new);
      double[] values = values(combined, objective, some);
      IntStream.range(0, some.length).forEach(i -> tried.add(new Found(some[i], values[i])));
      if (Arrays.stream(values).anyMatch(value -> value <= enough)) {
        break;
      }
    }
    tried.sort(Comparator.comparingDouble(Found::value));
    Found best = tried.get(0);
    int generations = (points - tried.size()) / EvolutionStrategy.BROOD;
    for (int start = 0; start < STARTS; start++) {
      EvolutionStrategy evolution = start(tried, start);
      boolean settled = false;
      for (; generations > 0 && !settled && best.value() > enough; generations--) {
        EvolutionStrategy.Generation next =
            evolution.advance(brood -> values(combined, objective, brood));
        best = next.best() < best.value() ? new Found(next.point(), next.best()) : best;
        settled = next.median() - next.best() < SETTLED;
      }
    }
    remember(best.point());
    return best;
  }

  /** The first descent stays among the best points; later ones start farther down, and wider. */
  private EvolutionStrategy start(List<Found> ranked, int number) {
    double[] from = ranked.get(Math.min(number * number * 2, ranked.size() - 1)).point();
    double scatter =
        ranked.stream()
                .limit(ELITE)
                .mapToDouble(other -> MathArrays.distance(from, other.point()))
                .average()
                .orElseThrow()
            / Math.sqrt(from.length);
    double step = Math.max(number == 0 ? 1e-3 : 0.05 * number, scatter / 3);
    return new EvolutionStrategy(from, step, candidates::allows, random);
  }

  /** Makes a point the first that the next search tries. */
  void remember(double[] point) {
    answers.removeIf(answer -> Arrays.equals(answer, point));
    answers.add(0, point);
    if (answers.size() > MAX_REMEMBERED) {
      answers.remove(MAX_REMEMBERED);
    }
  }

  private double[] values(
      CombinedImplausibility combined,
      ToDoubleFunction<CombinedImplausibility.Sheet> objective,
      double[][] points) {
    spent += (double) points.length * combined.size();
    return combined.at(points).stream().mapToDouble(objective).toArray();
  }
}
