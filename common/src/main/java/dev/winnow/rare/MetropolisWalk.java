package dev.winnow.rare;

import dev.winnow.match.PointScreen;
import dev.winnow.match.Screen;
import java.io.Serializable;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;

/**
 * A task in which some points take Metropolis–Hastings steps that keep them uniform within a level.
 *
 * @param round what all the tasks of a round share
 * @param fits the proposals of each point
 * @param points where they start
 * @param scores their implausibility in the round's wave
 * @param seed the task's own
 */
record MetropolisWalk(
    Round round, ProposalFit[] fits, double[][] points, double[] scores, long seed)
    implements SubsetWorkers.Task<MetropolisWalk.End> {
  /** The most further moves of an outpost, for each sweep; they add at most half to the work. */
  private static final int OUTPOST_EFFORT = 5;

  /**
   * One round of moves.
   *
   * @param wave the wave whose level it is; earlier ones hold at their cutoffs
   * @param sweeps how many moves each point tries
   */
  record Round(int wave, SubsetLevel level, Tuning tuning, int sweeps) implements Serializable {}

  record End(double[][] points, double[] scores, Tuning.Totals totals) implements Serializable {}

  @Override
  public End apply(Screen screen) {
    Chains chains = new Chains(this, screen.pointScreen());
    for (int sweep = 0; sweep < round.sweeps(); sweep++) {
      chains.sweep();
    }
    chains.stirOutposts();
    return new End(chains.at, screen.deciding(chains.at, round.wave()), chains.totals);
  }

  /** All points propose before any is tested, so that the emulators work on full blocks. */
  private static final class Chains {
    private final MetropolisWalk walk;
    private final Round round;
    private final PointScreen pointScreen;
    private final SplittableRandom random;
    private final Tuning.Totals totals;
    private final double[][] at;
    private final double[][] proposed;

    /** The same two, in the fits' straightened coordinates. */
    private final double[][] straight;

    private final double[][] aimed;
    private final ProposalFit.@Nullable Reading[] here;
    private final ProposalFit.@Nullable Reading[] there;
    private final int[] moves;

    /** Whether a point may stand on the level itself: a Gibbs draw that realises its ties. */
    private final boolean[] mayTie;

    Chains(MetropolisWalk walk, PointScreen pointScreen) {
      this.walk = walk;
      this.pointScreen = pointScreen;
      round = walk.round();
      random = new SplittableRandom(walk.seed());
      at = walk.points().clone();
      proposed = at.clone();
      straight = new double[at.length][];
      Arrays.setAll(straight, i -> walk.fits()[i].shear().straighten(walk.points()[i]));
      aimed = straight.clone();
      totals = new Tuning.Totals(at[0].length);
      here = new ProposalFit.Reading[at.length];
      there = new ProposalFit.Reading[at.length];
      moves = new int[at.length];
      mayTie = new boolean[at.length];
      SubsetLevel level = round.level();
      for (int i = 0; i < at.length; i++) {
        mayTie[i] = walk.scores()[i] == level.value() || random.nextDouble() < level.ties();
      }
    }

    void sweep() {
      for (int i : passing(IntStream.range(0, at.length).filter(this::propose).toArray())) {
        totals.accepted()[moves[i]]++;
        for (int p = 0; p < at[i].length; p++) {
          double step = proposed[i][p] - at[i][p];
          totals.travel()[moves[i]][p] += step * step;
        }
        accept(i);
      }
    }

    /**
     * Gives more moves to the points that the proposals fit poorly, or a small piece would die of
     * inbreeding while the rest mixes well. They keep to their outposts, and so stay uniform.
     */
    void stirOutposts() {
      int[] remote = IntStream.range(0, at.length).filter(i -> reading(i).outpost() >= 0).toArray();
      double effort = Math.min(OUTPOST_EFFORT, at.length / (2.0 * remote.length));
      for (int sweep = 0; sweep < effort * round.sweeps() && remote.length > 0; sweep++) {
        Arrays.stream(passing(Arrays.stream(remote).filter(this::proposeNearby).toArray()))
            .forEach(this::accept);
      }
    }

    private boolean proposeNearby(int i) {
      ProposalFit proposals = walk.fits()[i];
      int outpost = reading(i).outpost();
      double size = round.tuning().sizes()[Tuning.MOVES.indexOf(Move.STRIDE)];
      aimed[i] =
          random.nextBoolean()
              ? proposals.wander(straight[i], outpost, random)
              : Move.STRIDE.propose(straight[i], proposals, () -> reading(i), size, random);
      ProposalFit.Reading reading = proposals.read(aimed[i]);
      there[i] = reading;
      proposed[i] = proposals.shear().bend(aimed[i]);
      return reading.outpost() == outpost;
    }

    /** Returns whether the proposal passes the part of the test that needs no emulator. */
    private boolean propose(int i) {
      int kind = ProposalFit.pick(round.tuning().chances(), random);
      Move move = Tuning.MOVES.get(kind);
      ProposalFit proposals = walk.fits()[i];
      moves[i] = kind;
      totals.tried()[kind]++;
      double size = round.tuning().sizes()[kind];
      aimed[i] = move.propose(straight[i], proposals, () -> reading(i), size, random);
      there[i] = null;
      if (move.followsMixture()) {
        ProposalFit.Reading reading = proposals.read(aimed[i]);
        there[i] = reading;
        if (!(reading.logDensity() - reading(i).logDensity() <= random.nextExponential())) {
          return false;
        }
      }
      proposed[i] = proposals.shear().bend(aimed[i]);
      return true;
    }

    private ProposalFit.Reading reading(int i) {
      ProposalFit.Reading reading = here[i];
      if (reading == null) {
        reading = walk.fits()[i].read(straight[i]);
        here[i] = reading;
      }
      return reading;
    }

    /** Returns those of these points whose proposals are within the level. */
    private int[] passing(int[] open) {
      double value = round.level().value();
      double under = Math.max(0, Math.nextDown(value));
      return ArrayUtils.addAll(
          pointScreen.keep(
              proposed, Arrays.stream(open).filter(i -> mayTie[i]), round.wave(), value),
          pointScreen.keep(
              proposed, Arrays.stream(open).filter(i -> !mayTie[i]), round.wave(), under));
    }

    private void accept(int i) {
      at[i] = proposed[i];
      straight[i] = aimed[i];
      here[i] = there[i];
    }
  }
}
