package dev.winnow.export;

import dev.winnow.metric.FieldLayout;
import dev.winnow.metric.Output;
import dev.winnow.metric.OutputId;
import dev.winnow.metric.Slice;
import dev.winnow.metric.eof.Eofs;
import dev.winnow.stage.tables.PatternTable;
import dev.winnow.workspace.Folder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A variable of the fields file. Each of its values is linear in some of the wave's outputs. */
record EmulatedField(String name, boolean fromEofs, FieldLayout layout, List<Value> values) {
  private static final double[] ITSELF = {1};

  /** The offset plus the loadings times these outputs, with a variance of its own besides. */
  record Value(double offset, double variance, int[] outputs, double[] loadings) {}

  private record Source(String metric, String set, String calendar) {}

  private record Row(String site, double[] coordinates, Value value) {}

  /** Returns a field for each metric, or for each set of an EOF metric. */
  static List<EmulatedField> of(Folder reduced, List<Output> outputs) {
    Map<Source, List<Row>> patterns = patterns(reduced, outputs);
    Map<String, List<Integer>> metrics =
        IntStream.range(0, outputs.size())
            .boxed()
            .collect(
                Collectors.groupingBy(
                    o -> outputs.get(o).id().metric(), LinkedHashMap::new, Collectors.toList()));
    List<EmulatedField> fields = new ArrayList<>();
    patterns.forEach(
        (source, rows) -> {
          long sets =
              patterns.keySet().stream().filter(s -> s.metric.equals(source.metric)).count();
          metrics.remove(source.metric());
          fields.add(
              new EmulatedField(
                  source.metric() + (sets > 1 ? "_" + source.set() : ""),
                  true,
                  FieldLayout.ofRecords(
                      rows.stream().map(Row::site).toList(),
                      rows.stream().map(Row::coordinates).toList(),
                      source.calendar()),
                  rows.stream().map(Row::value).toList()));
        });
    metrics.forEach(
        (metric, own) ->
            fields.add(
                new EmulatedField(
                    metric,
                    false,
                    FieldLayout.ofOutputs(own.stream().map(outputs::get).toList()),
                    own.stream().map(o -> new Value(0, 0, new int[] {o}, ITSELF)).toList())));
    return fields;
  }

  private static Map<Source, List<Row>> patterns(Folder reduced, List<Output> outputs) {
    Map<OutputId, Integer> indices = new HashMap<>();
    outputs.forEach(output -> indices.put(output.id(), indices.size()));
    Map<Source, List<Row>> patterns = new LinkedHashMap<>();
    reduced.read(
        PatternTable.NAME,
        row -> {
          Source source = new Source(row.text("metric"), row.text("set"), row.text("calendar"));
          double[] loadings = row.numbers("pattern");
          int[] scores =
              IntStream.range(0, loadings.length)
                  .mapToObj(k -> new OutputId(source.metric(), row.text("basis"), Eofs.part(k)))
                  .mapToInt(id -> Objects.requireNonNull(indices.get(id)))
                  .toArray();
          double[] at = Slice.COORDINATES.stream().mapToDouble(c -> row.number(c.key())).toArray();
          Value value =
              new Value(row.number("mean"), row.number("truncation_variance"), scores, loadings);
          patterns
              .computeIfAbsent(source, key -> new ArrayList<>())
              .add(new Row(row.text("site"), at, value));
        });
    return patterns;
  }

  /** Returns the means and then the standard deviations, given those of the outputs at a point. */
  double[][] at(double[] means, double[] variances) {
    double[][] field = new double[2][layout.size()];
    Arrays.fill(field[0], Double.NaN);
    Arrays.fill(field[1], Double.NaN);
    for (int v = 0; v < values.size(); v++) {
      Value value = values.get(v);
      double mean = value.offset();
      double variance = value.variance();
      for (int k = 0; k < value.outputs().length; k++) {
        double loading = value.loadings()[k];
        mean += loading * means[value.outputs()[k]];
        variance += loading * loading * variances[value.outputs()[k]];
      }
      field[0][layout.places()[v]] = mean;
      field[1][layout.places()[v]] = Math.sqrt(variance);
    }
    return field;
  }
}
