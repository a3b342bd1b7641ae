package dev.winnow.posterior;

import dev.winnow.numeric.MultivariateNormal;
import dev.winnow.numeric.SeededRandom;
import dev.winnow.numeric.Vectors;
import dev.winnow.posterior.Density.State;
import dev.winnow.space.Parameter;
import java.util.Arrays;
import org.apache.commons.lang3.ArrayUtils;

/**
 * One Markov chain: Hamiltonian where the model has gradients, and otherwise random-walk
 * Metropolis. Its warm-up fits the step by dual averaging and the covariance in windows that
 * double. Both are then fixed, so the draws that are kept are those of an exact chain.
 */
final class Chain {
  private static final int FIRST_WINDOW = 20;

  /** A normal posterior allows steps of about 1, so one with steps below this also gets jumps. */
  private static final double SHORT_STEP = 0.3;

  /**
   * A chain of this many draws gets them anyway: its warm-up may have seen only a straight part.
   */
  private static final int LONG_RUN = 2000;

  /** The most jumps that are tried for each draw. */
  private static final int MAX_JUMPS = 32;

  /** The jumps tried between trajectories, which then take about a tenth of the time. */
  private static final int JUMPS_BETWEEN = 1024;

  /** A chain takes enough trajectories to show divergences. */
  private static final int LEAST_TRAJECTORIES = 250;

  private final Problem problem;
  private final SeededRandom randoms;
  private final boolean hamiltonian;
  private final double goal;
  private Density density;
  private State state;
  private double step = 0.1;
  private long evaluations;

  /**
   * Starts at the best of some random points and leads; a Hamiltonian one aims at this acceptance.
   */
  Chain(Problem problem, int starts, double[][] leads, double acceptance, SeededRandom randoms) {
    this.problem = problem;
    this.randoms = randoms;
    hamiltonian = !problem.model().tangents().isEmpty();
    goal = hamiltonian ? acceptance : 0.234 + 0.2 / problem.domain().size();
    double[][] points = ArrayUtils.addAll(problem.domain().starts(starts, randoms), leads);
    double[] logs = problem.logLikelihoods(points);
    Arrays.setAll(logs, i -> logs[i] + problem.domain().logDensity(points[i]));
    density =
        new Density(
            problem,
            MultivariateNormal.round(Density.logit(points[Vectors.indexOfGreatest(logs)]), 1));
    state = density.at(new double[problem.domain().size()]);
    if (state.value() == LogSums.ZERO) {
      throw Problem.nowhere(starts);
    }
  }

  Draws run(int warmup, int count) {
    int last = warmup / 8;
    tune(last);
    int left = warmup - 2 * last;
    for (int size = FIRST_WINDOW; left >= FIRST_WINDOW; size *= 2) {
      int window = left < 3 * size ? left : size;
      refit(tune(window));
      left -= window;
    }
    double[][] visited = tune(last + left);
    Draws draws = new Draws(count, problem.domain().size(), step);
    // A walk seldom crosses from one discrete value's mode to another's.
    if (problem.domain().tuned().stream().anyMatch(Parameter::discrete)
        || (hamiltonian && (step < SHORT_STEP || count >= LONG_RUN))) {
      jump(new IndependenceJumps(problem, randoms), visited, draws);
    } else {
      for (int i = 0; i < count; i++) {
        draws.stepped(advance(step));
        draws.keep(state.unit(), 0);
      }
    }
    return draws.after(evaluations);
  }

  /**
   * Where jumps are soon accepted, most draws come from them alone. Trajectories are still taken at
   * a fixed interval, to reach what the proposal misses and to leave where it is thin.
   */
  private void jump(IndependenceJumps jumps, double[][] visited, Draws draws) {
    int count = draws.count();
    double patience =
        jumps.patience(Arrays.stream(visited).map(Density::unit).toArray(double[][]::new));
    int tries = (int) Math.min(MAX_JUMPS, Math.ceil(patience));
    int interval =
        patience > MAX_JUMPS
            ? 1
            : Math.max(1, Math.min(JUMPS_BETWEEN / tries, count / LEAST_TRAJECTORIES));
    for (int first = 0; first < count; first += interval) {
      draws.stepped(advance(step));
      IndependenceJumps.Point now = jumps.at(state.unit(), state.value());
      for (int i = first; i < Math.min(count, first + interval); i++) {
        now = jumps.from(now, tries);
        draws.keep(now.unit(), tries);
      }
      State landed = density.at(density.frame().whiten(Density.logit(now.unit())));
      // Rounding may carry the point over a wall.
      state = landed.value() > LogSums.ZERO ? landed : state;
    }
  }

  /**
   * Takes some steps while it adapts their size (Hoffman and Gelman 2014), and returns the logits.
   */
  private double[][] tune(int count) {
    double[][] seen = new double[count][];
    double centre = StrictMath.log(2 * step);
    double log = StrictMath.log(step);
    double average = log;
    double shortfall = 0;
    for (int t = 1; t <= count; t++) {
      shortfall += (goal - advance(StrictMath.exp(log)).acceptance() - shortfall) / (t + 10);
      log = centre - Math.sqrt(t) / 0.1 * shortfall;
      average += (log - average) * StrictMath.pow(t, -0.75);
      seen[t - 1] = density.frame().colour(state.white());
    }
    step = StrictMath.exp(average);
    return seen;
  }

  /** The last frame, at the scale of the steps that it allowed, counts for a few points. */
  private void refit(double[][] seen) {
    int size = seen[0].length;
    double scale = Math.min(1, hamiltonian ? step : step * Math.sqrt(size) / 2.4);
    MultivariateNormal frame =
        MultivariateNormal.fit(
            seen, Vectors.filled(seen.length, 1), density.frame().widened(scale), 3 + size / 2.0);
    density = new Density(problem, frame);
    State same = density.at(frame.whiten(seen[seen.length - 1]));
    // Rounding may carry the point over a wall.
    state =
        same.value() > LogSums.ZERO
            ? same
            : new State(same.white(), state.unit(), state.value(), same.gradient(), false);
    step = hamiltonian ? 0.5 : 2.4 / Math.sqrt(size);
  }

  private Transition advance(double size) {
    Transition move = hamiltonian ? NutsStep.from(state, density, size, randoms) : walk(size);
    state = move.to();
    evaluations += move.evaluations();
    return move;
  }

  /** A random walk needs a few tries for each parameter to forget where it was. */
  private Transition walk(double size) {
    int tries = 2 * state.white().length;
    State now = state;
    double accepted = 0;
    for (int t = 0; t < tries; t++) {
      State next = density.at(Vectors.plus(now.white(), size, randoms.normals(now.white().length)));
      accepted += StrictMath.exp(Math.min(0, next.value() - now.value()));
      now = randoms.accepts(next.value() - now.value()) ? next : now;
    }
    return new Transition(now, accepted / tries, tries, false);
  }
}
