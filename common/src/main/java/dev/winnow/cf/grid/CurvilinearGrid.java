package dev.winnow.cf.grid;

import dev.winnow.cf.stencil.Stencil;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Rows and columns in which every cell has its own latitude and longitude. */
public final class CurvilinearGrid implements Grid {
  private static final long serialVersionUID = 1L;

  /** Where cells are sheared, the nearest centre may not be a corner of the right quadrilateral. */
  private static final int CANDIDATES = 12;

  private final Points points;
  private final int columns;
  private transient volatile @Nullable CurvilinearNeighbours net;

  /** Takes the centres row by row. Missing ones and placeholders leave holes in the grid. */
  public CurvilinearGrid(double[] lat, double[] lon, int columns) {
    this.points = Points.of(new BlankedCells(lat, lon, columns).latitudes(), lon);
    this.columns = columns;
  }

  @Override
  public int rows() {
    return points.size() / columns;
  }

  @Override
  public int columns() {
    return columns;
  }

  /** Returns whether each row has one longitude, so that rows and columns are better exchanged. */
  public boolean hasMeridiansForRows() {
    return IntStream.range(0, points.size())
        .allMatch(cell -> longitude(cell) == longitude(cell - cell % columns));
  }

  private double longitude(int cell) {
    return points.position(cell).map(Position::lon).orElse(Double.NaN);
  }

  /** Returns square metres, shared between a cell and its repeats; none if it has no position. */
  @Override
  public double area(int row, int column) {
    int cell = row * columns + column;
    if (!points.has(cell)) {
      return 0;
    }
    double area = span(cell, 0, 1).cross(span(cell, 1, 0)).length();
    return area * Axes.RADIUS * Axes.RADIUS / net().copies(cell);
  }

  @Override
  public Optional<Position> centre(int row, int column) {
    return points.position(row * columns + column);
  }

  @Override
  public Optional<Position> inside(int row, int column, double up, double across) {
    return centre(row, column)
        .map(c -> net().quadrilateral(row * columns + column, up < 0 ? -1 : 1, across < 0 ? -1 : 1))
        .map(quadrilateral -> quadrilateral.at(Math.abs(across), Math.abs(up)).position());
  }

  @Override
  public Optional<Stencil> stencil(double[] lats, double[] lons, boolean nearest, double reach) {
    Placement placement =
        (stencil, record, lat, lon) -> add(stencil, record, Vector.of(lat, lon), nearest);
    Stencil stencil = placement.stencil(lats, lons, nearest ? 1 : 4);
    return Optional.of(Placement.within(reach, this, stencil, lats, lons));
  }

  /** A quadrilateral of four centres, and the weight of each at some point. */
  private record Blend(Quadrilateral quadrilateral, double[] weights) {}

  private void add(Stencil stencil, int record, Vector point, boolean nearest) {
    CurvilinearNeighbours joined = net();
    int[] near = points.nearest(point, 1, joined.reach());
    if (near.length == 0) {
      return;
    }
    Blend blend = blend(near, point);
    if (blend == null) {
      blend = blend(points.nearest(point, CANDIDATES, joined.reach()), point);
    }
    if (blend == null) {
      return;
    }
    if (nearest) {
      stencil.add(record, joined.original(near[0]), 1);
      return;
    }
    for (int i = 0; i < blend.weights().length; i++) {
      int cell = blend.quadrilateral().corners().get(i).cell();
      stencil.add(record, joined.original(cell), blend.weights()[i]);
    }
  }

  /** Looks for a point in the four quadrilaterals around each of these centres. */
  private @Nullable Blend blend(int[] cells, Vector point) {
    for (int cell : cells) {
      Vector offset = point.minus(points.vector(cell));
      int up = offset.dot(span(cell, 1, 0)) < 0 ? -1 : 1;
      int across = offset.dot(span(cell, 0, 1)) < 0 ? -1 : 1;
      for (int turn = 0; turn < 4; turn++) {
        Quadrilateral quadrilateral =
            net().quadrilateral(cell, turn < 2 ? up : -up, turn % 2 == 0 ? across : -across);
        double[] weights = quadrilateral.weights(point);
        if (weights != null) {
          return new Blend(quadrilateral, weights);
        }
      }
    }
    return null;
  }

  /** Returns a cell's extent along its row or its column. */
  private Vector span(int cell, int up, int across) {
    return net().next(cell, up, across).at().minus(net().next(cell, -up, -across).at()).times(0.5);
  }

  private CurvilinearNeighbours net() {
    CurvilinearNeighbours built = net;
    if (built == null) {
      built = new CurvilinearNeighbours(points, columns);
      net = built;
    }
    return built;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof CurvilinearGrid grid
        && columns == grid.columns
        && points.equals(grid.points);
  }

  @Override
  public int hashCode() {
    return points.hashCode();
  }

  @Override
  public String toString() {
    return "a " + rows() + " by " + columns + " curvilinear grid";
  }
}
