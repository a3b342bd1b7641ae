package dev.winnow.stage.tables;

import dev.winnow.match.Screen;
import dev.winnow.parquet.Schema;
import dev.winnow.parquet.Schema.Kind;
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

  /** Returns the name of the table that holds the sample after a wave. */
  public static String table(int wave) {
    return "nroy-" + wave;
  }

  /** Writes a sample, given on the unit scale. */
  public static void write(
      Folder folder, int wave, Space space, double[][] points, double[] implausibility) {
    Schema schema =
        Schema.EMPTY
            .with(Kind.NUMBER, space.names().toArray(String[]::new))
            .with(Kind.NUMBER, "implausibility");
    folder.write(
        table(wave),
        0,
        schema,
        rows -> {
          for (int i = 0; i < points.length; i++) {
            double[] row = Arrays.copyOf(space.fromUnit(points[i]), space.size() + 1);
            row[space.size()] = implausibility[i];
            rows.row(Arrays.stream(row).boxed().toArray());
          }
        });
  }

  /** Returns the ranges between two corners on the unit scale. */
  public static Map<String, Range> ranges(Space space, double[] lowest, double[] highest) {
    double[] min = space.fromUnit(lowest);
    double[] max = space.fromUnit(highest);
    Map<String, Range> ranges = new LinkedHashMap<>();
    for (int p = 0; p < space.size(); p++) {
      ranges.put(space.names().get(p), new Range(min[p], max[p]));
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
    List<String> names = space.names();
    List<double[]> points = new ArrayList<>();
    DoubleStream.Builder values = DoubleStream.builder();
    folder.read(
        table(wave),
        row -> {
          points.add(space.toUnit(names.stream().mapToDouble(row::number).toArray()));
          values.add(row.number("implausibility"));
        });
    return new Screen.Sample(points.toArray(double[][]::new), values.build().toArray());
  }
}
