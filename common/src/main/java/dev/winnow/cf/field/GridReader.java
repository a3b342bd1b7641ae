package dev.winnow.cf.field;

import dev.winnow.cf.field.CoordinateSearch.Pair;
import dev.winnow.cf.file.Variable;
import dev.winnow.cf.grid.Axes;
import dev.winnow.cf.grid.Axis;
import dev.winnow.cf.grid.Grid;
import dev.winnow.cf.grid.LatLonGrid;
import dev.winnow.cf.grid.ProjectedGrid;
import dev.winnow.cf.grid.SingleCell;
import dev.winnow.cf.grid.ZonalGrid;
import dev.winnow.cf.projection.GridMapping;
import dev.winnow.cf.projection.Projection;
import dev.winnow.cf.units.Conversion;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Decides which kind of grid a variable's coordinates describe, and reads those with axes. */
record GridReader(CoordinateSearch search) {
  Horizontal horizontal() throws IOException {
    CoordinateSource bands = SpatialMeans.zonal(search).orElse(null);
    return bands == null
        ? inTwoDimensions()
        : new Horizontal(
            new ZonalGrid(latitudes(bands)), -1, position(bands), -1, bands.coordinate().name());
  }

  private static Axis latitudes(CoordinateSource source) throws IOException {
    Axis y = source.axis(Role.degreesPerUnit(source.coordinate()), false);
    if (Math.max(Math.abs(y.centre(0)), Math.abs(y.centre(y.size() - 1))) > 90.001) {
      throw source.fault("runs past a pole");
    }
    return y;
  }

  private Horizontal inTwoDimensions() throws IOException {
    Pair latLon = positions();
    Pair axes = search.axes().orElse(null);
    if (latLon != null && (varies(latLon) || (axes == null && Gathering.of(search).isEmpty()))) {
      return located(latLon, axes).by(latLon);
    }
    Optional<Gathering> gathering = Gathering.of(search);
    if (gathering.isPresent()) {
      return gathering.get().horizontal();
    }
    if (latLon == null
        && (search.named().containsKey("lat") || search.named().containsKey("lon"))) {
      throw search.refusal(
          "the variables named as its latitude and longitude do not lie on its dimensions.",
          "Name both in model.lat and model.lon.");
    }
    if (axes != null && (latLon == null || hasExtent())) {
      return projected(axes, null).by(axes);
    }
    if (latLon != null) {
      return located(latLon, null).by(latLon);
    }
    if (search.gridFile() != null && hasExtent()) {
      throw search.refusal(
          search.gridFile().name() + " has no latitude and longitude of its shape.",
          "Set model.grid to this run's grid, or name its variables in model.lat and model.lon.");
    }
    return new Horizontal(new SingleCell(), -1, -1);
  }

  /**
   * Returns the latitude and longitude. Axes have bounds, which arrays that only repeat them lack.
   */
  private @Nullable Pair positions() throws IOException {
    Pair latLon = search.latLon().orElse(null);
    Pair own = search.ownAxes().orElse(null);
    return latLon != null && own != null && new CellCentreReader(search, latLon).repeat(own)
        ? own
        : latLon;
  }

  private Horizontal located(Pair latLon, @Nullable Pair axes) throws IOException {
    List<Integer> spanned = latLon.y().dimensions();
    if (!spanned.equals(latLon.x().dimensions())) {
      boolean extended = latLon.y().hasBounds() && latLon.x().hasBounds();
      return extended || length(latLon.y()) > 1 || length(latLon.x()) > 1
          ? latLonGrid(latLon)
          : new CellCentreReader(search, latLon).point();
    }
    CellCentreReader centres = new CellCentreReader(search, latLon);
    Optional<Horizontal> cubed = centres.cubedSphere();
    if (cubed.isPresent()) {
      return cubed.get();
    }
    if (spanned.size() < 2 || spanned.stream().anyMatch(d -> search.variable().shape()[d] == 1)) {
      return centres.vector();
    }
    if (axes != null
        && isMap(axes)
        && spanned.containsAll(List.of(position(axes.y()), position(axes.x())))) {
      return projected(axes, centres.inRows(position(axes.y())));
    }
    return centres.array();
  }

  private Horizontal latLonGrid(Pair pair) throws IOException {
    requireTrue(pair);
    Axis y = latitudes(pair.y());
    Axis x = pair.x().axis(Role.degreesPerUnit(pair.x().coordinate()), true);
    return new Horizontal(new LatLonGrid(new Axes(y, x)), position(pair.y()), position(pair.x()));
  }

  /** A face of a cubed sphere has axes in degrees that only number its rows and columns. */
  private void requireTrue(Pair pair) throws IOException {
    Variable y = pair.y().coordinate();
    boolean numbered =
        y.name().matches("grid_yt?")
            && length(pair.y()) == length(pair.x())
            && Arrays.equals(
                pair.y().degrees(0),
                IntStream.rangeClosed(1, length(pair.y())).asDoubleStream().toArray());
    if (!search.named().containsKey("lat")
        && (numbered || y.text("long_name").matches("(?i).*(fake|placeholder|dummy).*"))) {
      throw search.refusal(
          "its axis " + y.name() + " only stands in for latitude, and nothing gives the true one.",
          "Name a file with the cells' latitudes and longitudes in model.grid.");
    }
  }

  private Horizontal projected(Pair pair, @Nullable Grid located) throws IOException {
    Variable y = pair.y().coordinate();
    Variable x = pair.x().coordinate();
    double unit = metres(x).orElse(1.0);
    GridMapping mapping =
        search.mapping().map(found -> GridMapping.of(found, unit)).orElse(GridMapping.NONE);
    boolean lengths = metres(y).isPresent() && metres(x).isPresent();
    if (mapping.name().equals("latitude_longitude") && !lengths && located == null) {
      return latLonGrid(pair);
    }
    boolean aboutPole = mapping.name().equals(GridMapping.ROTATED);
    boolean rotated = !lengths && (aboutPole || y.text("units").startsWith("deg"));
    Axes axes =
        new Axes(
            pair.y().axis(rotated ? Role.degreesPerUnit(y) : metres(y).orElse(1.0), false),
            pair.x().axis(rotated ? Role.degreesPerUnit(x) : unit, rotated));
    Projection projection = lengths != aboutPole ? mapping.projection().orElse(null) : null;
    Grid grid = new ProjectedGrid(axes, rotated, mapping, projection, located);
    return new Horizontal(grid, position(pair.y()), position(pair.x()));
  }

  /** Returns whether axes are more than the numbers of the rows and columns. */
  private boolean isMap(Pair axes) {
    Variable x = axes.x().coordinate();
    return metres(x).isPresent()
        || !x.text("standard_name").isEmpty()
        || search.mapping().isPresent()
        || x.name().equals("rlon");
  }

  private boolean hasExtent() {
    Variable variable = search.variable();
    Coordinates coordinates = new Coordinates(search.file(), variable);
    return IntStream.range(0, variable.rank())
        .anyMatch(
            d -> variable.shape()[d] > 1 && !coordinates.isTime(variable.dimensions().get(d)));
  }

  private static boolean varies(Pair pair) {
    return position(pair.y()) >= 0 || position(pair.x()) >= 0;
  }

  private int length(CoordinateSource source) {
    return position(source) < 0 ? 1 : search.variable().shape()[position(source)];
  }

  private static int position(CoordinateSource source) {
    return source.dimensions().isEmpty() ? -1 : source.dimensions().get(0);
  }

  private static Optional<Double> metres(Variable coordinate) {
    String units = coordinate.text("units");
    return units.isEmpty()
        ? Optional.empty()
        : Conversion.between(units, "m").map(Conversion::scale);
  }
}
