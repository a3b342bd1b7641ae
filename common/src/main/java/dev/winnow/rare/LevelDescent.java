package dev.winnow.rare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;

/**
 * Takes a population through one wave, by levels of implausibility that each keep a fixed share of
 * the one before (Au and Beck, 2001).
 *
 * <p>When the levels seem to settle above the cutoff, a small scout goes on alone. The region is
 * empty only if the scout, far deeper, comes to a stop too.
 */
final class LevelDescent {
  private static final double SHARE = 0.3;

  /** The last level may keep as few as this, to save another. */
  private static final double LAST_SHARE = 0.2;

  /** So many levels leave 1e-60 of the region before. */
  static final int MAX_LEVELS = 115;

  /** Progress is measured over this many levels. */
  private static final int WINDOW = 3;

  /** A scout that still moves takes this many levels, to 1e-20, before it may give up. */
  private static final int SCOUTED = 38;

  private static final int SCOUT_SHARE = 8;
  private static final LevelPopulation.Goal ON_THE_WAY = new LevelPopulation.Goal(1, 0.2, 64);
  private static final LevelPopulation.Goal AT_THE_END = new LevelPopulation.Goal(0.5, 0.01, 128);
  private static final LevelPopulation.Goal SCOUTING = new LevelPopulation.Goal(2, 0.3, 24);

  private final SubsetWorkers workers;
  private final double cutoff;
  private final int size;
  private final SplittableRandom random;
  private final List<Double> levels = new ArrayList<>();
  private boolean undecided;

  /** What a scout found. */
  private enum Report {
    REACHED,
    STOPPED,
    UNDECIDED
  }

  LevelDescent(SubsetWorkers workers, double cutoff, int size, long seed) {
    this.workers = workers;
    this.cutoff = cutoff;
    this.size = size;
    random = new SplittableRandom(seed);
  }

  /** Returns the population at the cutoff, or nothing if none of it gets there. */
  Optional<Population> run(LevelPopulation start) {
    LevelPopulation current = start;
    Report report = null;
    while (plausible(current) < LAST_SHARE * current.scores().length) {
      if (report == null && plausible(current) == 0 && settles()) {
        report = sendScout(current);
      }
      if (levels.size() == MAX_LEVELS || (report != null && report != Report.REACHED)) {
        undecided = report != Report.STOPPED;
        return Optional.empty();
      }
      current = lower(current, ON_THE_WAY);
    }
    return Optional.of(step(current, new SubsetLevel(cutoff, 1), AT_THE_END).population());
  }

  /** Returns whether a run that found nothing had reason to think that there is something. */
  boolean isUndecided() {
    return undecided;
  }

  private Report sendScout(LevelPopulation current) {
    int few = Math.max(LevelPopulation.TASK / 2, size / SCOUT_SHARE);
    double goal = cutoff;
    long seed = random.nextLong();
    SubsetWorkers.Task<Report> task =
        screen -> new LevelDescent(SubsetWorkers.serial(screen), goal, few, seed).scout(current);
    return workers.run(List.of(task)).get(0);
  }

  private Report scout(LevelPopulation start) {
    LevelPopulation current = start;
    while (plausible(current) == 0) {
      if (levels.size() > 2 * WINDOW && slows()) {
        double windowsLeft = levels.size() < SCOUTED ? 1e9 : MAX_LEVELS / (double) WINDOW;
        if (!(windowsLeft * drop(0) > gap())) {
          return Report.STOPPED;
        }
      }
      if (levels.size() == MAX_LEVELS) {
        return Report.UNDECIDED;
      }
      current = lower(current, SCOUTING);
    }
    return Report.REACHED;
  }

  /** Returns whether the levels, continued as a geometric series, would stay above the cutoff. */
  private boolean settles() {
    return levels.size() >= 3 * WINDOW
        && slows()
        && !(drop(0) * drop(0) > gap() * (drop(1) - drop(0)));
  }

  /** Infinite levels, whose differences are NaN, count as slowing. */
  private boolean slows() {
    return !(drop(0) > drop(1));
  }

  private double drop(int windowsAgo) {
    int last = levels.size() - 1 - windowsAgo * WINDOW;
    return levels.get(last - WINDOW) - levels.get(last);
  }

  private double gap() {
    return levels.get(levels.size() - 1) - cutoff;
  }

  private LevelPopulation lower(LevelPopulation current, LevelPopulation.Goal goal) {
    SubsetLevel next = current.level().next(current.scores(), SHARE);
    levels.add(next.value());
    return step(current, next, goal);
  }

  private LevelPopulation step(
      LevelPopulation current, SubsetLevel level, LevelPopulation.Goal goal) {
    return current.select(level, size, random).mix(current.population(), goal, workers, random);
  }

  private long plausible(LevelPopulation current) {
    return Arrays.stream(current.scores()).filter(score -> score <= cutoff).count();
  }
}
