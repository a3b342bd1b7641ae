package dev.winnow.cf.grid;

import dev.winnow.cf.stencil.Stencil;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * One row of elements, several of which share each position, as the plant types of a land cell do.
 * The value at a position is their weighted mean.
 */
public final class PatchGrid implements Grid {
  private static final long serialVersionUID = 1L;

  private final Grid elements;

  /** Each element's share of its position's weight; zero if it has none. */
  private final double[] shares;

  /** For each element, the first at its position, and the next there or -1. */
  private final int[] firsts;

  private final int[] next;

  /** Takes a weight for each of a grid's cells. One that is missing counts as zero. */
  public PatchGrid(Grid elements, double[] weights) {
    this.elements = elements;
    this.firsts = new int[weights.length];
    this.next = new int[weights.length];
    Arrays.fill(next, -1);
    double[] totals = new double[weights.length];
    Map<Position, Integer> latest = new HashMap<>();
    for (int i = 0; i < weights.length; i++) {
      int element = i;
      Integer before = elements.centre(0, i).map(at -> latest.put(at, element)).orElse(null);
      firsts[i] = before == null ? i : firsts[before];
      if (before != null) {
        next[before] = i;
      }
      totals[firsts[i]] += weights[i] > 0 ? weights[i] : 0;
    }
    this.shares = new double[weights.length];
    Arrays.setAll(shares, i -> weights[i] > 0 ? weights[i] / totals[firsts[i]] : 0);
  }

  @Override
  public int rows() {
    return 1;
  }

  @Override
  public int columns() {
    return shares.length;
  }

  /** Returns the element's share of the area at its position. */
  @Override
  public double area(int row, int column) {
    double whole = elements.area(0, column);
    if (elements instanceof UnstructuredGrid) {
      // A mesh has already divided the area equally among the cells that share a position.
      whole *= IntStream.iterate(firsts[column], i -> i >= 0, i -> next[i]).count();
    }
    return shares[column] * whole;
  }

  @Override
  public Optional<Position> centre(int row, int column) {
    return elements.centre(row, column);
  }

  @Override
  public Optional<Stencil> stencil(double[] lat, double[] lon, boolean nearest, double reach) {
    return elements.stencil(lat, lon, nearest, reach).map(one -> spread(one, lat.length));
  }

  @Override
  public Optional<Stencil> areaStencil(Grid other, int[] cells) {
    return elements.areaStencil(other, cells).map(one -> spread(one, cells.length));
  }

  /** Returns nothing for another kind of grid, whose cells are not single elements. */
  @Override
  public Optional<IntUnaryOperator> cellsOf(Grid other) {
    return other instanceof PatchGrid grid && elements.equals(grid.elements)
        ? Optional.of(IntUnaryOperator.identity())
        : Optional.empty();
  }

  /** Divides each term among all the elements at its position. */
  private Stencil spread(Stencil stencil, int records) {
    Stencil spread = new Stencil(records, 4);
    for (int r = 0; r < records; r++) {
      for (int term = 0; term < stencil.count(r); term++) {
        for (int i = firsts[stencil.index(r, term)]; i >= 0; i = next[i]) {
          spread.add(r, i, stencil.weight(r, term) * shares[i]);
        }
      }
    }
    // A position with no weight is left out, so the others' must be made to sum to one again.
    return spread.renumber(IntUnaryOperator.identity());
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof PatchGrid grid
        && elements.equals(grid.elements)
        && Arrays.equals(shares, grid.shares);
  }

  @Override
  public int hashCode() {
    return 31 * elements.hashCode() + Arrays.hashCode(shares);
  }

  @Override
  public String toString() {
    return elements + ", weighted where they share a position";
  }
}
