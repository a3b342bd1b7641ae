package dev.winnow.cf.grid;

import dev.winnow.cf.stencil.Stencil;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A grid with no rows and columns: a mesh, a cubed sphere or separate sites. A position takes the
 * nearest.
 */
public final class UnstructuredGrid implements Grid {
  private static final long serialVersionUID = 1L;

  /** The kilometres for which a site answers. */
  private static final double SITE_REACH = 25;

  private enum Kind {
    MESH,
    SITES,
    EITHER
  }

  private final Points points;
  private final Kind kind;
  private final int rows;
  private transient volatile @Nullable Voronoi voronoi;

  private UnstructuredGrid(double[] lat, double[] lon, Kind kind, int rows) {
    this.rows = rows;
    this.points = Points.of(lat, lon);
    this.kind = kind;
  }

  /** Returns cells that tile a region, each of which answers for its own extent. */
  public static UnstructuredGrid mesh(double[] lat, double[] lon) {
    return new UnstructuredGrid(lat, lon, Kind.MESH, 1);
  }

  /** Returns a mesh whose cells are stored in rows of this length, face after face. */
  public static UnstructuredGrid cubedSphere(double[] lat, double[] lon, int columns) {
    return new UnstructuredGrid(lat, lon, Kind.MESH, lat.length / columns);
  }

  /** Returns separate places, each of which answers only for its surroundings. */
  public static UnstructuredGrid sites(double[] lat, double[] lon) {
    return new UnstructuredGrid(lat, lon, Kind.SITES, 1);
  }

  /** Returns a mesh if the points are evenly spaced, and otherwise sites. */
  public static UnstructuredGrid meshOrSites(double[] lat, double[] lon) {
    return new UnstructuredGrid(lat, lon, Kind.EITHER, 1);
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public int columns() {
    return points.size() / rows;
  }

  /** Returns the square metres nearest to a mesh's centre. Every site counts as one. */
  @Override
  public double area(int row, int column) {
    return isMesh() ? voronoi().area(row * columns() + column) * Axes.RADIUS * Axes.RADIUS : 1;
  }

  @Override
  public Optional<Position> centre(int row, int column) {
    return points.position(row * columns() + column);
  }

  @Override
  public Optional<Stencil> stencil(double[] lats, double[] lons, boolean nearest, double reach) {
    boolean byCell = Double.isNaN(reach) && isMesh();
    double within = byCell ? 2 : Vector.chord(Double.isNaN(reach) ? SITE_REACH : reach);
    Placement placement =
        (stencil, record, lat, lon) -> {
          Vector at = Vector.of(lat, lon);
          for (int cell : points.nearest(at, 1, within)) {
            if (!byCell || voronoi().reaches(cell, at)) {
              stencil.add(record, cell, 1);
            }
          }
        };
    return Optional.of(placement.stencil(lats, lons, 1));
  }

  @Override
  public Optional<Stencil> areaStencil(Grid other, int[] cells) {
    return isMesh() ? Subsampling.stencil(this, other, cells) : Optional.empty();
  }

  /** Returns whether its cells tile a region, and are not separate sites. */
  public boolean isMesh() {
    return kind == Kind.MESH || (kind == Kind.EITHER && voronoi().isEven());
  }

  private Voronoi voronoi() {
    Voronoi built = voronoi;
    if (built == null) {
      built = new Voronoi(points);
      voronoi = built;
    }
    return built;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof UnstructuredGrid grid
        && kind == grid.kind
        && rows == grid.rows
        && points.equals(grid.points);
  }

  @Override
  public int hashCode() {
    return points.hashCode();
  }

  @Override
  public String toString() {
    if (rows > 1) {
      return "a cubed sphere of " + points.size() + " cells";
    }
    return kind == Kind.SITES
        ? columns() + " sites"
        : "an unstructured grid of " + columns() + " points";
  }
}
