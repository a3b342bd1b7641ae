package dev.winnow.rare;

import dev.winnow.match.PointScreen;
import dev.winnow.numeric.MultivariateNormal;
import dev.winnow.numeric.SeededRandom;
import dev.winnow.numeric.Vectors;
import dev.winnow.space.Candidates;
import dev.winnow.space.Space;
import java.util.Arrays;
import java.util.Collections;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Samples and measures the piece of the NROY space that holds a known point. Random walks from the
 * point find its shape, and importance sampling from a normal distribution of that shape gives its
 * volume and a uniform sample.
 *
 * @param waves how many waves the screen has
 * @param cutoff that of the last
 */
public record LocalRegion(PointScreen screen, int waves, double cutoff, long seed) {
  private static final int WALKERS = 1000;
  private static final int LEAST_SWEEPS = 150;
  private static final int DRAWS = 50_000;

  /** Returns it, unless it is too thin for any draw to fall inside. */
  public Optional<Population> about(double[] point, Space space) {
    SeededRandom randoms = new SeededRandom(seed, "local region", waves);
    MultivariateNormal shape = shape(point, randoms).widened(1 + 1 / Math.sqrt(point.length));
    double[][] draws =
        Stream.generate(() -> shape.colour(randoms.normals(point.length)))
            .limit(DRAWS)
            .toArray(double[][]::new);
    int[] kept = inside(draws);
    if (kept.length < 2) {
      return Optional.empty();
    }
    double constant = point.length * StrictMath.log(2 * Math.PI) / 2;
    double[] volumes =
        Arrays.stream(kept)
            .mapToDouble(i -> StrictMath.exp(constant - shape.logDensity(draws[i])))
            .toArray();
    double total = Vectors.sum(volumes);
    if (!(total > 0)) {
      return Optional.empty();
    }
    double[] shares = Vectors.scaled(volumes, 1 / total);
    double fraction = total / DRAWS / allowedShare(space, randoms);
    double[][] points =
        Arrays.stream(randoms.resample(shares, 2 * WALKERS))
            .mapToObj(i -> draws[kept[i]])
            .toArray(double[][]::new);
    return Optional.of(
        Population.of(points, waves, fraction, fraction * Math.sqrt(Vectors.dot(shares, shares))));
  }

  private MultivariateNormal shape(double[] point, SeededRandom randoms) {
    double[][] walkers = Collections.nCopies(WALKERS, point).toArray(double[][]::new);
    MultivariateNormal shape = MultivariateNormal.round(point, 1e-3);
    double stride = 1;
    for (int sweep = 0; sweep < LEAST_SWEEPS + 10 * point.length; sweep++) {
      double[][] moved = new double[WALKERS][];
      for (int i = 0; i < WALKERS; i++) {
        double[] step = Vectors.plus(shape.colour(randoms.normals(point.length)), -1, shape.mean());
        moved[i] = Vectors.plus(walkers[i], stride, step);
      }
      int[] accepted = inside(moved);
      Arrays.stream(accepted).forEach(i -> walkers[i] = moved[i]);
      stride = Math.min(2, stride * StrictMath.exp(2 * ((double) accepted.length / WALKERS - 0.3)));
      if (accepted.length > WALKERS / 10) {
        shape =
            MultivariateNormal.fit(walkers, Vectors.filled(WALKERS, 1), shape.widened(stride), 10);
      }
    }
    return shape;
  }

  private int[] inside(double[][] points) {
    return screen.keep(points, IntStream.range(0, points.length), waves - 1, cutoff);
  }

  /** A fraction is a share of the space that the constraints allow. */
  private static double allowedShare(Space space, SeededRandom randoms) {
    Candidates candidates = new Candidates(space, 0);
    long allowed =
        Stream.generate(() -> randoms.uniforms(space.dimensions()))
            .limit(DRAWS)
            .filter(candidates::allows)
            .count();
    return (double) Math.max(1, allowed) / DRAWS;
  }
}
