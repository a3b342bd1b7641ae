package dev.winnow.cf.grid;

import dev.winnow.cf.stencil.Stencil;
import java.io.Serializable;
import java.util.Optional;
import java.util.function.IntUnaryOperator;

/**
 * The horizontal cells of a field, in rows and columns. Cell {@code row * columns() + column} means
 * the same whichever of the two a file stores first. Equal grids can share a stencil.
 */
public sealed interface Grid extends Serializable
    permits RectilinearGrid,
        CurvilinearGrid,
        UnstructuredGrid,
        GatheredGrid,
        PatchGrid,
        MovingGrid,
        ZonalGrid,
        SingleCell {
  int rows();

  int columns();

  /** Returns a cell's area, in a unit that is the same for the whole grid. */
  double area(int row, int column);

  /** Returns a cell's centre, if the grid knows where it lies. */
  Optional<Position> centre(int row, int column);

  /**
   * Returns a point of a cell, if its outline is known. Even steps cover about equal areas.
   *
   * @param up from -0.5 at one edge of the row to 0.5 at the other
   * @param across likewise for the column
   */
  default Optional<Position> inside(int row, int column, double up, double across) {
    return Optional.empty();
  }

  /**
   * Returns the cells that make up the value at each position, if the grid knows where it lies. A
   * record's weights sum to one.
   *
   * @param reach the kilometres within which a cell's centre must lie, or NaN for the grid's own
   *     rule
   */
  Optional<Stencil> stencil(double[] lat, double[] lon, boolean nearest, double reach);

  /**
   * Returns the cells that overlap each of these cells of another grid, weighted by their share of
   * the overlap. A cell that this grid covers by less than half has none. There is no stencil
   * unless this grid knows where it lies and the other knows its cells' outlines.
   */
  default Optional<Stencil> areaStencil(Grid other, int[] cells) {
    return Subsampling.stencil(this, other, cells);
  }

  /** Returns this grid's cell for each of another's, if they are one grid in any direction. */
  default Optional<IntUnaryOperator> cellsOf(Grid other) {
    return SameCentres.cells(this, other);
  }
}
