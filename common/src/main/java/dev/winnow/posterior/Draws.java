package dev.winnow.posterior;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;

/** The draws that a {@link Chain} kept, on the unit scale, and counts of its work. */
final class Draws implements Serializable {
  private static final long serialVersionUID = 1L;

  private final double[][] columns;
  private final double step;
  private final BitSet divergent = new BitSet();
  private int kept;
  private int steps;
  private double accepted;
  private long jumps;
  private long evaluations;

  Draws(int count, int parameters, double step) {
    columns = new double[parameters][count];
    this.step = step;
  }

  /** Notes a trajectory or walk that leads to the next draw. */
  void stepped(Transition move) {
    divergent.set(kept, move.divergent());
    accepted += move.acceptance();
    steps++;
  }

  /** Adds a draw, for which so many jumps were tried. */
  void keep(double[] point, int tries) {
    for (int p = 0; p < point.length; p++) {
      columns[p][kept] = point[p];
    }
    kept++;
    jumps += tries;
  }

  /** Returns these draws, having noted the evaluations of all steps, the warm-up's too. */
  Draws after(long work) {
    evaluations = work;
    return this;
  }

  int count() {
    return columns[0].length;
  }

  double[] column(int parameter) {
    return columns[parameter];
  }

  double[] point(int draw) {
    double[] point = new double[columns.length];
    Arrays.setAll(point, p -> columns[p][draw]);
    return point;
  }

  boolean isDivergent(int draw) {
    return divergent.get(draw);
  }

  double acceptance() {
    return accepted / steps;
  }

  double step() {
    return step;
  }

  int steps() {
    return steps;
  }

  long jumps() {
    return jumps;
  }

  long evaluations() {
    return evaluations;
  }
}
