package dev.winnow.cf.grid;

import dev.winnow.cf.stencil.Bracket;
import dev.winnow.cf.stencil.Stencil;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Rows of one latitude and columns of one longitude, evenly spaced or not. */
public record LatLonGrid(Axes axes) implements RectilinearGrid {
  /** A Gaussian grid's last row lies 0.77 spacings from the pole, and its cells reach it. */
  private static final double POLAR_REACH = 0.8;

  @Override
  public double area(int row, int column) {
    return axes.sphericalArea(south(row), north(row), column);
  }

  @Override
  public Optional<Position> centre(int row, int column) {
    return Position.of(Math.max(-90, Math.min(90, axes.y().centre(row))), axes.x().centre(column));
  }

  @Override
  public Optional<Position> inside(int row, int column, double up, double across) {
    double sine = Math.sin(Math.toRadians(south(row)));
    double lat = Math.asin(sine + (up + 0.5) * Axes.band(south(row), north(row)));
    return Position.of(Math.toDegrees(lat), axes.x().inside(column, across));
  }

  @Override
  public Optional<IntUnaryOperator> cellsOf(Grid other) {
    return other instanceof LatLonGrid grid
        ? axes.cellsOf(grid.axes)
        : SameCentres.cells(this, other);
  }

  @Override
  public Optional<Stencil> stencil(double[] lat, double[] lon, boolean nearest, double reach) {
    return Optional.of(Placement.within(reach, this, stencil(lat, lon, nearest), lat, lon));
  }

  /** Returns the cells that make up the value at each position: the nearest, or bilinear. */
  public Stencil stencil(double[] lat, double[] lon, boolean nearest) {
    Placement placement =
        (stencil, record, y, x) -> axes.add(stencil, record, row(y), axes.x().locate(x), nearest);
    return placement.stencil(lat, lon, nearest ? 1 : 4);
  }

  @Override
  public Optional<Stencil> areaStencil(Grid other, int[] cells) {
    if (other instanceof GatheredGrid gathered) {
      return areaStencil(gathered.whole(), gathered.wholeCells(cells));
    }
    if (other instanceof ProjectedGrid projected && projected.located() != null) {
      return areaStencil(projected.located(), cells);
    }
    return other instanceof LatLonGrid grid
        ? Optional.of(new Overlaps(this, grid).stencil(cells))
        : Subsampling.stencil(this, other, cells);
  }

  double south(int row) {
    return reaches(row, -90) ? -90 : Math.max(-90, axes.y().lower(row));
  }

  double north(int row) {
    return reaches(row, 90) ? 90 : Math.min(90, axes.y().upper(row));
  }

  private boolean reaches(int row, double pole) {
    Axis y = axes.y();
    return row == outermost(pole)
        && !y.hasBounds()
        && axes.x().wraps()
        && Math.abs(pole - y.centre(row)) < POLAR_REACH * (y.upper(row) - y.lower(row));
  }

  private int outermost(double pole) {
    int last = rows() - 1;
    return (axes.y().centre(last) - axes.y().centre(0)) * pole > 0 ? last : 0;
  }

  @Nullable Bracket row(double lat) {
    Bracket around = axes.y().locate(lat);
    if (around != null) {
      return around;
    }
    double pole = Math.copySign(90, lat - axes.y().centre(0));
    return reaches(outermost(pole), pole) ? Bracket.at(outermost(pole)) : null;
  }

  @Override
  public String toString() {
    return "a " + axes + " latitude-longitude grid";
  }
}
