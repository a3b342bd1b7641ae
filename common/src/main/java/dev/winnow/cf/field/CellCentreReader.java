package dev.winnow.cf.field;

import dev.winnow.cf.field.CoordinateSearch.Pair;
import dev.winnow.cf.file.Variable;
import dev.winnow.cf.grid.CurvilinearGrid;
import dev.winnow.cf.grid.Grid;
import dev.winnow.cf.grid.LatLonDetector;
import dev.winnow.cf.grid.MovingGrid;
import dev.winnow.cf.grid.Position;
import dev.winnow.cf.grid.SingleCell;
import dev.winnow.cf.grid.UnstructuredGrid;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads the grids whose files give a latitude and a longitude for every cell. */
record CellCentreReader(CoordinateSearch search, Pair pair) {
  private static final int FACES = 6;

  /** The degrees by which a position in single precision may differ from its axis. */
  private static final double ROUNDING = 1e-4;

  /** Returns whether the cells' positions, where they have any, are those of two axes. */
  boolean repeat(Pair axes) throws IOException {
    List<Integer> spanned = pair.y().dimensions();
    List<Integer> along =
        Stream.of(axes.y(), axes.x()).flatMap(one -> one.dimensions().stream()).toList();
    if (spanned.size() != 2
        || along.size() != 2
        || !spanned.containsAll(along)
        || pair.y().frames() > 1) {
      return false;
    }
    double[] lat = pair.y().degrees(0);
    double[] lon = pair.x().degrees(0);
    double[] y = axes.y().degrees(0);
    double[] x = axes.x().degrees(0);
    boolean byRows = spanned.equals(along);
    return IntStream.range(0, lat.length)
        .noneMatch(
            i ->
                Math.abs(lat[i] - y[byRows ? i / x.length : i % y.length]) > ROUNDING
                    || Math.abs(
                            Math.IEEEremainder(
                                lon[i] - x[byRows ? i % x.length : i / y.length], 360))
                        > ROUNDING);
  }

  /**
   * Reads the six faces of a cubed sphere, if the cells are such: along a dimension of their own,
   * or stacked one above another. Neighbours across an edge are not neighbours in the array.
   */
  Optional<Horizontal> cubedSphere() throws IOException {
    List<Integer> spanned = pair.y().dimensions();
    if (spanned.size() < 2 || length(spanned.get(1)) < 2) {
      return Optional.empty();
    }
    int row = spanned.get(0);
    int column = spanned.get(1);
    int face = faceDimension();
    boolean stacked = face < 0 && pair.y().frames() == 1 && length(row) == FACES * length(column);
    if (face < 0 && !stacked) {
      return Optional.empty();
    }
    double[] lat = everyFrame(pair.y());
    double[] lon = everyFrame(pair.x());
    if (!hasSeams(lat, lon, length(column), stacked)) {
      return Optional.empty();
    }
    requireLatitudes(lat);
    Grid grid = UnstructuredGrid.cubedSphere(lat, lon, length(column));
    return Optional.of(new Horizontal(grid, face, row, column, ""));
  }

  /** Returns the variable's dimension along which its positions have six frames, or -1. */
  private int faceDimension() {
    Variable lat = pair.y().coordinate();
    Coordinates coordinates = new Coordinates(search.file(), search.variable());
    return IntStream.range(0, pair.y().frames() == FACES ? lat.rank() : 0)
        .filter(d -> pair.y().positions().get(d) < 0 && lat.shape()[d] == FACES)
        .mapToObj(lat.dimensions()::get)
        .filter(name -> !coordinates.isTime(name))
        .mapToInt(search.variable().dimensions()::indexOf)
        .findFirst()
        .orElse(-1);
  }

  private static double[] everyFrame(CoordinateSource source) throws IOException {
    return source.degrees().stream().flatMapToDouble(Arrays::stream).toArray();
  }

  /** Returns whether the sixths of the cells are neither copies nor parts of one smooth sheet. */
  private static boolean hasSeams(double[] lat, double[] lon, int columns, boolean stacked) {
    int size = lat.length / FACES;
    ToDoubleBiFunction<Integer, Integer> apart =
        (a, b) -> new Position(lat[a], lon[a]).kilometresTo(new Position(lat[b], lon[b]));
    if (!stacked) {
      return apart.applyAsDouble(0, size) > 0;
    }
    return IntStream.range(1, FACES)
        .map(face -> face * size)
        .anyMatch(
            first ->
                apart.applyAsDouble(first - columns, first)
                    > 2 * apart.applyAsDouble(first, first + columns));
  }

  /** Tools put an area mean at 0, 0 for want of a position. */
  Horizontal point() throws IOException {
    Grid grid =
        read(
            (lat, lon) ->
                lat[0] == 0 && lon[0] == 0 ? new SingleCell() : new SingleCell(lat[0], lon[0]));
    return new Horizontal(grid, -1, -1);
  }

  /** Reads cells that run along at most one dimension. */
  Horizontal vector() throws IOException {
    List<Integer> spanned = pair.y().dimensions();
    int column = spanned.stream().filter(d -> length(d) != 1).findFirst().orElse(-1);
    if (column < 0) {
      return point();
    }
    String name = search.variable().dimensions().get(column);
    BiFunction<double[], double[], Grid> kind;
    if (name.matches("(?i).*(station|site|tower).*") || hasIdentifiers(name)) {
      kind = UnstructuredGrid::sites;
    } else if (spanned.size() == 2 || name.matches("(?i)land.*") || isGathered(name)) {
      kind =
          (lat, lon) ->
              LatLonDetector.gathered(lat, lon)
                  .orElseGet(() -> UnstructuredGrid.meshOrSites(lat, lon));
    } else if (name.matches("(?i).*(col|cell|nod|elem|face|edge|vert|mesh).*")) {
      kind = UnstructuredGrid::mesh;
    } else {
      kind = UnstructuredGrid::meshOrSites;
    }
    return new Horizontal(read(kind), -1, column);
  }

  /** Reads cells that run along two dimensions. */
  Horizontal array() throws IOException {
    int first = pair.y().dimensions().get(0);
    int second = pair.y().dimensions().get(1);
    Grid grid = inRows(first);
    return grid instanceof CurvilinearGrid curvilinear && curvilinear.hasMeridiansForRows()
        ? new Horizontal(inRows(second), second, first)
        : new Horizontal(grid, first, second);
  }

  /** Reads cells that run along two dimensions, of which this one counts the rows. */
  Grid inRows(int row) throws IOException {
    List<Integer> spanned = pair.y().dimensions();
    boolean swapped = spanned.get(0) != row;
    int columns = length(spanned.get(swapped ? 0 : 1));
    return read(
        (lat, lon) ->
            swapped
                ? array(transposed(lat, columns), transposed(lon, columns), columns)
                : array(lat, lon, columns));
  }

  private static Grid array(double[] lat, double[] lon, int columns) {
    return LatLonDetector.filled(lat, lon, columns)
        .orElseGet(() -> new CurvilinearGrid(lat, lon, columns));
  }

  private static double[] transposed(double[] values, int columns) {
    double[] turned = new double[values.length];
    Arrays.setAll(turned, i -> values[i % columns * (values.length / columns) + i / columns]);
    return turned;
  }

  /** WRF repeats its coordinates at every step; all are read only if a few show that they move. */
  private Grid read(BiFunction<double[], double[], Grid> kind) throws IOException {
    double[] lat = pair.y().degrees(0);
    double[] lon = pair.x().degrees(0);
    if (lat.length == 0) {
      throw pair.y().fault("has no values");
    }
    int frames = Math.min(pair.y().frames(), pair.x().frames());
    if (frames == 1 || (isSame(lat, lon, frames - 1) && isSame(lat, lon, frames / 2))) {
      requireLatitudes(lat);
      return kind.apply(lat, lon);
    }
    List<double[]> lats = pair.y().degrees();
    List<double[]> lons = pair.x().degrees();
    List<Grid> steps =
        IntStream.range(0, frames).mapToObj(i -> kind.apply(lats.get(i), lons.get(i))).toList();
    String place = pair.y().file().name() + ", variable " + pair.y().coordinate().name();
    return new MovingGrid(place, steps);
  }

  /** Values such as -999 mark missing positions; those just past a pole are not latitudes. */
  private void requireLatitudes(double[] lat) throws IOException {
    if (Arrays.stream(lat).anyMatch(value -> value > 90.001 && value <= 360)) {
      throw pair.y().fault("runs past a pole");
    }
  }

  private boolean isSame(double[] lat, double[] lon, int frame) throws IOException {
    return Arrays.equals(lat, pair.y().degrees(frame))
        && Arrays.equals(lon, pair.x().degrees(frame));
  }

  private boolean hasIdentifiers(String dimension) {
    return search.file().variables().values().stream()
        .filter(other -> other.text("cf_role").endsWith("_id"))
        .anyMatch(other -> other.dimensions().contains(dimension));
  }

  private boolean isGathered(String dimension) {
    Variable own = search.file().variables().get(dimension);
    return own != null && !own.text("compress").isEmpty();
  }

  private int length(int dimension) {
    return search.variable().shape()[dimension];
  }
}
