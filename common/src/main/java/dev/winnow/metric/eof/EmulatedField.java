package dev.winnow.metric.eof;

import dev.winnow.metric.FieldLayout;
import dev.winnow.metric.Output;
import dev.winnow.metric.OutputId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A metric's emulated field. Each of its values is linear in some of the wave's outputs. */
public record EmulatedField(String name, boolean fromEofs, FieldLayout layout, List<Value> values) {
  private static final double[] ITSELF = {1};

  /** The offset plus the loadings times these outputs, with a variance of its own besides. */
  public record Value(double offset, double variance, int[] outputs, double[] loadings) {}

  /** An EOF metric's records in one observation set. */
  public record Source(String metric, String set, String calendar) {}

  /**
   * The EOFs at one record.
   *
   * @param basis the site of the scores that it is rebuilt from
   * @param truncationVariance what the modes that were kept leave unexplained
   */
  public record Pattern(
      Source source,
      String basis,
      String site,
      double[] coordinates,
      double mean,
      double truncationVariance,
      double[] loadings) {}

  private record Row(String site, double[] coordinates, Value value) {}

  /** Returns a field for each metric, or for each set of an EOF metric. */
  public static List<EmulatedField> of(List<Pattern> eofs, List<Output> outputs) {
    Map<Source, List<Row>> patterns = patterns(eofs, outputs);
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

  private static Map<Source, List<Row>> patterns(List<Pattern> all, List<Output> outputs) {
    Map<OutputId, Integer> indices = new HashMap<>();
    outputs.forEach(output -> indices.put(output.id(), indices.size()));
    Map<Source, List<Row>> patterns = new LinkedHashMap<>();
    for (Pattern pattern : all) {
      int[] scores =
          IntStream.range(0, pattern.loadings().length)
              .mapToObj(k -> new OutputId(pattern.source().metric(), pattern.basis(), Eofs.part(k)))
              .mapToInt(id -> Objects.requireNonNull(indices.get(id)))
              .toArray();
      Value value =
          new Value(pattern.mean(), pattern.truncationVariance(), scores, pattern.loadings());
      patterns
          .computeIfAbsent(pattern.source(), key -> new ArrayList<>())
          .add(new Row(pattern.site(), pattern.coordinates(), value));
    }
    return patterns;
  }

  /** Returns the means and then the standard deviations, given those of the outputs at a point. */
  public double[][] at(double[] means, double[] variances) {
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
