package dev.winnow.posterior;

import dev.winnow.numeric.SeededRandom;
import dev.winnow.numeric.Vectors;
import dev.winnow.posterior.Density.State;
import org.jspecify.annotations.Nullable;

/**
 * One step of Hamiltonian Monte Carlo, whose path doubles until it turns back (Hoffman and Gelman
 * 2014), with the next point drawn from along it in proportion to its density (Betancourt 2017).
 */
final class NutsStep {
  private static final int MAX_DOUBLINGS = 10;
  private static final double DIVERGENCE = 1000;

  private final Density density;
  private final double step;
  private final SeededRandom randoms;
  private double energy;
  private double accepted;
  private int leaps;
  private boolean divergent;

  private record Phase(State state, double[] momentum) {
    double energy() {
      return Vectors.dot(momentum, momentum) / 2 - state.value();
    }
  }

  /** A stretch of the path in order of time, the sum of its momenta, and a point drawn from it. */
  private record Span(Phase first, Phase last, double[] sum, double logWeight, State chosen) {}

  private NutsStep(Density density, double step, SeededRandom randoms) {
    this.density = density;
    this.step = step;
    this.randoms = randoms;
  }

  static Transition from(State start, Density density, double step, SeededRandom randoms) {
    NutsStep path = new NutsStep(density, step, randoms);
    State end = path.follow(start);
    // The step is reversible, so refusing an end outside the NROY space cuts the posterior to it.
    boolean inside =
        !density.problem().domain().isScreened() || density.problem().domain().contains(end.unit());
    return new Transition(
        inside ? end : start, path.accepted / path.leaps, path.leaps, path.divergent);
  }

  private State follow(State start) {
    Phase origin = new Phase(start, randoms.normals(start.white().length));
    energy = origin.energy();
    Span whole = new Span(origin, origin, origin.momentum(), 0, start);
    for (int depth = 0; depth < MAX_DOUBLINGS; depth++) {
      boolean forward = randoms.uniform() < 0.5;
      Span more = grow(forward ? whole.last() : whole.first(), forward, depth);
      if (more == null) {
        break;
      }
      State chosen =
          randoms.accepts(more.logWeight() - whole.logWeight()) ? more.chosen() : whole.chosen();
      whole = forward ? join(whole, more, chosen) : join(more, whole, chosen);
      if (whole == null) {
        return chosen;
      }
    }
    return whole.chosen();
  }

  /** Returns the next 2^depth leaps, or null if they diverge, meet a wall or turn back. */
  private @Nullable Span grow(Phase from, boolean forward, int depth) {
    if (depth == 0) {
      return leap(from, forward ? step : -step);
    }
    Span near = grow(from, forward, depth - 1);
    Span far = near == null ? null : grow(forward ? near.last() : near.first(), forward, depth - 1);
    if (near == null || far == null) {
      return null;
    }
    State chosen =
        randoms.accepts(far.logWeight() - LogSums.sum(near.logWeight(), far.logWeight()))
            ? far.chosen()
            : near.chosen();
    return forward ? join(near, far, chosen) : join(far, near, chosen);
  }

  private @Nullable Span leap(Phase from, double time) {
    double[] half = Vectors.plus(from.momentum(), time / 2, from.state().gradient());
    State state = density.at(Vectors.plus(from.state().white(), time, half));
    Phase to = new Phase(state, Vectors.plus(half, time / 2, state.gradient()));
    double gain = energy - to.energy();
    leaps++;
    if (!(gain > -DIVERGENCE)) {
      divergent = !state.walled();
      return null;
    }
    accepted += gain > 0 ? 1 : StrictMath.exp(gain);
    return new Span(to, to, to.momentum(), gain, state);
  }

  /**
   * Joins two stretches, unless the whole turns back, or either does with the other's nearest
   * point.
   */
  private static @Nullable Span join(Span early, Span late, State chosen) {
    double[] sum = Vectors.plus(early.sum(), 1, late.sum());
    boolean onward =
        onward(sum, early.first(), late.last())
            && onward(
                Vectors.plus(early.sum(), 1, late.first().momentum()), early.first(), late.first())
            && onward(
                Vectors.plus(late.sum(), 1, early.last().momentum()), early.last(), late.last());
    return onward
        ? new Span(
            early.first(),
            late.last(),
            sum,
            LogSums.sum(early.logWeight(), late.logWeight()),
            chosen)
        : null;
  }

  private static boolean onward(double[] sum, Phase first, Phase last) {
    return Vectors.dot(sum, first.momentum()) > 0 && Vectors.dot(sum, last.momentum()) > 0;
  }
}
