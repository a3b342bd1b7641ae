package dev.winnow.match;

import static dev.winnow.numeric.Block.LANES;

import dev.winnow.space.Candidates;
import java.util.Arrays;

/** A box cut into equal cells. Their corners are numbered nodes, and a cell goes by its lowest. */
final class CellLattice {
  private final double[] low;
  private final double[] widths;
  private final int[] cells;
  private final int[] strides;

  /** Takes the box's lowest corner and its extent, and how many cells lie along each parameter. */
  CellLattice(double[] low, double[] extent, int[] cells) {
    this.low = low;
    this.cells = cells;
    widths = new double[cells.length];
    Arrays.setAll(widths, p -> extent[p] / cells[p]);
    strides = new int[cells.length + 1];
    Arrays.setAll(strides, p -> p == 0 ? 1 : strides[p - 1] * (cells[p - 1] + 1));
  }

  int nodes() {
    return strides[cells.length];
  }

  double[] widths() {
    return widths;
  }

  /** Returns whether a node is the lowest corner of a cell. */
  boolean isCell(int node) {
    for (int p = 0, rest = node; p < cells.length; rest /= cells[p++] + 1) {
      if (rest % (cells[p] + 1) == cells[p]) {
        return false;
      }
    }
    return true;
  }

  /** Writes a node into a lane of a block. */
  void load(int node, double[] block, int lane) {
    for (int p = 0, rest = node; p < cells.length; rest /= cells[p++] + 1) {
      block[p * LANES + lane] = low[p] + rest % (cells[p] + 1) * widths[p];
    }
  }

  /** Returns the lattice of one cell, cut as this one is. */
  CellLattice within(int cell) {
    double[] corner = new double[cells.length];
    Arrays.setAll(corner, p -> low[p] + below(cell, p) * widths[p]);
    return new CellLattice(corner, widths, cells);
  }

  /** Returns the cell of a candidate in the box. */
  int locate(Batch batch, int place) {
    int cell = 0;
    for (int p = 0; p < cells.length; p++) {
      int step = (int) ((batch.coordinate(place, p) - low[p]) / widths[p]);
      cell += Math.min(cells[p] - 1, step) * strides[p];
    }
    return cell;
  }

  /** Returns how many whole cells lie below a node, along a parameter. */
  int below(int node, int p) {
    return node / strides[p] % (cells[p] + 1);
  }

  /** Writes the cells of the candidates at some places, where the box is the unit cube. */
  void locate(Candidates candidates, long first, int[] places, int count, int[] found) {
    candidates.locate(first, places, count, cells, strides, found);
  }

  /** Leaves each cell with the flags that all its corners have. */
  void keepCommon(byte[] flags) {
    for (int p = 0; p < cells.length; p++) {
      int stride = strides[p];
      for (int node = 0, end = nodes() - stride; node < end; node++) {
        flags[node] &= flags[node + stride];
      }
    }
  }

  /** Gives each node the flags of all its cells. A node that is no cell must start with none. */
  void spread(byte[] flags) {
    for (int p = 0; p < cells.length; p++) {
      int stride = strides[p];
      for (int node = nodes() - 1; node >= stride; node--) {
        flags[node] |= flags[node - stride];
      }
    }
  }
}
