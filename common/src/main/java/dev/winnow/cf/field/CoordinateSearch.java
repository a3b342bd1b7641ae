package dev.winnow.cf.field;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.Variable;
import dev.winnow.cf.projection.GridMapping;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds a variable's horizontal coordinates from headers alone. */
record CoordinateSearch(
    DataFile file, Variable variable, Map<String, String> named, @Nullable DataFile gridFile) {
  /** The names of cell centres, in files that also give faces or corners. */
  private static final Pattern CENTRES =
      Pattern.compile(
          "(?i)(nav_|geo|[xt])?(lat|lon)(g|g?itude)?(_[mt]|_rho|cell)?|clat|clon|gphit|glamt");

  /** The names of positions at any point of a cell. */
  private static final Pattern POSITIONS =
      Pattern.compile("(?i)(.*/)?(nav_|geo|[xtu]|grid_)?(lat|lon)(g|g?itude)?s?t?(_\\w+|2d|i?xy)?");

  /** A latitude and a longitude, or the y and x of a map. */
  record Pair(CoordinateSource y, CoordinateSource x) {}

  /** Returns the true latitude and longitude, preferring those that vary. */
  Optional<Pair> latLon() {
    List<CoordinateSource> lats = best(Role.LATITUDE, "lat");
    List<CoordinateSource> lons = best(Role.LONGITUDE, "lon");
    return lats.stream()
        .flatMap(lat -> lons.stream().map(lon -> new Pair(lat, lon)))
        .filter(CoordinateSearch::belongsTogether)
        .findFirst();
  }

  /**
   * Returns the latitude and longitude that two of the variable's dimensions have for themselves.
   */
  Optional<Pair> ownAxes() {
    Optional<CoordinateSource> lon = own(Role.LONGITUDE).findFirst();
    return named.containsKey("lat") || named.containsKey("lon")
        ? Optional.empty()
        : own(Role.LATITUDE).findFirst().flatMap(y -> lon.map(x -> new Pair(y, x)));
  }

  /** Returns why the axes that place the variable may not be its cells' true positions, if so. */
  Optional<String> whyNominal() {
    Optional<Pair> axes = ownAxes();
    if (axes.isEmpty() || !axes.equals(latLon())) {
      return Optional.empty();
    }
    List<String> absent =
        variable.words("coordinates").stream()
            .filter(name -> POSITIONS.matcher(name).matches())
            .filter(name -> files().noneMatch(holder -> holder.variables().containsKey(name)))
            .toList();
    if (!absent.isEmpty()) {
      return Optional.of("its coordinates " + Text.list(absent) + " are absent");
    }
    return axes.map(pair -> pair.y().coordinate().text("long_name"))
        .filter(name -> name.contains("nominal"))
        .map(name -> "its axis is called " + Text.quoted(name));
  }

  /** Returns the coordinate in a role that one of the variable's dimensions has for itself. */
  Optional<CoordinateSource> ownAxis(Role role) {
    return own(role).filter(axis -> !isRotated(axis)).findFirst();
  }

  private Stream<CoordinateSource> own(Role role) {
    return sources(role).filter(one -> one.file().equals(file) && isOwn(one.coordinate()));
  }

  /** Returns the axes of a map or of a rotated sphere. */
  Optional<Pair> axes() {
    return axis(Role.Y, Role.LATITUDE)
        .flatMap(y -> axis(Role.X, Role.LONGITUDE).map(x -> new Pair(y, x)))
        .filter(pair -> !pair.y().dimensions().equals(pair.x().dimensions()));
  }

  /** Returns the grid mapping that the variable names or, if it names none, the only one. */
  Optional<Variable> mapping() {
    if (!variable.words("grid_mapping").isEmpty()) {
      return declaredMapping();
    }
    List<Variable> all =
        files()
            .flatMap(source -> source.variables().values().stream())
            .filter(other -> !other.text("grid_mapping_name").isEmpty())
            .toList();
    return all.size() == 1 ? Optional.of(all.get(0)) : Optional.empty();
  }

  InputException refusal(String problem, String remedy) {
    return new InputException(file.name() + ", variable " + variable.name(), problem, remedy);
  }

  private Optional<Variable> declaredMapping() {
    return variable.words("grid_mapping").stream()
        .limit(1)
        .flatMap(name -> files().map(source -> source.variables().get(name.replace(":", ""))))
        .flatMap(Stream::ofNullable)
        .findFirst();
  }

  private Optional<CoordinateSource> axis(Role role, Role lookalike) {
    return Stream.concat(sources(role), sources(lookalike).filter(this::isRotated))
        .filter(source -> source.coordinate().rank() == 1 && source.dimensions().size() == 1)
        .filter(source -> isDeclared(source) || isOwn(source.coordinate()))
        .findFirst();
  }

  /** Returns whether what is only named like a latitude is measured about a rotated pole. */
  private boolean isRotated(CoordinateSource source) {
    return isOwn(source.coordinate())
        && !source.coordinate().text("standard_name").matches("latitude|longitude")
        && declaredMapping()
            .filter(mapping -> mapping.text("grid_mapping_name").equals(GridMapping.ROTATED))
            .isPresent();
  }

  private List<CoordinateSource> best(Role role, String key) {
    String name = named.get(key);
    if (name != null) {
      return byName(name, key).stream().toList();
    }
    List<CoordinateSource> found =
        sources(role)
            .filter(source -> !isRotated(source))
            .sorted(Comparator.comparingInt(this::doubt))
            .toList();
    if (found.size() > 1 && isGuess(found.get(0)) && isGuess(found.get(1))) {
      throw refusal(
          Text.format(
              "both %s and %s could be its %s.",
              found.get(0).coordinate().name(), found.get(1).coordinate().name(), key),
          "Name the right ones in the observation set's model.lat and model.lon.");
    }
    return found;
  }

  private Optional<CoordinateSource> byName(String name, String key) {
    List<DataFile> holders = files().filter(one -> one.variables().containsKey(name)).toList();
    if (holders.isEmpty()) {
      throw refusal(
          "there is no variable " + name + " to give its " + key + ".",
          "Correct model." + key + ", or name the file that has it in model.grid.");
    }
    return holders.stream()
        .flatMap(
            holder ->
                Stream.ofNullable(holder.variables().get(name))
                    .flatMap(c -> fit(holder, c).stream()))
        .findFirst();
  }

  /**
   * Orders candidates: those that vary; positions for every cell, which are true where axes may be
   * nominal; then the declared, the file's own and the usual names.
   */
  private int doubt(CoordinateSource source) {
    boolean everyCell =
        source.dimensions().size() > 1
            && (isDeclared(source) || POSITIONS.matcher(source.coordinate().name()).matches());
    return (source.dimensions().isEmpty() ? 32 : 0)
        + (everyCell ? 0 : 16)
        + (isDeclared(source) ? 0 : 8)
        + (source.file().equals(file) ? 0 : 4)
        + (isOwn(source.coordinate()) ? 0 : 2)
        + (CENTRES.matcher(source.coordinate().name()).matches() ? 0 : 1);
  }

  private boolean isGuess(CoordinateSource source) {
    return !source.dimensions().isEmpty()
        && !isDeclared(source)
        && !CENTRES.matcher(source.coordinate().name()).matches();
  }

  private boolean isDeclared(CoordinateSource source) {
    String name = source.coordinate().name();
    return variable.dimensions().contains(name) || variable.words("coordinates").contains(name);
  }

  private static boolean isOwn(Variable coordinate) {
    return coordinate.dimensions().equals(List.of(coordinate.name()));
  }

  private static boolean belongsTogether(Pair pair) {
    List<Integer> y = pair.y().dimensions();
    List<Integer> x = pair.x().dimensions();
    return y.equals(x) ? pair.y().frames() == pair.x().frames() : y.size() < 2 && x.size() < 2;
  }

  /** An undeclared scalar, such as a projection's central latitude, counts only by its name. */
  Stream<CoordinateSource> sources(Role role) {
    return files()
        .flatMap(
            holder ->
                holder.variables().values().stream()
                    .flatMap(other -> fit(holder, other).stream())
                    .filter(source -> Role.of(source.coordinate()) == role))
        .filter(
            source ->
                !source.dimensions().isEmpty()
                    || isDeclared(source)
                    || CENTRES.matcher(source.coordinate().name()).matches());
  }

  Stream<DataFile> files() {
    return Stream.concat(Stream.of(file), Stream.ofNullable(gridFile));
  }

  /** Lines a coordinate's dimensions up with the variable's, if they all can be. */
  private Optional<CoordinateSource> fit(DataFile holder, Variable coordinate) {
    Coordinates theirs = new Coordinates(holder, coordinate);
    boolean foreign = !holder.equals(file);
    List<Integer> positions = new ArrayList<>(Collections.nCopies(coordinate.rank(), -1));
    int spanned = 0;
    for (int d = coordinate.rank() - 1; d >= 0; d--) {
      String name = coordinate.dimensions().get(d);
      int length = coordinate.shape()[d];
      int position = variable.dimensions().indexOf(name);
      boolean lacking = position < 0 || variable.shape()[position] != length;
      if (theirs.isTime(name) || (lacking && length == 1 && foreign)) {
        continue;
      }
      if (position < 0 && foreign) {
        position = byLength(holder, length, positions);
      }
      if (position < 0 || variable.shape()[position] != length) {
        return Optional.empty();
      }
      positions.set(d, spanned++ < 2 ? position : -1);
    }
    return coordinate.type().isNumber()
        ? Optional.of(new CoordinateSource(holder, coordinate, positions))
        : Optional.empty();
  }

  /** A grid file may have its own names for dimensions, as ICON's has cell for ncells. */
  private int byLength(DataFile holder, int length, List<Integer> taken) {
    Coordinates own = new Coordinates(file, variable);
    return IntStream.iterate(variable.rank() - 1, d -> d >= 0, d -> d - 1)
        .filter(d -> variable.shape()[d] == length && !taken.contains(d))
        .filter(d -> !own.isTime(variable.dimensions().get(d)))
        .filter(d -> lengthOf(holder, variable.dimensions().get(d)) < 0)
        .findFirst()
        .orElse(-1);
  }

  /** Returns the length of a file's dimension, or -1 if no variable has it. */
  static int lengthOf(DataFile holder, String dimension) {
    return holder.variables().values().stream()
        .filter(other -> other.dimensions().contains(dimension))
        .mapToInt(other -> other.shape()[other.dimensions().indexOf(dimension)])
        .findFirst()
        .orElse(-1);
  }
}
