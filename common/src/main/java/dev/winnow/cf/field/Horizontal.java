package dev.winnow.cf.field;

import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.Variable;
import dev.winnow.cf.grid.Grid;
import java.io.IOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A variable's horizontal grid, and where it lies among the variable's dimensions.
 *
 * @param face the dimension of a cubed sphere's faces, or -1
 * @param row the dimension of the grid's rows, or -1 if it has one row and no such dimension
 * @param column the dimension of its columns, or -1 likewise
 * @param positions the variables that place its cells, as a phrase for the user; or empty
 */
public record Horizontal(Grid grid, int face, int row, int column, String positions) {
  Horizontal(Grid grid, int row, int column) {
    this(grid, -1, row, column, "");
  }

  /** Returns the same, placed by a pair of coordinates. */
  Horizontal by(CoordinateSearch.Pair pair) {
    String names = pair.y().coordinate().name() + " and " + pair.x().coordinate().name();
    return new Horizontal(grid, face, row, column, names);
  }

  /**
   * Works out a variable's grid.
   *
   * @param named for {@code lat} and {@code lon}, the variables that the study names, if any
   * @param gridFile another file to look in for coordinates that this one lacks
   */
  public static Horizontal of(
      DataFile file, Variable variable, Map<String, String> named, @Nullable DataFile gridFile)
      throws IOException {
    return new GridReader(new CoordinateSearch(file, variable, named, gridFile)).horizontal();
  }
}
