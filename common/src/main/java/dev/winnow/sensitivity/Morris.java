package dev.winnow.sensitivity;

import dev.winnow.model.PriorDomain;
import dev.winnow.model.WeightedSummary;
import dev.winnow.numeric.Order;
import dev.winnow.numeric.SeededRandom;
import dev.winnow.sensitivity.Experiment.Index;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Morris's (1991) elementary effects: the change in an output over the change in one parameter, as
 * a share of its prior. μ* is their mean size and σ their standard deviation, each divided by the
 * greatest μ* (Raoult et al. 2024, appendix A).
 */
record Morris(double[][] points, List<Move> moves) implements Experiment {
  private static final int LEVELS = 4;

  /** A step between two of the points, along one parameter. */
  record Move(int parameter, int from, int to, double length) implements Serializable {}

  static Morris of(PriorDomain domain, int count, SeededRandom randoms) {
    List<double[]> points = new ArrayList<>();
    List<Move> moves = new ArrayList<>();
    if (domain.isBox()) {
      IntStream.range(0, count).forEach(path -> addPath(domain, randoms, points, moves));
    } else {
      addStars(domain, domain.draw(count, randoms), randoms, points, moves);
    }
    return new Morris(points.toArray(double[][]::new), moves);
  }

  /** A path over the middles of four equally likely levels, which moves each parameter by two. */
  private static void addPath(
      PriorDomain domain, SeededRandom randoms, List<double[]> points, List<Move> moves) {
    double[] shares = new double[domain.size()];
    Arrays.setAll(shares, p -> (randoms.below(LEVELS) + 0.5) / LEVELS);
    double[] turns = randoms.uniforms(shares.length);
    points.add(domain.at(shares));
    for (int p : Order.rising(turns)) {
      double length = shares[p] < 0.5 ? 0.5 : -0.5;
      shares[p] += length;
      moves.add(new Move(p, points.size() - 1, points.size(), length));
      points.add(domain.at(shares));
    }
  }

  /**
   * A grid would leave a domain that is no box, so each step goes out from a random point of it.
   */
  private static void addStars(
      PriorDomain domain,
      double[][] centres,
      SeededRandom randoms,
      List<double[]> points,
      List<Move> moves) {
    Collections.addAll(points, centres);
    for (int p = 0; p < domain.size(); p++) {
      int parameter = p;
      WeightedSummary band =
          WeightedSummary.of(
              Arrays.stream(centres).mapToDouble(centre -> centre[parameter]).toArray());
      double width = Math.sqrt(12) * band.sd();
      double[][] ends = AxisMoves.redraw(domain, centres, p, randoms);
      for (int i = 0; i < ends.length; i++) {
        if (ends[i][p] != centres[i][p]) {
          moves.add(new Move(p, i, points.size(), (ends[i][p] - centres[i][p]) / width));
          points.add(ends[i]);
        }
      }
    }
  }

  @Override
  public List<Index> indices(double[] values) {
    int size = points[0].length;
    List<DoubleStream.Builder> effects =
        Stream.generate(DoubleStream::builder).limit(size).toList();
    moves.forEach(
        move ->
            effects
                .get(move.parameter())
                .add((values[move.to()] - values[move.from()]) / move.length()));
    double[][] found =
        effects.stream()
            .map(own -> own.build().filter(Double::isFinite).toArray())
            .toArray(double[][]::new);
    double[] sizes = new double[size];
    Arrays.setAll(sizes, p -> Arrays.stream(found[p]).map(Math::abs).average().orElse(Double.NaN));
    double greatest = Arrays.stream(sizes).filter(Double::isFinite).max().orElse(Double.NaN);
    List<Index> indices = new ArrayList<>();
    for (int p = 0; p < size; p++) {
      indices.add(new Index(p, "mu_star", sizes[p] / greatest));
      indices.add(new Index(p, "sigma", Math.sqrt(StatUtils.variance(found[p])) / greatest));
      indices.add(new Index(p, "effect", sizes[p]));
    }
    return indices;
  }
}
