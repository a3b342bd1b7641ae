package dev.winnow.rare;

import dev.winnow.numeric.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * How often each kind of Metropolis–Hastings move is tried, and its step size. It changes only
 * between rounds, from the totals of the whole population.
 *
 * @param chances how often each kind of {@link Move} is tried
 * @param sizes the typical size of each one's steps
 * @param pace by how much a sweep lowers the logarithm of the correlation with the start
 */
public record Tuning(double[] chances, double[] sizes, double pace) implements Serializable {
  static final List<Move> MOVES = List.of(Move.values());

  /** Accepted moves cost the most, as they meet every output; so steps are on the long side. */
  private static final double ACCEPTANCE = 0.2;

  private static final double LEAST_CHANCE = 0.08;

  /** What a refused move costs, beside an accepted one. */
  private static final double REFUSAL = 0.3;

  /** For each kind of move: those tried and accepted, and their squared steps by parameter. */
  record Totals(double[] tried, double[] accepted, double[][] travel) implements Serializable {
    Totals(int parameters) {
      this(
          new double[MOVES.size()], new double[MOVES.size()], new double[MOVES.size()][parameters]);
    }

    void add(Totals other) {
      Arrays.setAll(tried, m -> tried[m] + other.tried[m]);
      Arrays.setAll(accepted, m -> accepted[m] + other.accepted[m]);
      Arrays.setAll(travel, m -> Vectors.plus(travel[m], 1, other.travel[m]));
    }

    /** Returns a move's shares of the travel, summed over parameters, so that slow ones count. */
    double credit(int move) {
      double credit = 0;
      for (int p = 0; p < travel[move].length; p++) {
        double all = Double.MIN_NORMAL;
        for (double[] steps : travel) {
          all += steps[p];
        }
        credit += travel[move][p] / all;
      }
      return credit;
    }
  }

  static Tuning first() {
    return new Tuning(new double[] {0.4, 0.3, 0.2, 0.1}, new double[] {1, 0.5, 0.2, 1}, 0.25);
  }

  /** Favours the moves that went farthest for their cost, and resizes their steps. */
  Tuning after(Totals totals, double measuredPace) {
    double[] worth = new double[MOVES.size()];
    double[] resized = sizes.clone();
    for (int m = 0; m < worth.length; m++) {
      double tried = totals.tried()[m] + 1;
      double gain = totals.credit(m) / (totals.accepted()[m] + REFUSAL * tried);
      worth[m] = chances[m] * gain + Double.MIN_NORMAL;
      if (MOVES.get(m).isSized()) {
        double ratio = totals.accepted()[m] / tried / ACCEPTANCE;
        resized[m] = Math.min(2, Math.max(1e-12, sizes[m] * Math.sqrt(Math.max(0.05, ratio))));
      }
    }
    double sum = Arrays.stream(worth).sum();
    double free = 1 - LEAST_CHANCE * worth.length;
    Arrays.setAll(worth, m -> LEAST_CHANCE + free * (worth[m] / sum));
    return new Tuning(worth, resized, measuredPace);
  }
}
