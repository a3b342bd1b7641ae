package dev.winnow.space;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * The columns on which emulators are trained. They do not depend on which parameters are fixed, so
 * fixing one retrains nothing.
 *
 * <p>An ordered parameter has one column, on its unit scale. Each choice has a column that is 1
 * where it is chosen and 0 elsewhere, so that no two choices are nearer than any others; of just
 * two choices, the second's column is enough.
 */
public final class EmulatorInputs implements Serializable {
  private static final long serialVersionUID = 1L;

  private final List<Column> columns = new ArrayList<>();
  private final int dimensions;

  /**
   * One input.
   *
   * @param place its parameter's place among all
   * @param coordinate its parameter's place in a point; -1 if that is fixed
   * @param choice the choice that it marks; -1 for an ordered parameter
   */
  public record Column(Parameter parameter, int place, int coordinate, int choice)
      implements Serializable {
    /** Returns the input at a physical value of its parameter. */
    public double at(double value) {
      if (choice < 0) {
        return parameter.toUnit(value);
      }
      return value == choice ? 1 : 0;
    }

    /** Returns the input of a fixed parameter. */
    public double held() {
      return at(Objects.requireNonNull(parameter.fixed()));
    }
  }

  public EmulatorInputs(Space space) {
    List<String> tuned = space.tunedNames();
    dimensions = tuned.size();
    for (int place = 0; place < space.parameters().size(); place++) {
      Parameter one = space.parameters().get(place);
      int choices = one.choices().size();
      int first = choices == 0 ? -1 : choices == 2 ? 1 : 0;
      for (int choice = first; choice < choices && one.emulated(); choice++) {
        columns.add(new Column(one, place, tuned.indexOf(one.name()), choice));
      }
    }
  }

  public List<Column> columns() {
    return columns;
  }

  /** Returns the name of each column's parameter. */
  public List<String> names() {
    return columns.stream().map(column -> column.parameter().name()).toList();
  }

  /** Returns the places of a parameter's columns, given the name of each column's parameter. */
  public static List<Integer> places(List<String> names, String name) {
    return IntStream.range(0, names.size()).filter(c -> names.get(c).equals(name)).boxed().toList();
  }

  /** Returns whether the inputs change smoothly with a point. */
  public boolean areSmooth() {
    return columns.stream().noneMatch(one -> one.coordinate() >= 0 && one.parameter().discrete());
  }

  /** Returns whether a point's coordinates are its inputs. */
  public boolean areCoordinates() {
    return areSmooth() && columns.size() == dimensions;
  }

  /** Returns the inputs at a vector of physical values. */
  public double[] of(double[] values) {
    return columns.stream().mapToDouble(column -> column.at(values[column.place()])).toArray();
  }
}
