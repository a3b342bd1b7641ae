package dev.winnow.cf.vertical;

import dev.winnow.cf.field.Role;
import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.Variable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A vertical coordinate that a file declares for a variable.
 *
 * @param name its dimension or, for a scalar, its own name
 * @param doubt if its values only label the levels, what shows that; otherwise empty
 */
public record Vertical(String name, Variable coordinate, Formula formula, String doubt) {
  private static final String UPWARD = ".*(height|altitude).*";

  /** Finds those of a variable that are scalars or lie along one of these dimensions. */
  public static List<Vertical> find(DataFile file, Variable variable, List<String> dimensions)
      throws IOException {
    List<Vertical> found = new ArrayList<>();
    for (String name :
        Stream.concat(dimensions.stream(), variable.words("coordinates").stream())
            .distinct()
            .toList()) {
      Variable coordinate = file.variables().get(name);
      if (coordinate == null || !coordinate.type().isNumber()) {
        continue;
      }
      List<String> along = coordinate.dimensions().stream().filter(dimensions::contains).toList();
      if (along.size() == 1 || (coordinate.rank() == 0 && !isElevation(coordinate))) {
        String key = along.isEmpty() ? name : along.get(0);
        of(file, key, coordinate).ifPresent(found::add);
      }
    }
    return found;
  }

  /** Returns whether the coordinate's own values are the positions of the levels. */
  public boolean isPlain() {
    return formula.inputs().equals(List.of(coordinate.name()));
  }

  /** Returns whether its values only label the levels, so that its formula is not to be trusted. */
  public boolean isNominal() {
    return !doubt.isEmpty();
  }

  /** Returns whether a scalar says how high a site stands, and not which level this is. */
  private static boolean isElevation(Variable scalar) {
    return scalar.name().matches("(?i).*(alt|elev).*")
        || scalar.text("standard_name").startsWith("surface_");
  }

  private static Optional<Vertical> of(DataFile file, String name, Variable coordinate)
      throws IOException {
    Optional<Formula> parametric = Parametric.declared(coordinate, file.variables());
    if (parametric.isPresent()) {
      return parametric.map(formula -> new Vertical(name, coordinate, formula, ""));
    }
    Optional<Measure> measure = measure(file, coordinate);
    if (measure.isEmpty()) {
      return Optional.empty();
    }
    String doubt = NominalLevels.evidence(file, coordinate).orElse("");
    return Optional.of(
        new Vertical(name, coordinate, Formula.of(measure.get(), coordinate), doubt));
  }

  private static Optional<Measure> measure(DataFile file, Variable coordinate) throws IOException {
    boolean axis = coordinate.dimensions().equals(List.of(coordinate.name()));
    if (!axis && Role.VERTICAL.isContradictedBy(coordinate)) {
      return Optional.empty();
    }
    if (Measure.PRESSURE.fits(coordinate)) {
      return Optional.of(Measure.ofPressure(coordinate));
    }
    if (!Measure.HEIGHT.fits(coordinate)) {
      return Optional.of(Measure.PRESSURE)
          .filter(hybrid -> NominalLevels.hasCoefficients(file, coordinate));
    }
    String title = axis ? coordinate.text("long_name").toLowerCase(Locale.ROOT) : "";
    // Only the start of a long name says what is measured: compare "wavelength of optical depth".
    String names =
        (coordinate.name() + " " + coordinate.text("standard_name")).toLowerCase(Locale.ROOT)
            + (title.matches("(soil |layer )*(depth|height|altitude)s?\\b.*") ? " " + title : "");
    boolean soil =
        axis
            && !names.matches(UPWARD)
            && (LevelSearch.isSoil(coordinate.name())
                || title.matches("(?!.*above).*(soil|ground|lake) (level|layer).*"));
    if (!soil) {
      return direction(file, coordinate, names);
    }
    double[] values = file.values(coordinate);
    return title.contains("thick") || (!names.contains("depth") && isIndex(values))
        ? Optional.empty()
        : Optional.of(downward(values));
  }

  private static Optional<Measure> direction(DataFile file, Variable length, String names)
      throws IOException {
    String positive = length.text("positive").toLowerCase(Locale.ROOT);
    if (positive.equals("up") || positive.equals("down")) {
      return Optional.of(positive.equals("up") ? Measure.HEIGHT : Measure.DEPTH);
    }
    if (names.contains("depth") && length.rank() <= 1) {
      return Optional.of(downward(file.values(length)));
    }
    return names.matches(UPWARD) ? Optional.of(Measure.HEIGHT) : Optional.empty();
  }

  /** Returns what levels below the surface measure, since some models write them as negative. */
  private static Measure downward(double[] values) {
    return Arrays.stream(values).allMatch(value -> value <= 0) ? Measure.HEIGHT : Measure.DEPTH;
  }

  /** A model may number its soil layers from 1 and yet give the numbers units of metres. */
  private static boolean isIndex(double[] values) {
    return IntStream.range(0, values.length).allMatch(k -> values[k] == k + 1);
  }
}
