package dev.winnow.stage.tables;

import dev.winnow.match.Screen;
import dev.winnow.numeric.Vectors;
import dev.winnow.parquet.Schema;
import dev.winnow.parquet.Schema.Kind;
import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import dev.winnow.workspace.Folder;
import dev.winnow.workspace.Summary.Range;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/**
 * The NROY space after a wave, however it was found.
 *
 * @param wave the wave's number
 * @param folder the stage's folder that holds a uniform sample of it
 * @param method {@link #SCREEN} or {@link #SUBSET}
 * @param fraction its share of the space that the constraints allow
 * @param sd the standard error of that
 * @param ranges each parameter's range in it; none if it is empty
 */
public record NroyRegion(
    int wave, Folder folder, String method, double fraction, double sd, Map<String, Range> ranges) {
  public static final String SCREEN = "screen";
  public static final String SUBSET = "subset";
  private static final String MARGIN = "margin-";

  /** Returns the name of the table that holds the sample after a wave. */
  public static String table(int wave) {
    return "nroy-" + wave;
  }

  /** Writes a sample, given on the unit scale. */
  public static void write(
      Folder folder, int wave, Space space, double[][] points, double[] implausibility) {
    folder.write(
        table(wave),
        0,
        schema(space),
        rows -> {
          for (int i = 0; i < points.length; i++) {
            List<Object> row = new ArrayList<>(space.cells(space.fromUnit(points[i])));
            row.add(implausibility[i]);
            rows.row(row.toArray());
          }
        });
  }

  /** Writes points that lie just outside the region, given on the unit scale. */
  public static void writeMargin(Folder folder, int wave, Space space, double[][] points) {
    folder.write(
        MARGIN + wave,
        0,
        space.columns(Schema.EMPTY, ""),
        rows ->
            Arrays.stream(points)
                .forEach(point -> rows.row(space.cells(space.fromUnit(point)).toArray())));
  }

  /** Returns those points. There are none unless the wave has a risk. */
  public double[][] margin(Space space) {
    List<double[]> points = new ArrayList<>();
    folder.read(
        MARGIN + wave, row -> points.add(space.toUnit(space.values(row::cell), points.size())));
    return points.toArray(double[][]::new);
  }

  static Schema schema(Space space) {
    return space.columns(Schema.EMPTY, "").with(Kind.NUMBER, "implausibility");
  }

  /** Returns the ranges between two corners on the unit scale, and a sample's shares of choices. */
  public static Map<String, Range> ranges(
      Space space, double[] lowest, double[] highest, double[][] sample) {
    double[] min = space.fromUnit(lowest);
    double[] max = space.fromUnit(highest);
    Map<String, Range> ranges = new LinkedHashMap<>();
    for (int p = 0; p < min.length; p++) {
      Parameter one = space.parameters().get(p);
      ranges.put(
          one.name(),
          new Range(
              min[p],
              max[p],
              one.unordered()
                  ? one.shares(space.column(sample, p), Vectors.filled(sample.length, 1))
                  : null));
    }
    return ranges;
  }

  public boolean isEmpty() {
    return fraction == 0;
  }

  /** Returns the sample on the unit scale. Its first rows are a uniform sample too. */
  public double[][] points(Space space) {
    return sample(space).points();
  }

  /** Returns the same points, with the implausibility that decides each. */
  public Screen.Sample sample(Space space) {

    List<double[]> points = new ArrayList<>();
    DoubleStream.Builder values = DoubleStream.builder();
    folder.read(
        table(wave),
        row -> {
          points.add(space.toUnit(space.values(row::cell), points.size()));
          values.add(row.number("implausibility"));
        });
    return new Screen.Sample(points.toArray(double[][]::new), values.build().toArray());
  }
}
