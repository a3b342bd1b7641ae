package dev.winnow.design;

import dev.winnow.numeric.Vectors;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Chooses a few points to stand for a sample: those with the least energy distance from it, in its
 * own whitened coordinates (support points: Mak and Joseph, 2018). The sample attracts them and
 * they repel one another, so they are spread out and yet distributed as it is. Choosing the points
 * farthest apart would put nearly all on the boundary, and choosing clusters' centres none.
 *
 * <p>A piece of the region too small to earn a member by its share is then given one.
 */
final class SupportPoints {
  /** A larger design is made in parts, so that the work grows no faster than its size. */
  private static final int MAX_AT_ONCE = 500;

  /** Members are chosen among this many points, to stand for twice as many. */
  private static final int CHOICES = 2000;

  private static final int PASSES = 4;

  /** A gap is remote beyond the 90th percentile by this many times its lead over the median. */
  private static final double REMOTE = 3;

  private static final int MEMBERS_PER_REMOTE_PIECE = 10;

  private final PointColumns sample;
  private final PointColumns choices;

  /** The members, as rows of the sample. The first {@link #pinned} stand for remote pieces. */
  private final int[] members;

  private final boolean[] taken;

  /** Each choice's mean distance from the sample, and its total distance from the members. */
  private final double[] toSample;

  private final double[] toMembers;
  private int pinned;

  /** Takes a sample in random order, whose first {@code distinct} rows all differ. */
  private SupportPoints(PointColumns sample, int distinct, int[] typical, int count) {
    this.sample = sample;
    choices = sample.select(IntStream.range(0, Math.min(distinct, CHOICES)).toArray());
    members = new int[count];
    taken = new boolean[sample.size()];
    toSample = new double[choices.size()];
    toMembers = new double[choices.size()];
    for (int row : typical) {
      add(toSample, row, 1.0 / typical.length);
    }
  }

  /** Returns so many distinct rows of the sample, or all that there are. */
  static double[][] choose(double[][] rows, int count, Random random) {
    double[][] shuffled = rows.clone();
    ArrayUtils.shuffle(shuffled, random);
    Set<List<Double>> seen = new HashSet<>();
    double[][] distinct =
        Arrays.stream(shuffled)
            .filter(row -> seen.add(List.of(ArrayUtils.toObject(row))))
            .toArray(double[][]::new);
    if (distinct.length <= count) {
      return distinct;
    }
    if (count > MAX_AT_ONCE) {
      return inHalves(distinct, count, random);
    }
    // A Markov chain repeats points, and those count as often as it does.
    int typical = Math.min(rows.length, 2 * CHOICES);
    PointColumns all =
        PointColumns.of(ArrayUtils.addAll(distinct, Arrays.copyOf(shuffled, typical)));
    SupportPoints subset =
        new SupportPoints(
            all.whitened(),
            distinct.length,
            IntStream.range(distinct.length, all.size()).toArray(),
            count);
    return Arrays.stream(subset.choose(all))
        .mapToObj(row -> distinct[row])
        .toArray(double[][]::new);
  }

  private static double[][] inHalves(double[][] rows, int count, Random random) {
    PointColumns cloud = PointColumns.of(rows);
    int widest =
        Vectors.indexOfGreatest(
            Arrays.stream(cloud.columns()).mapToDouble(StatUtils::variance).toArray());
    double[][] sorted = cloud.select(cloud.order(widest)).rows();
    int half = rows.length / 2;
    double[][] chosen =
        ArrayUtils.addAll(
            choose(Arrays.copyOf(sorted, half), count / 2, random),
            choose(Arrays.copyOfRange(sorted, half, rows.length), count - count / 2, random));
    ArrayUtils.shuffle(chosen, random);
    return chosen;
  }

  private int[] choose(PointColumns unscaled) {
    for (int m = 0; m < members.length; m++) {
      place(m, best(m));
    }
    improve();
    // Whitening shortens the line between two large pieces, which can hide a third that lies on it.
    // And the member that moves to one piece may have been another's only one.
    for (int round = 0;
        round < PASSES && (pinRemotePieces(sample) || pinRemotePieces(unscaled));
        round++) {
      improve();
    }
    return members;
  }

  /** Returns the free choice that best joins this many members. */
  private int best(int others) {
    int best = -1;
    double least = Double.POSITIVE_INFINITY;
    for (int c = 0; c < toSample.length; c++) {
      double energy = toSample[c] - toMembers[c] / (others + 1);
      if (!taken[c] && energy < least) {
        best = c;
        least = energy;
      }
    }
    return best;
  }

  private void improve() {
    for (int pass = 0; pass < PASSES; pass++) {
      for (int m = pinned; m < members.length; m++) {
        lift(m);
        place(m, best(members.length - 1));
      }
    }
  }

  private boolean pinRemotePieces(PointColumns cloud) {
    double[] gaps = new double[cloud.size()];
    Arrays.fill(gaps, Double.POSITIVE_INFINITY);
    Arrays.stream(members).forEach(member -> narrow(cloud, gaps, member));
    double[] open = Arrays.stream(gaps).filter(gap -> gap > 0).toArray();
    double wide = StatUtils.percentile(open, 90);
    double remote = wide + REMOTE * (wide - StatUtils.percentile(open, 50));
    int before = pinned;
    while (pinned * MEMBERS_PER_REMOTE_PIECE < members.length - 1) {
      int farthest = Vectors.indexOfGreatest(gaps);
      if (!(gaps[farthest] > remote)) {
        break;
      }
      int middle = middle(cloud, farthest, gaps);
      lift(pinned);
      place(pinned++, middle);
      narrow(cloud, gaps, middle);
    }
    return pinned > before;
  }

  /** Returns the most central of the points that are nearer to this one than to any member. */
  private static int middle(PointColumns cloud, int row, double[] gaps) {
    double[] distances = cloud.distances(cloud.point(row));
    int[] rows = IntStream.range(0, gaps.length).filter(i -> distances[i] < gaps[i]).toArray();
    PointColumns piece = cloud.select(rows);
    double[] centre = Arrays.stream(piece.columns()).mapToDouble(StatUtils::mean).toArray();
    return rows[Vectors.indexOfGreatest(Vectors.scaled(piece.distances(centre), -1))];
  }

  private static void narrow(PointColumns cloud, double[] gaps, int row) {
    double[] distances = cloud.distances(cloud.point(row));
    Arrays.setAll(gaps, i -> Math.min(gaps[i], distances[i]));
  }

  private void place(int member, int row) {
    members[member] = row;
    taken[row] = true;
    add(toMembers, row, 1);
  }

  private void lift(int member) {
    taken[members[member]] = false;
    add(toMembers, members[member], -1);
  }

  private void add(double[] totals, int row, double weight) {
    double[] distances = choices.distances(sample.point(row));
    for (int c = 0; c < totals.length; c++) {
      totals[c] += weight * distances[c];
    }
  }
}
