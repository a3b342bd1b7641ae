package dev.winnow.space;

import dev.winnow.expression.Expression;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Tests a space's constraints, given the values of its tuned parameters. It is immutable. */
public final class ConstraintCheck {
  private final List<Expression> constraints;
  private final Argument[][] arguments;

  /**
   * What a name in a constraint stands for.
   *
   * @param coordinate that of the parameter, or of the one that it equals; -1 if that is fixed
   * @param numbers each choice's number, or none
   */
  private record Argument(int coordinate, double fixed, double[] numbers) {
    static Argument of(Space space, String name) {
      Parameter own =
          space.parameter(Objects.requireNonNullElse(space.parameter(name).sameAs(), name));
      return new Argument(
          space.tunedNames().indexOf(own.name()),
          Objects.requireNonNullElse(own.fixed(), Double.NaN),
          IntStream.range(0, own.choices().size()).mapToDouble(own::number).toArray());
    }

    double number(IntToDoubleFunction values) {
      double value = coordinate < 0 ? fixed : values.applyAsDouble(coordinate);
      return numbers.length == 0 ? value : numbers[(int) value];
    }
  }

  public ConstraintCheck(Space space) {
    constraints = space.constraints();
    arguments =
        constraints.stream()
            .map(
                one ->
                    one.names().stream()
                        .map(name -> Argument.of(space, name))
                        .toArray(Argument[]::new))
            .toArray(Argument[][]::new);
  }

  /** Returns whether a constraint bears on a coordinate. */
  public boolean involves(int coordinate) {
    return Arrays.stream(arguments)
        .flatMap(Arrays::stream)
        .anyMatch(one -> one.coordinate() == coordinate);
  }

  /** Returns room for any constraint's arguments, which one thread may use again and again. */
  public double[] room() {
    int most = 0;
    for (Argument[] own : arguments) {
      most = Math.max(most, own.length);
    }
    return new double[most];
  }

  /** Returns whether all hold, given the physical value at each coordinate. NaN holds none. */
  public boolean holds(IntToDoubleFunction values, double[] room) {
    for (int c = 0; c < arguments.length; c++) {
      for (int a = 0; a < arguments[c].length; a++) {
        room[a] = arguments[c][a].number(values);
      }
      double truth = constraints.get(c).evaluate(room);
      if (truth == 0 || Double.isNaN(truth)) {
        return false;
      }
    }
    return true;
  }
}
