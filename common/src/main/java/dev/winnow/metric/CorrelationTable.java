package dev.winnow.metric;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Text;
import dev.winnow.covariance.Correlation;
import dev.winnow.numeric.Cholesky;
import dev.winnow.numeric.Triangles;
import dev.winnow.numeric.Vectors;
import dev.winnow.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/**
 * Reads a square table of correlations. Its header names an output for each column. The rows are in
 * the same order, or else a first column names them too.
 */
final class CorrelationTable {
  /** A matrix may miss symmetry, or ones on its diagonal, by this much through rounding. */
  private static final double ROUNDING = 1e-4;

  private static final String REMEDY =
      "Give a header with a column for each output, named as in winnow export STUDY targets, by its"
          + " site, its part or METRIC/SITE/PART. Then give a row of correlations for each.";

  private CorrelationTable() {}

  /** Returns the correlation among these outputs. The table may have others too. */
  static Correlation read(Table.Source source, Location file, List<OutputId> outputs) {
    Table table = source.open(file, outputs.stream().flatMap(CorrelationTable::names).toList());
    int[] columns = columns(table, outputs);
    List<String> header = table.names();
    List<String> labels = new ArrayList<>();
    List<double[]> rows = new ArrayList<>();
    table.forEach(
        row -> {
          labels.add(row.text(0));
          rows.add(Arrays.stream(columns).mapToDouble(row::number).toArray());
        });
    boolean labelled = rows.size() == header.size() - 1;
    if (!labelled && rows.size() != header.size()) {
      throw new InputException(
          file.toString(),
          Text.format(
              "it has %,d columns and %s, so it is not square.",
              header.size(), Text.count(rows.size(), "row")),
          REMEDY);
    }
    double[][] matrix = new double[columns.length][];
    for (int o = 0; o < columns.length; o++) {
      int row = labelled ? labels.indexOf(header.get(columns[o])) : columns[o];
      if (row < 0) {
        throw new InputException(
            file.toString(), "no row is named " + header.get(columns[o]) + ".", REMEDY);
      }
      matrix[o] = rows.get(row);
    }
    return new Correlation.Given(checked(matrix, file, outputs));
  }

  private static Stream<String> names(OutputId id) {
    return Stream.of(id.toString(), id.site() + "/" + id.part(), id.site(), id.part())
        .filter(name -> !name.isEmpty());
  }

  private static int[] columns(Table table, List<OutputId> outputs) {
    int[] columns = new int[outputs.size()];
    BitSet taken = new BitSet();
    for (int o = 0; o < columns.length; o++) {
      columns[o] =
          names(outputs.get(o))
              .mapToInt(table.names()::indexOf)
              .filter(c -> c >= 0)
              .findFirst()
              .orElse(-1);
      if (columns[o] < 0 || taken.get(columns[o])) {
        throw new InputException(
            table.file().toString(), "no column is that of " + outputs.get(o) + " alone.", REMEDY);
      }
      taken.set(columns[o]);
    }
    return columns;
  }

  private static double[][] checked(double[][] matrix, Location file, List<OutputId> outputs) {
    double[][] lower = Triangles.zeros(matrix.length);
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j <= i; j++) {
        lower[i][j] = i == j ? 1 : matrix[j][i];
        if (!(Math.abs(matrix[i][j] - lower[i][j]) <= ROUNDING)) {
          throw new InputException(
              file.toString(),
              Text.format(
                  "the correlation of %s with %s is %s, and not %s.",
                  outputs.get(i),
                  outputs.get(j),
                  Text.exact(matrix[i][j]),
                  Text.exact(lower[i][j])),
              "Give a symmetric matrix with ones on its diagonal. Divide a covariance by its"
                  + " standard deviations, and give those as the targets' errors.");
        }
      }
    }
    double[][] raised =
        Triangles.addDiagonal(Triangles.scaled(lower, 1), Vectors.filled(lower.length, 1e-9));
    if (Cholesky.of(raised).isEmpty()) {
      throw new InputException(
          file.toString(),
          "no errors can have these correlations, as the matrix has a negative eigenvalue.",
          "Write it with more digits, or shrink the entries off its diagonal a little.");
    }
    return lower;
  }
}
