package dev.winnow.model;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.numeric.SeededRandom;
import dev.winnow.numeric.Vectors;
import dev.winnow.space.ConstraintCheck;
import dev.winnow.space.Parameter;
import dev.winnow.space.Prior;
import dev.winnow.space.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * The prior on the unit scale: the parameters' own, cut by the constraints, and optionally by the
 * NROY space and by where the model is predicted to fail. A parameter with no prior is uniform on
 * its unit scale.
 */
public final class PriorDomain {
  private static final int MAX_TRIES = 1_000_000;

  private final Space space;
  private final List<DoubleUnaryOperator> quantiles;
  private final List<Parameter> tuned;
  private final ConstraintCheck check;
  private final @Nullable Nroy nroy;
  private final @Nullable Function<double[][], int[]> viable;
  private final List<double[]> leads;

  /**
   * The NROY space.
   *
   * @param screen gives the rows of those points that lie in it
   * @param sample a uniform sample of it
   * @param binds whether the prior is cut to it; otherwise it only suggests where to start
   */
  public record Nroy(Function<double[][], int[]> screen, double[][] sample, boolean binds) {}

  public PriorDomain(Space space, @Nullable Nroy nroy) {
    this(space, nroy, null, List.of());
  }

  /**
   * Takes two things more.
   *
   * @param viable gives the rows of those points at which the model is not predicted to fail
   * @param leads the best points that are known, from which searches may start
   */
  public PriorDomain(
      Space space,
      @Nullable Nroy nroy,
      @Nullable Function<double[][], int[]> viable,
      List<double[]> leads) {
    this.viable = viable;
    this.leads = leads;
    this.space = space;
    this.nroy = nroy;
    tuned = space.tuned();
    quantiles = tuned.stream().map(PriorDomain::quantile).toList();
    check = new ConstraintCheck(space);
  }

  private static DoubleUnaryOperator quantile(Parameter parameter) {
    return parameter.prior() == null
        ? share -> share
        : parameter.quantiles().andThen(parameter::toUnit);
  }

  /** Returns this prior with further parameters, of which nothing else here knows. */
  public PriorDomain with(List<Parameter> further) {
    int own = size();
    SeededRandom randoms = new SeededRandom(0, "further parameters");
    UnaryOperator<double[]> longer =
        point -> MathArrays.concatenate(point, randoms.uniforms(further.size()));
    UnaryOperator<Function<double[][], int[]>> ofOwn =
        test -> points -> test.apply(Model.first(own, points));
    return new PriorDomain(
        new Space(
            Stream.concat(space.parameters().stream(), further.stream()).toList(),
            space.constraints()),
        nroy == null
            ? null
            : new Nroy(
                ofOwn.apply(nroy.screen()),
                Arrays.stream(nroy.sample()).map(longer).toArray(double[][]::new),
                nroy.binds()),
        viable == null ? null : ofOwn.apply(viable),
        leads.stream().map(longer).toList());
  }

  /** Returns the best points that are known inside it. */
  public double[][] leads() {
    double[][] all = leads.toArray(double[][]::new);
    return rows(all, inside(all));
  }

  public Space space() {
    return space;
  }

  /** Returns the parameter of each coordinate. */
  public List<Parameter> tuned() {
    return tuned;
  }

  public int size() {
    return tuned.size();
  }

  /** Returns whether emulators cut the prior: to the NROY space, or to where the model runs. */
  public boolean isScreened() {
    return screen() != null;
  }

  /** The NROY space lies where the model runs, so one test is enough. */
  private @Nullable Function<double[][], int[]> screen() {
    return nroy != null && nroy.binds() ? nroy.screen() : viable;
  }

  /** Returns whether the parameters are independent of each other. */
  public boolean isBox() {
    return space.constraints().isEmpty() && !isScreened();
  }

  /** Returns the value below which a share of one parameter's own prior lies. */
  public double quantile(int parameter, double share) {
    return quantiles.get(parameter).applyAsDouble(share);
  }

  /** Returns the point at these shares of the parameters' own priors. */
  public double[] at(double[] shares) {
    double[] point = new double[shares.length];
    Arrays.setAll(point, p -> quantile(p, shares[p]));
    return point;
  }

  /** Returns whether a point lies in the ranges and the priors, and satisfies the constraints. */
  public boolean allows(double[] point) {
    for (int p = 0; p < point.length; p++) {
      Prior prior = tuned.get(p).prior();
      if (!(point[p] >= 0 && point[p] <= 1)
          || (prior != null && !prior.supports(tuned.get(p).unrounded(point[p])))) {
        return false;
      }
    }
    return space.constraints().isEmpty()
        || check.holds(p -> tuned.get(p).fromUnit(point[p]), check.room());
  }

  /** Returns the rows of those points at which the prior is not zero. */
  public int[] inside(double[][] points) {
    int[] allowed = IntStream.range(0, points.length).filter(i -> allows(points[i])).toArray();
    Function<double[][], int[]> screen = screen();
    return screen == null || allowed.length == 0
        ? allowed
        : Arrays.stream(screen.apply(rows(points, allowed))).map(i -> allowed[i]).toArray();
  }

  public boolean contains(double[] point) {
    return inside(new double[][] {point}).length == 1;
  }

  /** Returns some rows of a table of points. */
  public static double[][] rows(double[][] points, int[] rows) {
    return Arrays.stream(rows).mapToObj(row -> points[row]).toArray(double[][]::new);
  }

  /** Returns the log density at a point in the cube, but for a constant, and adds its gradient. */
  public double logDensity(double[] point, double[] gradient) {
    double sum = 0;
    for (int p = 0; p < point.length; p++) {
      Parameter parameter = tuned.get(p);
      Prior prior = parameter.prior();
      if (prior != null) {
        double value = parameter.unrounded(point[p]);
        if (!prior.supports(value)) {
          return Double.NEGATIVE_INFINITY;
        }
        double growth = parameter.log() ? StrictMath.log(parameter.end() / parameter.start()) : 0;
        sum += growth * point[p] + prior.logDensity(value);
        gradient[p] += growth + prior.logSlope(value, parameter.stretch(point[p]));
      }
    }
    return sum;
  }

  public double logDensity(double[] point) {
    return logDensity(point, new double[point.length]);
  }

  /**
   * Draws from the prior. Within the NROY space the points come from its sample, and may repeat.
   */
  public double[][] draw(int count, SeededRandom randoms) {
    if (nroy != null && nroy.binds()) {
      double[] logs = Arrays.stream(nroy.sample()).mapToDouble(this::logDensity).toArray();
      double top = logs[Vectors.indexOfGreatest(logs)];
      if (top == Double.NEGATIVE_INFINITY) {
        throw new InputException(
            "parameters",
            "the priors are zero throughout the NROY space.",
            "Widen the priors, or work within the prior.");
      }
      double[] weights = Arrays.stream(logs).map(log -> StrictMath.exp(log - top)).toArray();
      return rows(nroy.sample(), randoms.resample(weights, count));
    }
    List<double[]> kept = new ArrayList<>();
    for (int tried = 0; kept.size() < count; tried += count) {
      if (tried > MAX_TRIES && kept.isEmpty()) {
        throw new InputException(
            "match.failures",
            "the model is predicted to fail wherever the priors allow.",
            "Move the priors, or set match.failures: ignore.");
      }
      double[][] points =
          Stream.generate(() -> allowed(randoms)).limit(count).toArray(double[][]::new);
      Collections.addAll(kept, viable == null ? points : rows(points, viable.apply(points)));
    }
    return kept.subList(0, count).toArray(double[][]::new);
  }

  /** Draws from the priors and constraints alone. */
  public double[] allowed(SeededRandom randoms) {
    for (int tries = 0; tries < MAX_TRIES; tries++) {
      double[] point = at(randoms.uniforms(size()));
      if (allows(point)) {
        return point;
      }
    }
    throw new InputException(
        "constraints",
        Text.format(
            "none of %,d draws from the priors satisfies %s.", MAX_TRIES, space.constraints()),
        "Loosen the constraints, or move the priors to the region that they allow.");
  }

  /** Returns points from which to search: the prior's, and as many that are not ruled out. */
  public double[][] starts(int count, SeededRandom randoms) {
    double[][] points = draw(count, randoms);
    for (int i = 0;
        nroy != null && !nroy.binds() && nroy.sample().length > 0 && i < count;
        i += 2) {
      points[i] = nroy.sample()[randoms.below(nroy.sample().length)];
    }
    return points;
  }

  /** Returns each parameter's default, or else its prior's median. It may lie outside. */
  public double[] usual() {
    double[] point = new double[size()];
    for (int p = 0; p < point.length; p++) {
      Parameter parameter = tuned.get(p);
      Double value = parameter.defaultValue();
      point[p] = value == null ? quantile(p, 0.5) : parameter.toUnit(value);
    }
    return point;
  }
}
