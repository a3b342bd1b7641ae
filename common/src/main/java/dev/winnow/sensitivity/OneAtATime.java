package dev.winnow.sensitivity;

import dev.winnow.model.PriorDomain;
import dev.winnow.numeric.SeededRandom;
import dev.winnow.numeric.Vectors;
import dev.winnow.sensitivity.Experiment.Index;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;

/**
 * Each parameter in turn goes across its range, while the others stay at their usual values.
 *
 * @param starts where each parameter's points begin, and last where they end
 */
public record OneAtATime(double[][] points, int[] starts) implements Experiment {
  /** If the usual values lie outside the domain, the most central of its points serves instead. */
  static OneAtATime of(PriorDomain domain, int levels, SeededRandom randoms) {
    double[] base =
        domain.contains(domain.usual()) ? domain.usual() : central(domain.draw(1000, randoms));
    List<double[]> points = new ArrayList<>();
    int[] starts = new int[base.length + 1];
    for (int p = 0; p < base.length; p++) {
      double[][] line = across(domain, base, p, levels);
      Collections.addAll(points, PriorDomain.rows(line, domain.inside(line)));
      starts[p + 1] = points.size();
    }
    return new OneAtATime(points.toArray(double[][]::new), starts);
  }

  /** Returns even steps over as much of a parameter's range as lies inside. */
  private static double[][] across(PriorDomain domain, double[] base, int p, int levels) {
    double[][] fine = line(base, p, 0, 1, 2001);
    DoubleSummaryStatistics room =
        DoubleStream.concat(
                DoubleStream.of(base[p]),
                Arrays.stream(domain.inside(fine)).mapToDouble(i -> fine[i][p]))
            .summaryStatistics();
    return line(base, p, room.getMin(), room.getMax(), levels);
  }

  private static double[][] line(double[] base, int p, double from, double to, int count) {
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                AxisMoves.with(base, p, i == count - 1 ? to : from + (to - from) * i / (count - 1)))
        .toArray(double[][]::new);
  }

  private static double[] central(double[][] sample) {
    double[] mean =
        Vectors.scaled(
            Arrays.stream(sample).reduce((a, b) -> Vectors.plus(a, 1, b)).orElseThrow(),
            1.0 / sample.length);
    return Collections.min(
        List.of(sample), Comparator.comparingDouble(point -> MathArrays.distance(point, mean)));
  }

  @Override
  public List<Index> indices(double[] values) {
    double[][] curves = new double[starts.length - 1][];
    Arrays.setAll(
        curves,
        p -> Arrays.stream(values, starts[p], starts[p + 1]).filter(Double::isFinite).toArray());
    double[] ranges =
        Arrays.stream(curves)
            .mapToDouble(curve -> StatUtils.max(curve) - StatUtils.min(curve))
            .toArray();
    double greatest = StatUtils.max(ranges);
    List<Index> indices = new ArrayList<>();
    for (int p = 0; p < curves.length; p++) {
      double[] curve = curves[p];
      indices.add(new Index(p, "relative", ranges[p] / greatest));
      indices.add(new Index(p, "range", ranges[p]));
      indices.add(
          new Index(
              p, "change", curve.length == 0 ? Double.NaN : curve[curve.length - 1] - curve[0]));
    }
    return indices;
  }
}
