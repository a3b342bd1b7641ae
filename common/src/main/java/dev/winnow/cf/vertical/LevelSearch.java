package dev.winnow.cf.vertical;

import dev.winnow.cf.field.Role;
import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.Variable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Looks among a member's variables for what places levels that have no true coordinate.
 *
 * @param variables those of all the member's files
 * @param variable the one that lies on the levels
 * @param dimension the levels' dimension or, for a scalar level, its name
 */
public record LevelSearch(Map<String, Variable> variables, Variable variable, String dimension) {
  private static final Pattern SOIL =
      Pattern.compile("(?i).*soil(?!_?typ).*|lev(grnd|soi|dcmp|lak)|sol(th|ay)|zsoi|sdepth");

  /** WRF's P is not here, as it is only the departure from a base state. */
  private static final Pattern PRESSURES = Pattern.compile("(?i)pres|pressure|pfull|pmid|pl");

  private static final Pattern SURFACE_PRESSURES = Pattern.compile("(?i)ps|aps|psol|sp|pressfc");

  /** Noah's ZSOIL is not here, as it is the bottom of each layer. */
  private static final Pattern SOIL_DEPTHS = Pattern.compile("(?i)zs|zsoi|depth");

  /** Returns whether a dimension or a coordinate is named as the layers of soil or of a lake. */
  public static boolean isSoil(String name) {
    return SOIL.matcher(name).matches();
  }

  /** Returns whether one dimension is the first elements of another, as in CLM and ELM. */
  public static boolean isTopOf(String dimension, String other) {
    return dimension.equals("levsoi") && other.equals("levgrnd");
  }

  /** Returns each way to place the levels, the best first, given the variable's own file. */
  public List<Formula> formulas(DataFile file) throws IOException {
    List<Formula> found = new ArrayList<>();
    surfacePressure().flatMap(this::byCoefficients).ifPresent(found::add);
    only(other -> PRESSURES.matcher(other.name()).matches() && isPressure(other))
        .or(
            () ->
                only(
                    other ->
                        other.text("standard_name").matches("(air|sea_water)_pressure")
                            && isPressure(other)))
        .ifPresent(field -> found.add(Formula.of(Measure.ofPressure(field), field)));
    byFaces(file).ifPresent(found::add);
    if (found.isEmpty()) {
      // This fails for want of PS, but as one member's fault: the others may have its file.
      byCoefficients("PS").ifPresent(found::add);
    }
    if (isSoil(dimension)) {
      only(this::isSoilDepth)
          .or(() -> only(other -> isTopOf(dimension, other.name()) && Measure.DEPTH.fits(other)))
          .ifPresent(depth -> found.add(Formula.of(Measure.DEPTH, depth)));
    }
    return found;
  }

  /** Returns an expression for the pressure from variables whose names alone are no proof. */
  public Optional<String> suggestion() {
    String a = isAlong("ap") ? "ap" : variables.containsKey("p0") ? "a * p0" : "a";
    return surfacePressure()
        .filter(ps -> isAlong("b") && (isAlong("ap") || isAlong("a")))
        .map(ps -> a + " + b * " + ps);
  }

  /** CAM keeps its coefficients along the levels, and ECHAM along a dimension of their own. */
  private Optional<Formula> byCoefficients(String ps) {
    Variable own = variables.get(dimension);
    boolean hybrid = own != null && own.text("long_name").contains("hybrid") && own.rank() == 1;
    for (String at : List.of("m", "i")) {
      Variable a = variables.get("hya" + at);
      if (a != null
          && variables.containsKey("hyb" + at)
          && (isAlong(a.name()) || (hybrid && a.rank() == 1 && a.size() == length()))) {
        return Parametric.hybrid(
            Map.of("a", a.name(), "b", "hyb" + at, "p0", "P0", "ps", ps), variables);
      }
    }
    return Optional.empty();
  }

  /**
   * GFDL's models have coefficients for the faces of layers. A level lies as far across its layer
   * as its nominal pressure does, which follows the model's own rule whatever that is.
   */
  private Optional<Formula> byFaces(DataFile file) throws IOException {
    Variable b = variables.get("bk");
    Variable a = variables.getOrDefault("pk", variables.get("ak"));
    Optional<String> ps = surfacePressure();
    if (a == null
        || b == null
        || b.rank() != 1
        || !a.dimensions().equals(b.dimensions())
        || !Measure.PRESSURE.fits(a)
        || ps.isEmpty()) {
      return Optional.empty();
    }
    Optional<Formula> onFaces =
        Parametric.hybrid(Map.of("ap", a.name(), "b", b.name(), "ps", ps.get()), variables);
    if (isAlong(b.name())) {
      return onFaces;
    }
    Variable levels = file.variables().get(dimension);
    Variable faces = file.variables().get(b.dimensions().get(0));
    if (levels == null
        || faces == null
        || faces.size() != length() + 1L
        || levels.size() != length()
        || !faces.text("units").equals(levels.text("units"))) {
      return Optional.empty();
    }
    double[] full = file.values(levels);
    double[] half = file.values(faces);
    List<Double> shares =
        IntStream.range(0, full.length)
            .mapToObj(k -> (full[k] - half[k]) / (half[k + 1] - half[k]))
            .toList();
    return shares.stream().allMatch(share -> share > 0 && share < 1)
        ? onFaces.map(formula -> formula.onFaces(shares))
        : Optional.empty();
  }

  private Optional<String> surfacePressure() {
    Predicate<Variable> field =
        other ->
            !other.dimensions().contains(dimension)
                && (other.text("units").isEmpty() || Measure.PRESSURE.fits(other));
    return Stream.concat(
            variables.values().stream()
                .filter(other -> SURFACE_PRESSURES.matcher(other.name()).matches()),
            variables.values().stream()
                .filter(other -> other.text("standard_name").equals("surface_air_pressure")))
        .filter(field)
        .map(Variable::name)
        .findFirst();
  }

  private boolean isPressure(Variable other) {
    return other.rank() > 1
        && spansLevels(other)
        && Measure.PRESSURE.fits(other)
        && !Role.VERTICAL.isContradictedBy(other)
        && !(other.text("long_name") + other.text("standard_name"))
            .matches("(?is).*(perturb|anomal|reference).*");
  }

  private boolean spansLevels(Variable other) {
    return other.dimensions().contains(dimension)
        && variable.dimensions().containsAll(other.dimensions());
  }

  private boolean isSoilDepth(Variable other) {
    return (other.text("standard_name").equals("depth")
            || SOIL_DEPTHS.matcher(other.name()).matches())
        && !other.name().equals(dimension)
        && !other.text("long_name").matches("(?is).*(thick|bottom|top|interface).*")
        && spansLevels(other)
        && Measure.DEPTH.fits(other);
  }

  /** Returns the variable that passes a test, unless none or several do. */
  private Optional<Variable> only(Predicate<Variable> test) {
    List<Variable> found = variables.values().stream().filter(test).toList();
    return found.size() == 1 ? Optional.of(found.get(0)) : Optional.empty();
  }

  private boolean isAlong(String name) {
    Variable other = variables.get(name);
    return other != null
        && other
            .dimensions()
            .equals(variable.dimensions().contains(dimension) ? List.of(dimension) : List.of());
  }

  private int length() {
    int at = variable.dimensions().indexOf(dimension);
    return at < 0 ? 1 : variable.shape()[at];
  }
}
