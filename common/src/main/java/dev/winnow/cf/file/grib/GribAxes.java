package dev.winnow.cf.file.grib;

import dev.winnow.base.Text;
import dev.winnow.cf.file.Variable;
import dev.winnow.cf.file.Variable.Attribute;
import dev.winnow.cf.file.grib.GribField.Level;
import dev.winnow.cf.file.grib.GribField.Vertical;
import java.io.IOException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Makes the CF coordinates of a GRIB file's variables. Those with the same values share one. */
final class GribAxes {
  private final Map<String, Coordinate> coordinates = new LinkedHashMap<>();
  private final Map<List<Object>, String> names = new HashMap<>();

  /** Works out a coordinate's values. */
  interface Numbers {
    double[] get() throws IOException;
  }

  record Coordinate(Variable variable, Numbers numbers) {}

  /** The interval that a field stands for, or its instant twice. */
  record Step(LocalDateTime start, LocalDateTime end) {}

  Map<String, Coordinate> coordinates() {
    return coordinates;
  }

  /** Returns the name of the axis with this content, and has it made if it is new. */
  private String shared(String stem, Object content, Consumer<String> make) {
    List<Object> key = List.of(stem, content);
    String name = names.get(key);
    if (name == null) {
      long others = names.keySet().stream().filter(one -> one.get(0).equals(stem)).count();
      name = others == 0 ? stem : stem + "_" + others;
      names.put(key, name);
      make.accept(name);
    }
    return name;
  }

  /** Returns attributes from names and texts in turn, without the empty ones. */
  static Map<String, Attribute> attributes(String... pairs) {
    Map<String, Attribute> attributes = new LinkedHashMap<>();
    for (int i = 0; i < pairs.length; i += 2) {
      if (!pairs[i + 1].isEmpty()) {
        attributes.put(pairs[i], Attribute.of(pairs[i + 1]));
      }
    }
    return attributes;
  }

  private void add(
      String name, List<String> dimensions, int[] shape, Numbers numbers, String... attributes) {
    coordinates.put(
        name,
        new Coordinate(
            new Variable(name, Variable.Type.DOUBLE, dimensions, shape, attributes(attributes)),
            numbers));
  }

  private void add(String name, String dimension, double[] values, String... attributes) {
    add(name, List.of(dimension), new int[] {values.length}, () -> values, attributes);
  }

  /** Adds an axis's bounds if its cells have any extent, and returns their name or nothing. */
  private String bounds(String axis, List<String> dimensions, double[] pairs) {
    if (IntStream.range(0, pairs.length / 2).allMatch(i -> pairs[2 * i] == pairs[2 * i + 1])) {
      return "";
    }
    List<String> wider = Stream.concat(dimensions.stream(), Stream.of("bounds")).toList();
    add(
        axis + "_bounds",
        wider,
        dimensions.isEmpty() ? new int[] {2} : new int[] {pairs.length / 2, 2},
        () -> pairs);
    return axis + "_bounds";
  }

  /** A step is stamped at its end, which is GRIB's valid time. */
  String time(List<Step> steps) {
    double[] pairs =
        steps.stream()
            .flatMap(step -> Stream.of(step.start(), step.end()))
            .mapToDouble(time -> (double) time.toEpochSecond(ZoneOffset.UTC))
            .toArray();
    return shared(
        "time",
        steps,
        name ->
            add(
                name,
                name,
                IntStream.range(0, steps.size()).mapToDouble(i -> pairs[2 * i + 1]).toArray(),
                "standard_name",
                "time",
                "units",
                "seconds since 1970-01-01",
                "calendar",
                "proleptic_gregorian",
                "bounds",
                bounds(name, List.of(name), pairs)));
  }

  String members(List<Integer> numbers) {
    double[] values = numbers.stream().mapToDouble(number -> number).toArray();
    return shared(
        "number", numbers, name -> add(name, name, values, "standard_name", "realization"));
  }

  /**
   * Returns the coordinate of some levels, which is a scalar if there is one level.
   *
   * @param hybrid the coefficients of hybrid levels, if they have any
   */
  String levels(List<Level> levels, List<Double> hybrid) {
    Vertical vertical = levels.get(0).vertical();
    double[] values = levels.stream().mapToDouble(Level::middle).toArray();
    double[] pairs =
        levels.stream().flatMapToDouble(one -> DoubleStream.of(one.from(), one.to())).toArray();
    return shared(
        levels.get(0).type().replaceAll("\\W", "_"),
        List.of(levels, hybrid),
        name -> {
          List<String> dimensions = values.length == 1 ? List.of() : List.of(name);
          int[] shape = values.length == 1 ? new int[0] : new int[] {values.length};
          boolean placed =
              vertical != Vertical.HYBRID
                  || (values[0] >= 1 && values[values.length - 1] + 1 <= hybrid.size() / 2.0);
          boolean terms = placed && vertical == Vertical.HYBRID;
          if (terms) {
            add(name + "_ap", dimensions, shape, () -> between(hybrid, 0, values), "units", "Pa");
            add(
                name + "_b",
                dimensions,
                shape,
                () -> between(hybrid, hybrid.size() / 2, values),
                "units",
                "1");
          }
          add(
              name,
              dimensions,
              shape,
              () -> values,
              "standard_name",
              placed ? vertical.standardName : "model_level_number",
              "units",
              vertical.units,
              "positive",
              vertical.positive,
              "bounds",
              bounds(name, dimensions, pairs),
              "formula_terms",
              terms ? Text.format("ap: %s_ap b: %1$s_b ps: sp", name) : "");
        });
  }

  /** Level k lies midway between the faces k − 1 and k, which count from the top. */
  private static double[] between(List<Double> faces, int first, double[] levels) {
    return Arrays.stream(levels)
        .map(level -> (faces.get(first + (int) level - 1) + faces.get(first + (int) level)) / 2)
        .toArray();
  }

  /** Returns a grid's latitude and longitude. */
  List<Variable> positions(GribGrid grid) {
    String suffix =
        shared(
                "cell",
                grid,
                cell -> {
                  String own = cell.substring("cell".length());
                  position(
                      "latitude",
                      own,
                      grid.isReduced() ? grid.size() : grid.rows(),
                      grid,
                      grid::latitudes);
                  position(
                      "longitude",
                      own,
                      grid.isReduced() ? grid.size() : grid.columns(),
                      grid,
                      grid::longitudes);
                })
            .substring("cell".length());
    return Stream.of("latitude", "longitude")
        .map(name -> Objects.requireNonNull(coordinates.get(name + suffix)).variable())
        .toList();
  }

  private void position(String kind, String suffix, int length, GribGrid grid, Numbers numbers) {
    add(
        kind + suffix,
        List.of((grid.isReduced() ? "cell" : kind) + suffix),
        new int[] {length},
        numbers,
        "standard_name",
        kind,
        "units",
        kind.equals("latitude") ? "degrees_north" : "degrees_east");
  }
}
