package dev.winnow.cf.field;

import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.Variable;
import dev.winnow.cf.grid.Grid;
import dev.winnow.cf.grid.MovingGrid;
import dev.winnow.cf.grid.PatchGrid;
import dev.winnow.cf.grid.SingleCell;
import dev.winnow.expression.Expression;
import java.io.IOException;
import java.util.Arrays;

/** Reads the weights of elements that share positions, as the plant types of a land cell do. */
final class Patches {
  private Patches() {}

  /** Returns the grid on which each position has the weighted mean of its elements. */
  static Grid weigh(CoordinateSearch search, Horizontal horizontal, Expression weight)
      throws IOException {
    Grid elements = horizontal.grid();
    if (horizontal.column() < 0 || elements.rows() > 1 || elements instanceof MovingGrid) {
      // Another variable of the same expression may be the one that has patches.
      if (elements.equals(new SingleCell())) {
        return elements;
      }
      throw search.refusal(
          "it lies on " + elements + ", so it has no elements for model.weight to weigh.",
          "Remove model.weight. For a dimension of plant types or tiles, multiply by their"
              + " fractions in variable, and select sum.");
    }
    String dimension = search.variable().dimensions().get(horizontal.column());
    double[][] columns = new double[weight.names().size()][];
    for (int v = 0; v < columns.length; v++) {
      columns[v] = read(search, weight.names().get(v), dimension, elements.columns());
    }
    double[] weights = weight.evaluateColumns(columns, elements.columns());
    if (Arrays.stream(weights).anyMatch(one -> one < 0 || Double.isInfinite(one))) {
      throw search.refusal(
          "its weight, " + weight + ", is negative or infinite for some elements.",
          "Correct model.weight.");
    }
    return new PatchGrid(elements, weights);
  }

  private static double[] read(CoordinateSearch search, String name, String dimension, int size)
      throws IOException {
    for (DataFile file : search.files().toList()) {
      Variable term = file.variables().get(name);
      if (term != null && term.type().isNumber() && term.dimensions().contains(dimension)) {
        if (term.size() != size) {
          throw search.refusal(
              "its weight " + name + " has more than one value for each " + dimension + ".",
              "Name in model.weight a variable that lies along " + dimension + " alone.");
        }
        return file.values(term);
      }
    }
    throw search.refusal(
        "there is no numeric variable " + name + " along " + dimension + " to weigh it by.",
        "Correct model.weight, or name the file that has it in model.grid.");
  }
}
