package dev.winnow.collocate;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.cf.field.Field;
import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.Variable;
import dev.winnow.study.ObservationSet;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A dimension that is not members, time or the grid's: levels, plant types or tiles.
 *
 * @param dimension where it lies among its variable's dimensions
 * @param first the index of the first element that is used
 * @param values the coordinate of each element that is used, or its number from 1
 * @param labels the label of each, if the file has any
 */
record ExtraDimension(
    String name, int dimension, int first, List<Double> values, List<String> labels) {
  private static final double ROUNDING = 1e-6;

  /** Reads a field's other dimensions, and narrows those of which the study selects one element. */
  static List<ExtraDimension> of(DataFile file, Field field, ObservationSet set)
      throws IOException {
    List<ExtraDimension> extras = new ArrayList<>();
    for (int d : field.otherDimensions()) {
      String name = field.variable().dimensions().get(d);
      if (field.variable().shape()[d] == 0) {
        throw new IOException("its dimension " + name + " is empty");
      }
      ExtraDimension extra =
          new ExtraDimension(
              name, d, 0, values(file, name, field.variable().shape()[d]), labels(file, name));
      String choice = set.sampling().select().get(name);
      String place = file.name() + ", variable " + field.variable().name();
      extras.add(
          choice == null || Layers.isReduction(choice) ? extra : extra.only(choice, place, set));
    }
    return extras;
  }

  int length() {
    return values.size();
  }

  /** Returns what must agree between files for their elements to be the same ones. */
  List<?> contents() {
    return List.of(name, values.stream().map(Double::floatValue).toList());
  }

  ExtraDimension named(String other) {
    return new ExtraDimension(other, dimension, first, values, labels);
  }

  /** Returns its labels, or else its values, as a study would write them. */
  List<String> choices() {
    return labels.isEmpty() ? values.stream().map(v -> Text.rounded(v, 7)).toList() : labels;
  }

  private ExtraDimension only(String choice, String place, ObservationSet set) {
    int[] found = matches(choice);
    if (found.length != 1) {
      throw new InputException(
          place,
          Text.format(
              "its dimension %s has %s %s. Its values are %s.",
              name, found.length == 0 ? "no" : "more than one", choice, Text.list(choices())),
          "Set " + set.key("select." + name) + " to one of them, or to mean or sum.");
    }
    int at = found[0];
    return new ExtraDimension(
        name,
        dimension,
        at,
        List.of(values.get(at)),
        labels.isEmpty() ? labels : List.of(labels.get(at)));
  }

  private int[] matches(String choice) {
    int[] labelled =
        IntStream.range(0, labels.size())
            .filter(i -> labels.get(i).equalsIgnoreCase(choice))
            .toArray();
    if (labelled.length > 0) {
      return labelled;
    }
    try {
      double number = new BigDecimal(choice).doubleValue();
      int[] near =
          IntStream.range(0, length())
              .filter(i -> Math.abs(values.get(i) - number) <= ROUNDING * Math.abs(number))
              .toArray();
      return near.length > 1
          ? Arrays.stream(near).filter(i -> values.get(i) == number).toArray()
          : near;
    } catch (NumberFormatException e) {
      return labelled;
    }
  }

  private static List<Double> values(DataFile file, String name, int length) throws IOException {
    Variable own = file.variables().get(name);
    return own != null && own.type().isNumber() && own.dimensions().equals(List.of(name))
        ? Arrays.stream(file.values(own)).boxed().toList()
        : IntStream.rangeClosed(1, length).asDoubleStream().boxed().toList();
  }

  private static List<String> labels(DataFile file, String name) throws IOException {
    for (Variable text : file.variables().values()) {
      boolean strings = text.type() == Variable.Type.STRING && text.rank() == 1;
      boolean characters = text.type() == Variable.Type.CHAR && text.rank() == 2;
      if ((strings || characters) && text.dimensions().get(0).equals(name)) {
        return file.strings(text).stream().map(String::strip).toList();
      }
    }
    return List.of();
  }
}
