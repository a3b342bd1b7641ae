package dev.winnow.stage.tables;

import dev.winnow.metric.Slice;
import dev.winnow.metric.eof.Eofs;
import dev.winnow.observation.Column;
import dev.winnow.parquet.RowWriter;
import dev.winnow.parquet.Schema;
import dev.winnow.parquet.Schema.Kind;
import java.util.ArrayList;
import java.util.List;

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

  public static void write(RowWriter rows, String metric, MemberMatrix slice, Eofs eofs) {
    String[] sites = slice.records().sites();
    for (int r = 0; r < sites.length; r++) {
      List<Object> cells =
          new ArrayList<>(List.of(metric, slice.site(), slice.set(), sites[r], slice.calendar()));
      for (double[] coordinate : slice.records().coordinates()) {
        cells.add(coordinate[r]);
      }
      Eofs.Pattern pattern = eofs.pattern(slice.set(), slice.rows(), r);
      cells.addAll(
          List.of(
              pattern.mean(), pattern.truncationVariance(), pattern.weight(), pattern.loadings()));
      rows.row(cells.toArray());
    }
  }
}
