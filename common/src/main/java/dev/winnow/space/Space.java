package dev.winnow.space;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import dev.winnow.expression.Expression;
import dev.winnow.numeric.Seeds;
import dev.winnow.parquet.Schema;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The parameter vectors that a study considers: a box, less what its constraints forbid.
 *
 * <p>A vector of <em>values</em> has a physical value for every parameter. A <em>point</em> has a
 * coordinate on the unit scale for each one that is tuned. {@link EmulatorInputs} gives the third
 * form, which emulators take.
 *
 * @param parameters in the study's order, which is the order of every vector
 * @param constraints conditions on the parameters' physical values, by name
 */
public record Space(List<Parameter> parameters, List<Expression> constraints)
    implements Serializable, Keyed {

  public Space {
    parameters = List.copyOf(parameters);
    constraints = List.copyOf(constraints);
  }

  /** Returns the parameters that are tuned: one for each coordinate of a point. */
  public List<Parameter> tuned() {
    return parameters.stream().filter(Parameter::tuned).toList();
  }

  /** Returns the number of parameters that are tuned. */
  public int dimensions() {
    return tuned().size();
  }

  public List<String> tunedNames() {
    return tuned().stream().map(Parameter::name).toList();
  }

  /** Returns what each of the other parameters is held at or tied to, such as {@code a = 2}. */
  public List<String> held() {
    return parameters.stream()
        .filter(one -> !one.tuned())
        .map(
            one ->
                one.name() + " = " + (one.fixed() == null ? one.sameAs() : one.text(one.fixed())))
        .toList();
  }

  /** Returns the parameter with a name that the space has. */
  public Parameter parameter(String name) {
    return parameters.get(names().indexOf(name));
  }

  /**
   * Returns the space of a wave that varies only some parameters, or all if none is named. The
   * others are held at their defaults, where they have them.
   */
  public Space varying(List<String> names) {
    return new Space(
        parameters.stream()
            .map(
                one ->
                    names.isEmpty() || names.contains(one.name()) || !one.tuned()
                        ? one
                        : one.withFixed(one.defaultValue()))
            .toList(),
        constraints);
  }

  /** Returns the parameters' names. */
  public List<String> names() {
    return parameters.stream().map(Parameter::name).toList();
  }

  /** Returns the point of some values. It leaves out those of parameters that are not tuned. */
  public double[] toUnit(double[] values) {
    return IntStream.range(0, values.length)
        .filter(p -> parameters.get(p).tuned())
        .mapToDouble(p -> parameters.get(p).toUnit(values[p]))
        .toArray();
  }

  /**
   * Returns the point of a stored sample's row. A discrete value stands for an interval of the unit
   * scale, over which the rows are spread again, so that a uniform sample stays uniform.
   */
  public double[] toUnit(double[] values, long row) {
    double[] spread = values.clone();
    for (int p = 0; p < spread.length; p++) {
      Parameter one = parameters.get(p);
      if (one.discrete()) {
        double share = ((Seeds.derive(row, p) >>> 32) + 0.5) * 0x1p-32;
        double width = one.shareBetween(values[p], values[p]);
        spread[p] = one.unrounded(one.toUnit(values[p] - 0.5) + share * width);
      }
    }
    return toUnit(spread);
  }

  /** Returns the one point that stands for all those with the same values as this. */
  public double[] rounded(double[] point) {
    List<Parameter> tuned = tuned();
    return IntStream.range(0, point.length)
        .mapToDouble(d -> tuned.get(d).middle(point[d]))
        .toArray();
  }

  /** Returns the physical values of a point in the unit cube. */
  public double[] fromUnit(double[] point) {
    List<Parameter> tuned = tuned();
    return complete(d -> tuned.get(d).fromUnit(point[d]));
  }

  /** Returns the values of all the parameters, given that of each tuned one by its coordinate. */
  public double[] complete(IntToDoubleFunction tuned) {
    double[] values = new double[parameters.size()];
    int next = 0;
    for (int p = 0; p < values.length; p++) {
      Parameter one = parameters.get(p);
      values[p] =
          one.tuned()
              ? tuned.applyAsDouble(next++)
              : Objects.requireNonNullElse(one.fixed(), Double.NaN);
    }
    for (int p = 0; p < values.length; p++) {
      String other = parameters.get(p).sameAs();
      if (other != null) {
        values[p] = values[names().indexOf(other)];
      }
    }
    return values;
  }

  /** Returns the value at each of some points of the parameter with this place among all. */
  public double[] column(double[][] points, int place) {
    Parameter own = parameters.get(place);
    Parameter source = parameter(Objects.requireNonNullElse(own.sameAs(), own.name()));
    Double fixed = source.fixed();
    int d = tuned().indexOf(source);
    return Arrays.stream(points)
        .mapToDouble(point -> fixed == null ? source.fromUnit(point[d]) : fixed)
        .toArray();
  }

  /** Returns some values as a table's cells. */
  public List<Object> cells(double[] values) {
    return IntStream.range(0, values.length)
        .mapToObj(p -> parameters.get(p).cell(values[p]))
        .toList();
  }

  /** Returns the same cells by their parameters' names. */
  public Map<String, Object> named(double[] values) {
    Map<String, Object> named = new LinkedHashMap<>();
    for (int p = 0; p < values.length; p++) {
      named.put(parameters.get(p).name(), parameters.get(p).cell(values[p]));
    }
    return named;
  }

  /** Returns the values in a row's cells, which are given by name. */
  public double[] values(Function<String, @Nullable Object> cells) {
    return parameters.stream().mapToDouble(one -> one.valueOf(cells.apply(one.name()))).toArray();
  }

  /** Adds a column for each parameter. One whose name is taken gets the prefix. */
  public Schema columns(Schema before, String prefix) {
    Schema wider = before;
    for (Parameter one : parameters) {
      wider =
          wider.with(
              one.unordered() ? Schema.Kind.TEXT : Schema.Kind.NUMBER,
              before.names().contains(one.name()) ? prefix + one.name() : one.name());
    }
    return wider;
  }

  @Override
  public String fingerprintKey() {
    return new FingerprintKey(this, "Space")
        .with("parameters", parameters)
        .with("constraints", constraints)
        .text();
  }
}
