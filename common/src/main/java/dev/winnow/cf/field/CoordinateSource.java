package dev.winnow.cf.field;

import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.Slab;
import dev.winnow.cf.file.Variable;
import dev.winnow.cf.grid.Axis;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A horizontal coordinate of a variable, in that variable's file or in another.
 *
 * @param positions for each of its dimensions, which of the variable's it is; or -1 for one, such
 *     as time, along which the whole grid is repeated in frames
 */
record CoordinateSource(DataFile file, Variable coordinate, List<Integer> positions) {
  /** Returns the variable's dimensions that it spans, in its own order. */
  List<Integer> dimensions() {
    return positions.stream().filter(position -> position >= 0).toList();
  }

  int frames() {
    return IntStream.range(0, coordinate.rank())
        .filter(d -> positions.get(d) < 0)
        .map(d -> coordinate.shape()[d])
        .reduce(1, Math::multiplyExact);
  }

  /** Reads one frame of latitudes or longitudes, as degrees. */
  double[] degrees(int frame) throws IOException {
    double[] values =
        frames() == 1 ? file.values(coordinate) : file.values(coordinate, slab(frame));
    return inDegrees(values);
  }

  /** Reads every frame; at one go if each is a single position, as along a track. */
  List<double[]> degrees() throws IOException {
    if (coordinate.size() == frames()) {
      return Arrays.stream(inDegrees(file.values(coordinate)))
          .mapToObj(value -> new double[] {value})
          .toList();
    }
    List<double[]> all = new ArrayList<>();
    for (int frame = 0; frame < frames(); frame++) {
      all.add(degrees(frame));
    }
    return all;
  }

  private double[] inDegrees(double[] values) {
    double factor = Role.degreesPerUnit(coordinate);
    Arrays.setAll(values, i -> values[i] * factor);
    return values;
  }

  /** Reads it as an axis, with its values and bounds multiplied by a scale. */
  Axis axis(double scale, boolean circular) throws IOException {
    double[] all = file.values(coordinate);
    double[] centres = frames() == 1 ? all : file.values(coordinate, slab(0));
    if (frames() > 1 && !Arrays.equals(centres, file.values(coordinate, slab(frames() - 1)))) {
      throw fault("changes from step to step");
    }
    double[] edges =
        coordinate.rank() > 1 ? null : new Coordinates(file, coordinate).bounds(coordinate);
    double[] bounds =
        edges == null || frames() > 1 || !Arrays.stream(edges).allMatch(Double::isFinite)
            ? null
            : Arrays.stream(edges).map(edge -> edge * scale).toArray();
    Arrays.setAll(centres, i -> centres[i] * scale);
    try {
      return circular ? Axis.circular(centres, bounds) : Axis.straight(centres, bounds);
    } catch (IllegalArgumentException e) {
      throw new IOException("its coordinate " + coordinate.name() + " " + e.getMessage(), e);
    }
  }

  boolean hasBounds() {
    return coordinate.rank() == 1 && file.variables().containsKey(coordinate.text("bounds"));
  }

  IOException fault(String clause) {
    return new IOException("its coordinate " + coordinate.name() + " " + clause);
  }

  private Slab slab(int frame) throws IOException {
    if (frames() == 0) {
      throw fault("has no values");
    }
    int[] origin = new int[coordinate.rank()];
    int[] shape = coordinate.shape().clone();
    int rest = frame;
    for (int d = shape.length - 1; d >= 0; d--) {
      if (positions.get(d) < 0) {
        origin[d] = rest % shape[d];
        rest /= shape[d];
        shape[d] = 1;
      }
    }
    return new Slab(origin, shape);
  }
}
