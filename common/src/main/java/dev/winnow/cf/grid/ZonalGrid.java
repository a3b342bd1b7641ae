package dev.winnow.cf.grid;

import dev.winnow.base.Text;
import dev.winnow.cf.stencil.Bracket;
import dev.winnow.cf.stencil.Stencil;
import dev.winnow.numeric.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;

/** Bands of latitude, each of which goes right round the globe: the grid of a zonal mean. */
public record ZonalGrid(Axis latitudes) implements Grid {
  @Override
  public int rows() {
    return latitudes.size();
  }

  @Override
  public int columns() {
    return 1;
  }

  public double latitude(int row) {
    return Math.max(-90, Math.min(90, latitudes.centre(row)));
  }

  @Override
  public double area(int row, int column) {
    return 2 * halves().area(row, 0);
  }

  /** Returns nothing, as a band has no one position. */
  @Override
  public Optional<Position> centre(int row, int column) {
    return Optional.empty();
  }

  /** Returns nothing, as a zonal mean does not stand for any one place. */
  @Override
  public Optional<Stencil> stencil(double[] lat, double[] lon, boolean nearest, double reach) {
    return Optional.empty();
  }

  @Override
  public Optional<Stencil> areaStencil(Grid other, int[] cells) {
    return Optional.empty();
  }

  @Override
  public Optional<IntUnaryOperator> cellsOf(Grid other) {
    return other instanceof ZonalGrid zonal
        ? latitudes.indicesOf(zonal.latitudes).map(rows -> row -> rows[row])
        : Optional.empty();
  }

  /**
   * Returns the bands that make up the value at each latitude: the nearest, or the two around it.
   */
  public Stencil at(double[] lat, boolean nearest) {
    return halves().stencil(lat, new double[lat.length], nearest).renumber(cell -> cell / 2);
  }

  /**
   * Returns, for each band, the cells of another grid whose mean it is. Rows of latitude are
   * interpolated between, or weighted by their overlap. On other grids a band takes the cells whose
   * centres lie in it, by area.
   */
  public Stencil meansOf(Grid other, boolean nearest, boolean overlapping) {
    if (other instanceof ZonalGrid zonal) {
      return meansOf(zonal.halves(), nearest, overlapping).renumber(cell -> cell / 2);
    }
    if (!(other instanceof LatLonGrid grid)) {
      return byCentres(other);
    }
    Axis x = grid.axes().x();
    double[] widths =
        Arrays.stream(x.distinct())
            .mapToDouble(c -> x.size() == 1 ? 360 : x.upper(c) - x.lower(c))
            .toArray();
    double width = Vectors.sum(widths);
    Stencil stencil = new Stencil(rows(), 2 * widths.length);
    // As for any cell, a band that the grid covers by less than half has no value.
    for (int band = 0; width >= 180 && band < rows(); band++) {
      for (Overlaps.Share row :
          overlapping
              ? new Overlaps(grid, halves()).coveringRows(band)
              : around(grid, band, nearest)) {
        for (int c = 0; c < widths.length; c++) {
          stencil.add(
              band,
              row.index() * grid.columns() + x.distinct()[c],
              row.share() * widths[c] / width);
        }
      }
    }
    return stencil;
  }

  private List<Overlaps.Share> around(LatLonGrid grid, int band, boolean nearest) {
    Bracket found = grid.row(latitude(band));
    if (found == null) {
      return List.of();
    }
    Bracket rows = nearest ? found.nearest() : found;
    return List.of(
        new Overlaps.Share(rows.low(), 1 - rows.fraction()),
        new Overlaps.Share(rows.high(), rows.fraction()));
  }

  private Stencil byCentres(Grid other) {
    LatLonGrid halves = halves();
    double[] lat = new double[other.rows() * other.columns()];
    Arrays.setAll(
        lat,
        cell ->
            other
                .centre(cell / other.columns(), cell % other.columns())
                .map(Position::lat)
                .orElse(Double.NaN));
    Stencil stencil = new Stencil(rows(), 1);
    for (int band = 0; band < rows(); band++) {
      double south = halves.south(band);
      double north = halves.north(band);
      for (int cell = 0; cell < lat.length; cell++) {
        if (lat[cell] >= south && (lat[cell] < north || north == 90)) {
          stencil.add(band, cell, other.area(cell / other.columns(), cell % other.columns()));
        }
      }
    }
    return stencil.renumber(IntUnaryOperator.identity());
  }

  /** Returns the bands cut in two, as a grid that knows how far its outer rows reach. */
  private LatLonGrid halves() {
    return new LatLonGrid(new Axes(latitudes, Axis.circular(new double[] {0, 180}, null)));
  }

  @Override
  public String toString() {
    return Text.count(rows(), "band") + " of latitude";
  }
}
