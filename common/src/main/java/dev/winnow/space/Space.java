package dev.winnow.space;

import dev.winnow.base.FingerprintKey;
import dev.winnow.base.Keyed;
import dev.winnow.expression.Expression;
import java.io.Serializable;
import java.util.List;

/**
 * The parameter vectors that a study considers: a box, less what its constraints forbid.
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

  /** Returns the number of parameters. */
  public int size() {
    return parameters.size();
  }

  /** Returns the parameters' names. */
  public List<String> names() {
    return parameters.stream().map(Parameter::name).toList();
  }

  /** Returns, for each constraint, the places of the parameters that it names. */
  public int[][] constraintArguments() {
    return constraints.stream()
        .map(one -> one.names().stream().mapToInt(names()::indexOf).toArray())
        .toArray(int[][]::new);
  }

  /** Returns a vector of physical values on the unit scale. */
  public double[] toUnit(double[] values) {
    double[] unit = new double[size()];
    for (int p = 0; p < unit.length; p++) {
      unit[p] = parameters.get(p).toUnit(values[p]);
    }
    return unit;
  }

  /** Returns the physical values of a point in the unit cube. */
  public double[] fromUnit(double[] unit) {
    double[] values = new double[size()];
    for (int p = 0; p < values.length; p++) {
      values[p] = parameters.get(p).fromUnit(unit[p]);
    }
    return values;
  }

  @Override
  public String fingerprintKey() {
    return new FingerprintKey(this, "Space")
        .with("parameters", parameters)
        .with("constraints", constraints)
        .text();
  }
}
