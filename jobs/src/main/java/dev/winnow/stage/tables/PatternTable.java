package dev.winnow.stage.tables;

import dev.winnow.metric.EofBasis;
import dev.winnow.metric.Slice;
import dev.winnow.metric.eof.Eofs;
import dev.winnow.metric.eof.ScoreErrors;
import dev.winnow.numeric.Vectors;
import dev.winnow.observation.Column;
import dev.winnow.parquet.RowWriter;
import dev.winnow.parquet.Schema;
import dev.winnow.parquet.Schema.Kind;
import dev.winnow.workspace.Fingerprint;
import dev.winnow.workspace.Folder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The EOF patterns, from which a field is rebuilt from its scores: a row for each metric and
 * record.
 */
public final class PatternTable {
  public static final String NAME = TableCatalogue.PATTERNS.key();
  public static final Schema SCHEMA =
      Schema.EMPTY
          .with(Kind.TEXT, "metric", "basis", "set", "site", "calendar")
          .with(Kind.NUMBER, Slice.COORDINATES.stream().map(Column::key).toArray(String[]::new))
          .with(Kind.NUMBER, "mean", "truncation_variance", "weight")
          .with(Kind.NUMBERS, "pattern");

  private PatternTable() {}

  /** Writes a slice's rows, and adds its records to the errors of the scores. */
  public static void write(
      RowWriter rows, String metric, MemberMatrix slice, Eofs eofs, ScoreErrors errors) {
    double[] scores = eofs.observedScores();
    double[] observed = slice.rows()[slice.rows().length - 2];
    String[] sites = slice.records().sites();
    for (int r = 0; r < sites.length; r++) {
      List<Object> cells =
          new ArrayList<>(List.of(metric, slice.site(), slice.set(), sites[r], slice.calendar()));
      for (double[] coordinate : slice.records().coordinates()) {
        cells.add(coordinate[r]);
      }
      Eofs.Pattern pattern = eofs.pattern(slice.set(), slice.rows(), r);
      errors.add(slice.set(), slice.records(), r, observed[r], pattern, scores);
      cells.addAll(
          List.of(
              pattern.mean(), pattern.truncationVariance(), pattern.weight(), pattern.loadings()));
      rows.row(cells.toArray());
    }
  }

  /** Returns the bases of some metrics in a wave's folder, and adds their numbers to a digest. */
  public static Map<String, EofBasis> bases(
      Folder reduced, Set<String> metrics, Fingerprint digest) {
    Map<String, EofBasis> bases = new HashMap<>();
    MetricTable.read(reduced).stream()
        .filter(output -> metrics.contains(output.id().metric()))
        .collect(Collectors.groupingBy(output -> output.id().metric()))
        .forEach((metric, outputs) -> bases.put(metric, new EofBasis(outputs)));
    reduced.read(
        NAME,
        row -> {
          EofBasis basis = bases.get(row.text("metric"));
          if (basis != null) {
            double[] factors = Vectors.scaled(row.numbers("pattern"), row.number("weight"));
            basis.add(
                row.text("set"),
                row.text("site"),
                Slice.COORDINATES.stream().map(column -> row.number(column.key())).toList(),
                new EofBasis.Entry(row.text("basis"), row.number("mean"), factors));
            digest.add(row.number("mean")).addNumbers(factors);
          }
        });
    return bases;
  }
}
