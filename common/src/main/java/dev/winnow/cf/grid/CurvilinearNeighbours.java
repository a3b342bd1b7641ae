package dev.winnow.cf.grid;

import java.util.HashMap;
import java.util.Map;

/**
 * Which cell centres of a curvilinear grid are neighbours, across its seams and folds too. Past an
 * edge, the grid is carried on by one step. If a centre lies there, the edge is a seam, which finds
 * a periodic wrap and a tripolar fold alike; if none does, the node is a ghost, and the grid ends
 * half-way to it.
 */
final class CurvilinearNeighbours {
  /** A centre across a seam lies within this share of a step of where it is expected. */
  private static final double SEAM = 0.4;

  /** How many of the outer rows and columns may repeat other cells. */
  private static final int HALO = 2;

  private final Points points;
  private final int rows;
  private final int columns;
  private final double longestStep;

  /** For each repeated cell, the copy furthest inside the array: a halo's values may be unset. */
  private final Map<Integer, Integer> originals = new HashMap<>();

  private final Map<Integer, Integer> repeats = new HashMap<>();

  /** A corner of a quadrilateral: a cell's centre, or a ghost whose cell is -1. */
  record Node(int cell, Vector at) {}

  CurvilinearNeighbours(Points points, int columns) {
    this.points = points;
    this.columns = columns;
    this.rows = points.size() / columns;
    double longest = 0;
    for (int cell = 0; cell < points.size(); cell++) {
      if (points.has(cell)) {
        longest = Math.max(longest, Math.max(step(cell, 0, 1), step(cell, 1, 0)));
        if (depth(cell) < HALO) {
          findOriginal(cell);
        }
      }
    }
    this.longestStep = longest;
  }

  /** Returns a chord within which every point of the grid has a centre. */
  double reach() {
    return 1.5 * longestStep;
  }

  int original(int cell) {
    return originals.isEmpty() ? cell : originals.getOrDefault(cell, cell);
  }

  /** Returns how many cells lie where this one does. */
  int copies(int cell) {
    return 1 + repeats.getOrDefault(original(cell), 0);
  }

  /** Returns the quadrilateral that runs from a centre by one step, 1 or -1, each way. */
  Quadrilateral quadrilateral(int cell, int up, int across) {
    Node own = node(cell);
    Node beside = next(cell, 0, across);
    Node above = next(cell, up, 0);
    int diagonal = adjacent(cell, up, across);
    Node opposite;
    if (diagonal >= 0) {
      opposite = node(diagonal);
    } else if (adjacent(cell, 0, across) >= 0) {
      opposite = next(beside.cell(), up, 0);
    } else if (adjacent(cell, up, 0) >= 0) {
      opposite = next(above.cell(), 0, across);
    } else {
      double step = Math.min(beside.at().distance(own.at()), above.at().distance(own.at()));
      opposite = expected(beside.at().plus(above.at()).minus(own.at()).unit(), step);
    }
    return new Quadrilateral(own, beside, above, opposite);
  }

  /** Returns the node one step along a row or a column. */
  Node next(int cell, int up, int across) {
    int next = adjacent(cell, up, across);
    if (next >= 0) {
      return node(next);
    }
    Vector own = points.vector(cell);
    int before = adjacent(cell, -up, -across);
    return before < 0
        ? new Node(-1, own)
        : expected(own.beyond(points.vector(before)), step(cell, -up, -across));
  }

  private Node expected(Vector at, double step) {
    int[] found = points.nearest(at, 1, SEAM * step);
    return found.length == 0 ? new Node(-1, at) : node(found[0]);
  }

  private Node node(int cell) {
    return new Node(cell, points.vector(cell));
  }

  private int adjacent(int cell, int up, int across) {
    int row = cell / columns + up;
    int column = cell % columns + across;
    boolean inside = row >= 0 && row < rows && column >= 0 && column < columns;
    return inside && points.has(row * columns + column) ? row * columns + column : -1;
  }

  private double step(int cell, int up, int across) {
    int next = adjacent(cell, up, across);
    return next < 0 ? 0 : points.vector(cell).distance(points.vector(next));
  }

  private int depth(int cell) {
    int row = cell / columns;
    int column = cell % columns;
    return Math.min(Math.min(row, rows - 1 - row), Math.min(column, columns - 1 - column));
  }

  private void findOriginal(int cell) {
    double width = Math.max(step(cell, 0, 1), step(cell, 0, -1));
    double height = Math.max(step(cell, 1, 0), step(cell, -1, 0));
    int best = cell;
    for (int twin : points.nearest(points.vector(cell), 6, Axis.SAME * Math.min(width, height))) {
      if (depth(twin) > depth(best) || (depth(twin) == depth(best) && isInner(twin, best))) {
        best = twin;
      }
    }
    if (best != cell) {
      originals.put(cell, best);
      repeats.merge(best, 1, Integer::sum);
    }
  }

  /** Along the first row every cell has depth zero, but only those at its ends are halo. */
  private boolean isInner(int one, int other) {
    int first = Math.min(one % columns, columns - 1 - one % columns);
    int second = Math.min(other % columns, columns - 1 - other % columns);
    return first == second ? one < other : first > second;
  }
}
