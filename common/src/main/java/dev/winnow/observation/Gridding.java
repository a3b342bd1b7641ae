package dev.winnow.observation;

import dev.winnow.cf.field.Coordinates;
import dev.winnow.cf.field.Horizontal;
import dev.winnow.cf.field.Role;
import dev.winnow.cf.file.Variable;
import dev.winnow.study.ObservationSet;
import java.io.IOException;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Detects a gridded product, whose records are cells, unlike those of stations, tracks and swaths.
 */
record Gridding(
    ObservedElements elements,
    @Nullable Variable lat,
    @Nullable Variable lon,
    @Nullable Variable time,
    @Nullable Variable site) {

  /** Returns the grid of which the records are cells, if they are. */
  Optional<Horizontal> grid(ObservationSet set) throws IOException {
    if (elements.isRagged() || arePoints()) {
      return Optional.empty();
    }
    Map<String, String> named = new HashMap<>(set.columns());
    named.keySet().retainAll(List.of("lat", "lon"));
    Horizontal horizontal = Horizontal.of(elements.file(), elements.variable(), named, null);
    long cells = (long) horizontal.grid().rows() * horizontal.grid().columns();
    // A pick along a row or column leaves a line of points.
    boolean whole = cells == (long) length(horizontal.row()) * length(horizontal.column());
    return whole && cells > 1 && cells <= Integer.MAX_VALUE
        ? Optional.of(horizontal)
        : Optional.empty();
  }

  /** Returns the cells in a form that is equal for files that follow each other on one grid. */
  RecordFrame.Cells cells(Horizontal horizontal, long recordsBefore) {
    long rowStride = elements.stride(horizontal.row());
    long columnStride = elements.stride(horizontal.column());
    long cycle =
        Math.max(rowStride * horizontal.grid().rows(), columnStride * horizontal.grid().columns());
    return new RecordFrame.Cells(
        horizontal.grid(), recordsBefore % Math.max(1, cycle) + 1, rowStride, columnStride);
  }

  /** Returns whether the positions are those of stations that stay where they are. */
  boolean areStations() {
    return lat != null
        && lon != null
        && lat.dimensions().equals(lon.dimensions())
        && (lat.size() == 1
            || (lat.rank() == 1
                && time != null
                && !lat.dimensions().containsAll(time.dimensions())));
  }

  private int length(int dimension) {
    return dimension < 0 ? 1 : elements.length(dimension);
  }

  private boolean arePoints() {
    if (lat == null || lon == null) {
      return site != null && site.size() > 1 && !hasMapAxes();
    }
    if (lat.size() == 1 && lon.size() == 1) {
      return true;
    }
    if (!lat.dimensions().equals(lon.dimensions()) || (lat.rank() > 1 && hasAxes())) {
      return false;
    }
    if (changesWith(time, lat) || changesWith(site, lat)) {
      return true;
    }
    Variable observed = elements.variable();
    boolean cells = !lat.text("bounds").isEmpty() || !observed.text("cell_measures").isEmpty();
    boolean revisited = lat.rank() > 1 && time != null && time.size() > 1;
    return !cells && !revisited;
  }

  private boolean hasMapAxes() {
    Coordinates coordinates = new Coordinates(elements.file(), elements.variable());
    return coordinates.along(Role.X).isPresent() && coordinates.along(Role.Y).isPresent();
  }

  /** Returns whether rows and columns have coordinates, on a map or nominally in degrees. */
  private boolean hasAxes() {
    Coordinates coordinates = new Coordinates(elements.file(), elements.variable());
    return hasMapAxes()
        || Stream.of(Role.LATITUDE, Role.LONGITUDE)
            .map(coordinates::along)
            .allMatch(Optional::isPresent);
  }

  private boolean changesWith(@Nullable Variable other, Variable position) {
    return other != null
        && other.size() > 1
        && !Collections.disjoint(elements.spanOf(other), elements.spanOf(position));
  }
}
