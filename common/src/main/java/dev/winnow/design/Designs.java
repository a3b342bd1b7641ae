package dev.winnow.design;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.numeric.Seeds;
import dev.winnow.space.Candidates;
import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import dev.winnow.study.Loop;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;

/** Designs, as a row of physical values for each member. Each depends on its arguments alone. */
public final class Designs {
  /** So many allowed points show each parameter's distribution to within about 1%. */
  private static final int POOL = 10_000;

  private static final int SPARE_DRAWS = 1_000_000;

  private Designs() {}

  /**
   * Fills a whole space, evenly in each parameter's prior or else on its scale.
   *
   * @param place where the constraints are written, in case almost nothing satisfies them
   */
  public static double[][] ofSpace(
      Space space, Loop.Method method, int members, long seed, String place) {
    Candidates.check(space, seed, place);
    PriorQuantiles shares = new PriorQuantiles(space, place);
    Random random = random(seed, 0);
    double[][] points =
        switch (method) {
          case MAXIMIN -> hypercube(space, shares, members, random).rows();
          case SOBOL -> shares.firstAllowed(sobol(space, random), members, members, 0);
        };
    return Arrays.stream(points).map(shares::physical).toArray(double[][]::new);
  }

  /**
   * Chooses distinct points from a uniform sample of a region; all of them, if there are too few.
   *
   * @param sample a row on the unit scale for each point
   * @param run the physical values of earlier members, which are not proposed again
   * @param wave the wave that left the region
   */
  public static double[][] ofSample(
      Space space, double[][] sample, List<double[]> run, int members, long seed, int wave) {
    Set<List<Long>> known =
        run.stream()
            .map(values -> key(space, values))
            .collect(Collectors.toCollection(HashSet::new));
    // Where every parameter is discrete, many points of the sample are the same run.
    boolean repeats = space.tuned().stream().allMatch(Parameter::discrete);
    List<double[]> fresh = new ArrayList<>();
    for (double[] point : sample) {
      List<Long> key = key(space, space.fromUnit(point));
      if (repeats ? known.add(key) : !known.contains(key)) {
        fresh.add(point);
      }
    }
    return Arrays.stream(
            SupportPoints.choose(fresh.toArray(double[][]::new), members, random(seed, wave)))
        .map(space::fromUnit)
        .toArray(double[][]::new);
  }

  /** A design may come back in fifteen digits, or from another scale. */
  private static List<Long> key(Space space, double[] values) {
    return IntStream.range(0, values.length)
        .filter(p -> space.parameters().get(p).emulated())
        .mapToObj(p -> Math.round(space.parameters().get(p).toUnit(values[p]) * 0x1p36))
        .toList();
  }

  /** Random's first draws are alike for seeds that are close, so the seed is mixed first. */
  private static Random random(long seed, int wave) {
    return new Random(Seeds.nth(seed, wave));
  }

  private static Sobol sobol(Space space, Random random) {
    if (space.dimensions() > Sobol.MAX_DIMENSIONS) {
      throw new InputException(
          "design.method",
          Text.format("Sobol points have at most %,d parameters.", Sobol.MAX_DIMENSIONS),
          "Use maximin.");
    }
    return new Sobol(space.dimensions(), random);
  }

  private static PointColumns hypercube(
      Space space, PriorQuantiles shares, int members, Random random) {
    double[] centres = IntStream.range(0, members).mapToDouble(i -> (i + 0.5) / members).toArray();
    if (space.constraints().isEmpty()) {
      PointColumns cloud = new PointColumns(new double[space.dimensions()][]);
      for (int p = 0; p < space.dimensions(); p++) {
        cloud.columns()[p] = centres.clone();
        ArrayUtils.shuffle(cloud.columns()[p], random);
      }
      Maximin.spread(cloud, point -> true, random);
      return cloud;
    }
    double[][] pool =
        shares.firstAllowed(
            () -> random.doubles(space.dimensions()).toArray(),
            members,
            Math.max(members, POOL),
            SPARE_DRAWS);
    PointColumns cloud = PointColumns.of(SupportPoints.choose(pool, members, random));
    double[][] levels = PointColumns.of(pool).columns();
    for (int p = 0; p < levels.length; p++) {
      double[] sorted = Arrays.stream(levels[p]).sorted().toArray();
      levels[p] =
          shares.isConstrained(p)
              ? Arrays.stream(centres).map(share -> sorted[(int) (share * sorted.length)]).toArray()
              : centres;
    }
    stratify(cloud, levels, shares);
    Maximin.spread(cloud, shares::allows, random);
    stratify(cloud, levels, shares);
    return cloud;
  }

  /** Moves the k-th least value of each column to its k-th level, wherever that is allowed. */
  private static void stratify(PointColumns cloud, double[][] levels, PriorQuantiles shares) {
    for (int p = 0; p < levels.length; p++) {
      int[] order = cloud.order(p);
      for (int rank = 0; rank < order.length; rank++) {
        double[] point = cloud.point(order[rank]);
        point[p] = levels[p][rank];
        if (shares.allows(point)) {
          cloud.columns()[p][order[rank]] = point[p];
        }
      }
    }
  }
}
