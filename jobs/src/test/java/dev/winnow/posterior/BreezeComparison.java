package dev.winnow.posterior;

import breeze.linalg.DenseVector;
import breeze.optimize.DiffFunction;
import breeze.optimize.LBFGSB;
import dev.winnow.emulator.Prediction;
import dev.winnow.example.ForestFluxes;
import dev.winnow.metric.OutputId;
import dev.winnow.metric.Target;
import dev.winnow.model.Model;
import dev.winnow.model.PriorDomain;
import dev.winnow.numeric.SeededRandom;
import dev.winnow.numeric.Vectors;
import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javassist.CannotCompileException;
import javassist.ClassPool;
import javassist.CtClass;
import javassist.CtField;
import javassist.CtMethod;
import javassist.NotFoundException;
import org.apache.commons.math3.stat.StatUtils;
import scala.Tuple2;

/**
 * Counts the model runs that Winnow's projected L-BFGS and Breeze's L-BFGS-B take to come within
 * 0.1 of the least cost, for benchmarks/libraries.py. Both have the same cost, central differences
 * and starts, and what either spends after that is not counted.
 */
public final class BreezeComparison {
  private static final int STARTS = 10;
  private static final int ITERATIONS = 1000;
  private static final double NEAR = 0.1;

  private static final Class<?> DIFF_FUNCTION = diffFunction();

  private BreezeComparison() {}

  /** Java source cannot implement Scala's DiffFunction, whose two methods named apply clash. */
  private static Class<?> diffFunction() {
    try {
      ClassPool pool = ClassPool.getDefault();
      CtClass made = pool.makeClass("dev.winnow.posterior.BreezeObjective");
      made.addInterface(pool.get(DiffFunction.class.getName()));
      made.addField(CtField.make("public java.util.function.Function body;", made));
      made.addMethod(
          CtMethod.make(
              "public scala.Tuple2 calculate(Object x) { return (scala.Tuple2) body.apply(x); }",
              made));
      return made.toClass(BreezeComparison.class);
    } catch (CannotCompileException | NotFoundException e) {
      throw new IllegalStateException(e);
    }
  }

  public static void main(String[] arguments) throws ReflectiveOperationException {
    System.out.println("| Problem | Winnow: median runs (starts that arrive) | Breeze | Ratio |");
    compare("Forest, 6 parameters", 6, ForestFluxes::at);
    Random random = new Random(1);
    double[][] weights = new double[60][];
    Arrays.setAll(weights, o -> DoubleStream.generate(random::nextGaussian).limit(20).toArray());
    compare(
        "60 smooth synthetic outputs, 20 parameters",
        20,
        x -> Stream.of(weights).mapToDouble(w -> 20 * Math.sin(Vectors.dot(w, x) / 4)).toArray());
    compare(
        "Rosenbrock's valley",
        2,
        x -> new double[] {100 * (4 * x[1] - 2 - Math.pow(4 * x[0] - 2, 2)), 10 * (4 * x[0] - 2)});
  }

  /** The targets are the outputs at a random point, with noise of one error. */
  private static void compare(String name, int size, UnaryOperator<double[]> function)
      throws ReflectiveOperationException {
    SeededRandom random = new SeededRandom(1, name);
    double[] truth = Arrays.stream(random.uniforms(size)).map(u -> 0.2 + 0.6 * u).toArray();
    double[] outputs = function.apply(truth);
    double[] observed = Vectors.plus(outputs, 1, random.normals(outputs.length));
    List<Search> ours = new ArrayList<>();
    List<Search> theirs = new ArrayList<>();
    for (int start = 0; start < STARTS; start++) {
      double[] point = random.uniforms(size);
      ours.add(new Search(function, observed, size).byWinnow(point));
      theirs.add(new Search(function, observed, size).byBreeze(point));
    }
    double least =
        Stream.concat(ours.stream(), theirs.stream())
            .flatMap(one -> one.costs.stream())
            .min(Double::compare)
            .orElseThrow();
    double[] own = runs(ours, least);
    double[] other = runs(theirs, least);
    System.out.printf(
        "| %s | %.0f (%d of %d) | %.0f (%d) | %.1f |%n",
        name,
        median(own),
        own.length,
        STARTS,
        median(other),
        other.length,
        median(other) / median(own));
  }

  private static double[] runs(List<Search> searches, double least) {
    return searches.stream()
        .flatMapToInt(
            one ->
                IntStream.range(0, one.costs.size())
                    .filter(i -> one.costs.get(i) < least + NEAR)
                    .limit(1))
        .mapToDouble(index -> index + 1)
        .toArray();
  }

  private static double median(double[] values) {
    return StatUtils.percentile(values, 50);
  }

  /** One search, and the cost of each distinct point that it ran, in order. */
  private static final class Search implements Model {
    private final UnaryOperator<double[]> function;
    private final double[] observed;
    private final Cost cost;
    private final Map<DoubleBuffer, double[]> known = new HashMap<>();
    private final List<Double> costs = new ArrayList<>();

    Search(UnaryOperator<double[]> function, double[] observed, int size) {
      this.function = function;
      this.observed = observed;
      Space cube =
          new Space(
              IntStream.range(0, size).mapToObj(p -> new Parameter("x" + p, 0, 1, false)).toList(),
              List.of());
      List<Target> targets =
          Arrays.stream(observed)
              .mapToObj(value -> new Target(new OutputId("y", "", ""), value, 1))
              .toList();
      cost =
          new Cost(
              new Problem(new PriorDomain(cube, null), this, targets, points -> new int[0]),
              1,
              0.005);
    }

    @Override
    public List<Prediction> predict(double[][] points) {
      List<double[]> rows =
          Stream.of(points)
              .map(x -> known.computeIfAbsent(DoubleBuffer.wrap(x.clone()), key -> run(x)))
              .toList();
      return IntStream.range(0, observed.length)
          .mapToObj(
              o ->
                  new Prediction(
                      rows.stream().mapToDouble(row -> row[o]).toArray(),
                      new double[points.length]))
          .toList();
    }

    private double[] run(double[] point) {
      double[] outputs = function.apply(point);
      double[] misfit = Vectors.plus(outputs, -1, observed);
      double background = Arrays.stream(point).map(x -> (x - 0.5) * (x - 0.5)).sum();
      costs.add((Vectors.dot(misfit, misfit) + background) / 2);
      return outputs;
    }

    Search byWinnow(double[] start) {
      ProjectedLbfgs.from(start, cost, ITERATIONS);
      return this;
    }

    @SuppressWarnings("unchecked")
    Search byBreeze(double[] start) throws ReflectiveOperationException {
      Object objective = DIFF_FUNCTION.getConstructor().newInstance();
      Function<DenseVector<Object>, ?> calculate = this::costAt;
      DIFF_FUNCTION.getField("body").set(objective, calculate);
      DenseVector<Object> lower = vector(new double[start.length]);
      DenseVector<Object> upper = vector(Vectors.filled(start.length, 1));
      new LBFGSB(lower, upper, ITERATIONS, 8, 1e-10, 64, 64)
          .minimize((DiffFunction<DenseVector<Object>>) objective, vector(start));
      return this;
    }

    private Tuple2<Object, DenseVector<Object>> costAt(DenseVector<Object> x) {
      double[] point =
          IntStream.range(0, x.length())
              .mapToDouble(p -> Math.max(0, Math.min(1, (Double) x.apply(p))))
              .toArray();
      Cost.At at = cost.at(point);
      return new Tuple2<>(at.value(), vector(at.gradient()));
    }

    private static DenseVector<Object> vector(double[] values) {
      return new breeze.linalg.DenseVector$mcD$sp(values);
    }
  }
}
