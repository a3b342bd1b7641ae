package dev.winnow.export;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.cf.write.Dimension;
import dev.winnow.cf.write.Dimension.Coordinate;
import dev.winnow.cf.write.FieldFile;
import dev.winnow.emulator.BatchPredictor;
import dev.winnow.emulator.Emulator;
import dev.winnow.emulator.Prediction;
import dev.winnow.metric.Output;
import dev.winnow.metric.OutputId;
import dev.winnow.metric.Slice;
import dev.winnow.metric.eof.EmulatedField;
import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import dev.winnow.stage.tables.MetricTable;
import dev.winnow.stage.tables.PatternTable;
import dev.winnow.workspace.Folder;
import dev.winnow.workspace.WholeFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Writes every metric's emulated mean and standard deviation at some points, as CF-NetCDF. */
final class FieldExport {
  private final Space space;
  private final List<Output> outputs;
  private final List<EmulatedField> fields;
  private final Map<OutputId, Emulator> emulators;

  FieldExport(Space space, Folder reduced, Map<OutputId, Emulator> emulators) {
    this.space = space;
    this.outputs = MetricTable.read(reduced);
    this.fields = EmulatedField.of(patterns(reduced), outputs);
    this.emulators = emulators;
  }

  private static List<EmulatedField.Pattern> patterns(Folder reduced) {
    List<EmulatedField.Pattern> patterns = new ArrayList<>();
    reduced.read(
        PatternTable.NAME,
        row ->
            patterns.add(
                new EmulatedField.Pattern(
                    new EmulatedField.Source(
                        row.text("metric"), row.text("set"), row.text("calendar")),
                    row.text("basis"),
                    row.text("site"),
                    Slice.COORDINATES.stream().mapToDouble(c -> row.number(c.key())).toArray(),
                    row.number("mean"),
                    row.number("truncation_variance"),
                    row.numbers("pattern"))));
    return patterns;
  }

  /** Writes the file whole or not at all, given the points' physical values. */
  void write(Storage storage, Location target, String title, double[][] points) {
    for (EmulatedField field : fields) {
      if ((long) points.length * field.layout().size() > FieldFile.MAX_VALUES) {
        throw new InputException(
            "--fields " + target,
            field.name() + " would pass the 4 GiB that a NetCDF variable can hold.",
            "Divide the points among several files.");
      }
    }
    try {
      Path local = Files.createTempFile("winnow-fields", ".nc");
      try {
        try (FieldFile file = new FieldFile(local, title)) {
          fill(file, points);
        }
        WholeFile.write(storage, target, out -> Files.copy(local, out));
      } finally {
        Files.deleteIfExists(local);
      }
    } catch (IOException e) {
      throw new InputException(
          "--fields " + target,
          "cannot write it: " + e.getMessage() + ".",
          "Name a file in a folder that you can write to, and check the free space.");
    }
  }

  private void fill(FieldFile file, double[][] points) throws IOException {
    Dimension along = pointDimension(points);
    List<int[]> variables = new ArrayList<>();
    for (EmulatedField field : fields) {
      List<Dimension> shape = new ArrayList<>(List.of(along));
      shape.addAll(field.layout().dimensions());
      String name = field.name();
      variables.add(
          new int[] {
            file.declare(name + "_mean", "emulated mean of " + name, shape),
            file.declare(name + "_sd", "standard deviation of emulated " + name, shape)
          });
    }
    file.start();
    int[] emulated =
        IntStream.range(0, outputs.size())
            .filter(o -> emulators.containsKey(outputs.get(o).id()))
            .toArray();
    List<Emulator> used =
        Arrays.stream(emulated).mapToObj(o -> emulators.get(outputs.get(o).id())).toList();
    double[] means = new double[outputs.size()];
    double[] variances = new double[outputs.size()];
    startUnemulated(means, variances);
    int batch = Predictions.batch(used.size());
    for (int first = 0; first < points.length; first += batch) {
      double[][] some = Predictions.inputs(space, points, first, batch);
      List<Prediction> predictions = BatchPredictor.of(used, some);
      for (int p = 0; p < some.length; p++) {
        for (int e = 0; e < emulated.length; e++) {
          means[emulated[e]] = predictions.get(e).mean()[p];
          variances[emulated[e]] = predictions.get(e).variance()[p];
        }
        for (int f = 0; f < fields.size(); f++) {
          double[][] values = fields.get(f).at(means, variances);
          file.write(variables.get(f)[0], first + p, values[0]);
          file.write(variables.get(f)[1], first + p, values[1]);
        }
      }
    }
  }

  /** An output with no emulator is missing, but a score keeps the ensemble's mean and variance. */
  private void startUnemulated(double[] means, double[] variances) {
    Arrays.fill(means, Double.NaN);
    Arrays.fill(variances, Double.NaN);
    fields.stream()
        .filter(EmulatedField::fromEofs)
        .flatMap(field -> field.values().stream())
        .flatMapToInt(value -> Arrays.stream(value.outputs()))
        .distinct()
        .forEach(
            o -> {
              double[] scores = outputs.get(o).values();
              means[o] = 0;
              variances[o] = Arrays.stream(scores).map(s -> s * s).sum() / (scores.length - 1);
            });
  }

  private Dimension pointDimension(double[][] points) {
    List<Double> numbers =
        IntStream.rangeClosed(1, points.length).asDoubleStream().boxed().toList();
    List<Coordinate> coordinates = new ArrayList<>();
    coordinates.add(new Coordinate("point", numbers, Map.of("long_name", "row of the points")));
    for (String name : space.names()) {
      int p = space.names().indexOf(name);
      Parameter one = space.parameters().get(p);
      List<Double> values =
          Arrays.stream(points)
              .map(point -> one.worded() ? point[p] : one.number(point[p]))
              .toList();
      String meaning = one.worded() ? ", counted from 0 among " + one.range() : "";
      coordinates.add(
          new Coordinate(name, values, Map.of("long_name", "parameter " + name + meaning)));
    }
    return new Dimension("point", points.length, coordinates);
  }
}
