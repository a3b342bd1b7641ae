package dev.winnow.observation;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.Variable;
import dev.winnow.study.ObservationSet;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.lang3.math.NumberUtils;

/** Turns a set's {@code at} into an index along each dimension that it names. */
record DimensionPicks(DataFile file, Variable variable, ObservationSet set) {
  /** A coordinate stored as a float matches its decimal spelling this closely. */
  private static final double TOLERANCE = 1e-6;

  Map<String, Integer> indices() throws IOException {
    Map<String, Integer> indices = new HashMap<>();
    for (Map.Entry<String, String> pick : set.reading().at().entrySet()) {
      String dimension = dimension(pick.getKey());
      indices.put(dimension, index(pick.getKey(), labels(pick.getKey()), pick.getValue()));
    }
    return indices;
  }

  /** Returns what can be picked: a coordinate's values, or without one the numbers from 1. */
  List<String> labels(String name) throws IOException {
    Variable coordinate = file.variables().get(name);
    if (coordinate == null || !isList(coordinate)) {
      int length = variable.shape()[variable.dimensions().indexOf(name)];
      return IntStream.rangeClosed(1, length).mapToObj(Integer::toString).toList();
    }
    int digits = coordinate.type() == Variable.Type.FLOAT ? 7 : 15;
    return coordinate.type().isNumber()
        ? Arrays.stream(file.values(coordinate)).mapToObj(v -> Text.rounded(v, digits)).toList()
        : file.strings(coordinate);
  }

  private String dimension(String name) {
    if (variable.dimensions().contains(name)) {
      return name;
    }
    Variable coordinate = file.variables().get(name);
    if (coordinate == null || !isList(coordinate)) {
      throw new InputException(
          FieldReader.place(file, variable),
          "it has no dimension " + name + ", only " + Text.list(variable.dimensions()) + ".",
          Text.suggestion(name, variable.dimensions()) + "Correct " + set.key("at") + ".");
    }
    return coordinate.dimensions().get(0);
  }

  private boolean isList(Variable coordinate) {
    return coordinate.rank() == (coordinate.type() == Variable.Type.CHAR ? 2 : 1)
        && variable.dimensions().contains(coordinate.dimensions().get(0));
  }

  private int index(String name, List<String> labels, String wanted) {
    int[] found =
        IntStream.range(0, labels.size()).filter(i -> wanted.equals(labels.get(i))).toArray();
    if (found.length == 0) {
      double number = NumberUtils.toDouble(wanted, Double.NaN);
      found =
          IntStream.range(0, labels.size()).filter(i -> isNear(labels.get(i), number)).toArray();
    }
    if (found.length != 1) {
      throw new InputException(
          FieldReader.place(file, variable),
          Text.format(
              "its %s is %s at %s. It has %s.",
              name, wanted, Text.count(found.length, "place"), Text.list(labels)),
          "Set " + set.key("at." + name) + " to a value that it has once.");
    }
    return found[0];
  }

  private static boolean isNear(String label, double number) {
    return Math.abs(NumberUtils.toDouble(label, Double.NaN) - number)
        <= TOLERANCE * Math.abs(number);
  }
}
