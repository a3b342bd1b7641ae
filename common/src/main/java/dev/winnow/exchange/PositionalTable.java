package dev.winnow.exchange;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.space.Parameter;
import dev.winnow.space.Space;
import dev.winnow.table.Design;
import dev.winnow.table.Row;
import dev.winnow.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A small table held whole, whose columns are taken by position. */
record PositionalTable(Table table, List<Row> rows) {
  static PositionalTable read(Table.Source source, Location file, List<String> expected) {
    Table table = source.open(file, expected);
    List<Row> rows = new ArrayList<>();
    table.forEach(rows::add);
    if (rows.isEmpty()) {
      throw new InputException(
          table.place(), "the table has no rows.", "Fill it in, or move the wave's files away.");
    }
    return new PositionalTable(table, rows);
  }

  /** Returns the columns in a range, but for those with no heading, such as R's row names. */
  int[] columns(int from, int to) {
    return IntStream.range(from, to).filter(c -> !table.names().get(c).isEmpty()).toArray();
  }

  /** Returns the columns after this one, of which there must be some. */
  int[] columnsAfter(int column, String noun) {
    int[] columns = columns(column + 1, table.names().size());
    if (columns.length == 0) {
      throw new InputException(
          table.place(),
          "no column follows " + table.names().get(column) + ".",
          "Add one for each " + noun + ".");
    }
    return columns;
  }

  RowLabels headings(int[] columns, String noun) {
    return new RowLabels(
        table.file(), noun, IntStream.of(columns).mapToObj(table.names()::get).toList());
  }

  RowLabels ids(int column) {
    return new RowLabels(
        table.file(), "run", rows.stream().map(row -> Design.id(row, column)).toList());
  }

  /** Returns each row's values of the parameters, which stand in these columns. */
  double[][] vectors(int[] columns, Space space, String remedy) {
    double[][] vectors = new double[rows.size()][columns.length];
    for (int m = 0; m < vectors.length; m++) {
      for (int p = 0; p < columns.length; p++) {
        Parameter parameter = space.parameters().get(p);
        vectors[m][p] = rows.get(m).number(columns[p]);
        if (!parameter.admits(vectors[m][p])) {

          throw rows.get(m).error(columns[p], "outside its range " + parameter.range(), remedy);
        }
      }
    }
    return vectors;
  }

  /** Returns each row's values in these columns, with NaN where a run has none. */
  double[][] values(int[] columns) {
    return rows.stream()
        .map(row -> IntStream.of(columns).mapToDouble(row::value).toArray())
        .toArray(double[][]::new);
  }

  /** Returns a reference's observed values. */
  static double[] targets(Row row, int[] columns) {
    for (int column : columns) {
      if (!Double.isFinite(row.value(column))) {
        throw row.error(column, "so there is no target", "Fill it in.");
      }
    }
    return IntStream.of(columns).mapToDouble(row::value).toArray();
  }

  /** Returns a reference's errors, each of which is this kind of number. */
  static double[] errors(Row row, int[] columns, String kind) {
    for (int column : columns) {
      if (!Double.isFinite(row.value(column)) || row.value(column) < 0) {
        throw row.error(column, "which is not a " + kind, "Correct it.");
      }
    }
    return IntStream.of(columns).mapToDouble(row::value).toArray();
  }

  /** Returns the columns at these places among them. */
  static int[] ordered(int[] columns, int[] places) {
    return Arrays.stream(places).map(place -> columns[place]).toArray();
  }
}
