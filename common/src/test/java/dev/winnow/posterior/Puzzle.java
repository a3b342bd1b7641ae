package dev.winnow.posterior;

import dev.winnow.emulator.Prediction;
import dev.winnow.emulator.Slopes;
import dev.winnow.emulator.Tangent;
import dev.winnow.expression.Expression;
import dev.winnow.metric.OutputId;
import dev.winnow.metric.Target;
import dev.winnow.model.Model;
import dev.winnow.model.PriorDomain;
import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import dev.winnow.study.AnalysisScope;
import dev.winnow.study.CalibrationSettings;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;

/** A problem whose outputs are formulas on the unit scale, each with the same error. */
record Puzzle(
    Space space, Function<double[], double[]> outputs, double[] targets, double sd, boolean smooth)
    implements Model {
  static Space cube(int size, String... constraints) {
    return new Space(
        IntStream.range(0, size).mapToObj(p -> new Parameter("x" + p, 0, 1, false)).toList(),
        Stream.of(constraints).map(text -> Expression.parse(text, "test")).toList());
  }

  @Override
  public List<Prediction> predict(double[][] points) {
    List<double[]> rows = Stream.of(points).map(outputs).toList();
    return IntStream.range(0, targets.length)
        .mapToObj(
            o ->
                new Prediction(
                    rows.stream().mapToDouble(row -> row[o]).toArray(), new double[points.length]))
        .toList();
  }

  @Override
  public List<Tangent> tangents() {
    return IntStream.range(0, smooth ? targets.length : 0)
        .<Tangent>mapToObj(o -> x -> slopes(o, x))
        .toList();
  }

  private Slopes slopes(int output, double[] x) {
    double here = outputs.apply(x)[output];
    double[] gradient = new double[x.length];
    for (int p = 0; p < x.length; p++) {
      double[] moved = x.clone();
      moved[p] += 1e-7;
      gradient[p] = (outputs.apply(moved)[output] - here) / 1e-7;
    }
    return new Slopes(here, 0, gradient, new double[x.length]);
  }

  private int[] screen(double[][] points) {
    return IntStream.range(0, points.length)
        .filter(i -> MathArrays.distanceInf(outputs.apply(points[i]), targets) <= 3 * sd)
        .toArray();
  }

  Posterior solve(SamplerType method, long seed, Map<String, Double> settings) {
    return solve(method, seed, settings, null);
  }

  /** Each output is a data stream of its own. */
  Posterior solve(
      SamplerType method, long seed, Map<String, Double> settings, PriorDomain.Nroy nroy) {
    List<String> names = IntStream.range(0, targets.length).mapToObj(o -> "y" + o).toList();
    List<Target> all =
        IntStream.range(0, targets.length)
            .mapToObj(o -> new Target(new OutputId(names.get(o), "", ""), targets[o], sd))
            .toList();
    Problem problem = new Problem(new PriorDomain(space, nroy), this, all, this::screen);
    return Posterior.find(
        new CalibrationSettings(method.key(), AnalysisScope.DEFAULT, new TreeMap<>(settings)),
        () -> problem,
        names,
        seed);
  }
}
