package dev.winnow.cf.field;

import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.Variable;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds and reads the coordinates of one variable. */
public record Coordinates(DataFile file, Variable variable) {
  /** Returns the one-dimensional coordinate in a role: a dimension's own, or else an auxiliary. */
  public Optional<Variable> along(Role role) {
    return candidates(role)
        .filter(coordinate -> coordinate.rank() == 1)
        .filter(coordinate -> role != Role.VERTICAL || !isOfPlaces(coordinate))
        .findFirst();
  }

  /** The altitudes of stations are not levels. */
  private boolean isOfPlaces(Variable coordinate) {
    return !coordinate.dimensions().contains(coordinate.name())
        && candidates(Role.LATITUDE).anyMatch(c -> c.dimensions().equals(coordinate.dimensions()));
  }

  /** Returns the coordinates in a role whose dimensions the variable has, the declared first. */
  public Stream<Variable> candidates(Role role) {
    Map<String, Variable> all = file.variables();
    Stream<String> declared =
        Stream.concat(variable.dimensions().stream(), variable.words("coordinates").stream());
    Stream<String> undeclared =
        all.values().stream()
            .filter(other -> other.rank() > 0 && (role == Role.LATITUDE || role == Role.LONGITUDE))
            .map(Variable::name);
    return Stream.concat(declared, undeclared)
        .flatMap(name -> Stream.ofNullable(all.get(name)))
        .filter(other -> variable.dimensions().containsAll(other.dimensions()))
        .filter(other -> Role.of(other) == role);
  }

  /** Returns two bounds for each value. Tools that cut files down often leave only their name. */
  double @Nullable [] bounds(Variable coordinate) throws IOException {
    Variable bounds = file.variables().get(coordinate.text("bounds"));
    if (bounds == null) {
      return null;
    }
    int rank = coordinate.rank();
    if (bounds.rank() != rank + 1
        || bounds.shape()[rank] != 2
        || !bounds.dimensions().subList(0, rank).equals(coordinate.dimensions())) {
      throw new IOException(bounds.name() + " is not two bounds for each " + coordinate.name());
    }
    return file.values(bounds);
  }

  /** Returns whether a dimension counts time steps. WRF's and NEMO's may have only their name. */
  boolean isTime(String dimension) {
    Variable own = file.variables().get(dimension);
    return dimension.matches("(?i)t|tstep|time(_counter)?")
        || (own != null && own.rank() == 1 && Role.of(own) == Role.TIME);
  }

  /** Returns where a coordinate's one dimension lies among the variable's, or -1. */
  int position(@Nullable Variable coordinate) {
    return coordinate == null || coordinate.rank() == 0
        ? -1
        : variable.dimensions().indexOf(coordinate.dimensions().get(0));
  }
}
