package dev.winnow.observation;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.cf.field.Role;
import dev.winnow.cf.file.Variable;
import dev.winnow.study.ObservationSet;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the variable that plays each role for an observed one: the study's, or else the file's. */
final class FieldRoles {
  /** A profile at a station, or on a cruise, belongs first to that. */
  private static final List<String> IDS = List.of("timeseries_id", "trajectory_id", "profile_id");

  private final ObservedElements elements;
  private final ObservationSet set;
  private final Variable observed;

  FieldRoles(ObservedElements elements, ObservationSet set) {
    this.elements = elements;
    this.set = set;
    this.observed = elements.variable();
  }

  /** Returns the variable that the study names for a role. */
  Optional<Variable> named(String role) {
    return Optional.ofNullable(set.columns().get(role))
        .map(name -> beside(name, set.key("columns." + role)));
  }

  /** Returns a variable that must have a value for each element. */
  Variable beside(String name, String key) {
    Variable other = FieldReader.variable(elements.file(), name, key);
    if (!elements.fits(other)) {
      throw new InputException(
          FieldReader.place(elements.file(), other),
          Text.format(
              "it lies along %s, so it has no one value for each of %s, along %s.",
              Text.list(other.dimensions()), observed.name(), Text.list(observed.dimensions())),
          "Correct " + key + ".");
    }
    return other;
  }

  Optional<Variable> position(String role, Role kind) {
    // Beside positions for every cell, axes in degrees may be only nominal.
    Predicate<Variable> everyCell =
        other ->
            Role.of(other) == kind
                && other.rank() > 1
                && (isDeclared(other) || other.name().matches("(?i)(geo|nav_)?l(at|on)(g?itude)?"));
    return named(role)
        .or(() -> best(role, everyCell))
        .or(() -> best(role, other -> Role.of(other) == kind));
  }

  Optional<Variable> time() {
    return named("time")
        .or(() -> named("date"))
        .or(
            () ->
                best(
                    "time", t -> Role.of(t) == Role.TIME && (isDeclared(t) || elements.isTied(t))));
  }

  Optional<Variable> site() {
    Stream<Variable> ids =
        IDS.stream().flatMap(id -> others().filter(v -> v.text("cf_role").equalsIgnoreCase(id)));
    Stream<Variable> names =
        others()
            .filter(v -> UsualNames.plays("site", v.name()) || isPlatform(v))
            .sorted(Comparator.comparing(v -> v.type().isNumber()));
    // Each of a network's one-station files may well number its station 1.
    return named("site")
        .or(
            () ->
                Stream.concat(ids, names)
                    .filter(v -> !v.type().isNumber() || v.size() > 1 || isStationNumber(v))
                    .findFirst());
  }

  /** Returns the vertical coordinates. Naming one in the study sets aside the file's own. */
  Map<Column, Variable> levels(@Nullable Variable lat, @Nullable Variable time) {
    Map<Column, Variable> levels = new EnumMap<>(Column.class);
    VerticalColumn.COLUMNS.forEach(c -> named(c.key()).ifPresent(level -> levels.put(c, level)));
    if (levels.isEmpty()) {
      others()
          .filter(
              v -> isDeclared(v) || (v.text("axis").equalsIgnoreCase("z") && elements.isTied(v)))
          .sorted(Comparator.comparingLong(Variable::size).reversed())
          .forEach(
              level ->
                  kind(level)
                      .filter(kind -> kind != Column.HEIGHT || !isAltitude(level, lat, time))
                      .ifPresent(kind -> levels.putIfAbsent(kind, level)));
    }
    return levels;
  }

  /** Returns the variable of cell areas that the observed one names. */
  Optional<Variable> areas() {
    List<String> words = observed.words("cell_measures");
    int at = words.indexOf("area:") + 1;
    return at == 0 || at == words.size()
        ? Optional.empty()
        : Optional.ofNullable(elements.file().variables().get(words.get(at)))
            .filter(elements::fits);
  }

  private Optional<Column> kind(Variable level) {
    String words = words(level);
    if (!level.type().isNumber()
        || Role.VERTICAL.isContradictedBy(level)
        || (Role.of(level) != Role.VERTICAL
            && !words.matches(".*(depth|height|\\balt|\\bpres|pressure).*"))) {
      return Optional.empty();
    }
    String units = VerticalColumn.units(set, level.text("units"));
    if (VerticalColumn.conversion(units, Column.PRESSURE).isPresent()) {
      return Optional.of(Column.PRESSURE);
    }
    String positive = level.text("positive");
    boolean down = positive.isEmpty() ? words.contains("depth") : positive.equalsIgnoreCase("down");
    return VerticalColumn.conversion(units, Column.HEIGHT)
        .map(known -> down ? Column.DEPTH : Column.HEIGHT);
  }

  /** A height that is fixed for each place says where the ground is, not where the record is. */
  private boolean isAltitude(Variable height, @Nullable Variable lat, @Nullable Variable time) {
    String words = words(height);
    if (words.matches(".*(surface_altitude|elev|station).*")) {
      return true;
    }
    if (height.size() == 1) {
      return words.matches(".*\\balt.*");
    }
    boolean moves =
        time != null && time.size() > 1 && height.dimensions().containsAll(time.dimensions());
    return lat != null && !moves && lat.dimensions().containsAll(height.dimensions());
  }

  private static String words(Variable level) {
    return (level.name() + " " + level.text("standard_name")).toLowerCase(Locale.ROOT);
  }

  private Optional<Variable> best(String role, Predicate<Variable> plays) {
    Comparator<Variable> likelihood =
        Comparator.comparing(this::isDeclared)
            .thenComparing(elements::isTied)
            .thenComparing(v -> v.text("standard_name").matches("time|latitude|longitude"))
            .thenComparing(v -> UsualNames.plays(role, v.name()))
            .thenComparing(v -> !v.text("axis").isEmpty())
            .thenComparingLong(Variable::size);
    List<Variable> found = others().filter(plays).sorted(likelihood.reversed()).toList();
    if (found.size() > 1 && likelihood.compare(found.get(0), found.get(1)) == 0) {
      throw new InputException(
          FieldReader.place(elements.file(), observed),
          Text.format("its %s could be %s or %s.", role, found.get(0).name(), found.get(1).name()),
          "Name one in " + set.key("columns." + role) + ".");
    }
    return found.stream().findFirst();
  }

  private boolean isDeclared(Variable other) {
    return observed.dimensions().contains(other.name())
        || observed.words("coordinates").contains(other.name());
  }

  private static boolean isPlatform(Variable other) {
    return other.text("standard_name").matches("(platform|station)_(name|id)");
  }

  private static boolean isStationNumber(Variable other) {
    return UsualNames.plays("site", other.name()) && !other.dimensions().contains(other.name());
  }

  private Stream<Variable> others() {
    return elements.file().variables().values().stream()
        .filter(other -> !other.name().equals(observed.name()))
        .filter(other -> other.type() != Variable.Type.OTHER && elements.fits(other));
  }
}
