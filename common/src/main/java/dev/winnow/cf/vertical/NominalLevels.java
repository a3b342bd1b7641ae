package dev.winnow.cf.vertical;

import dev.winnow.base.Text;
import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.Variable;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Tells true levels from those that follow the ground, which models label with the pressures or
 * heights that they would have over the sea. On a plateau the label is wrong by hundreds of hPa.
 */
public final class NominalLevels {
  private static final Pattern FOLLOWS_GROUND =
      Pattern.compile("hybrid|sigma|\\beta\\b|(\\b|_)sleve");
  private static final Pattern NOMINAL_PRESSURE =
      Pattern.compile("nominal|approx|\\bref(erence)?\\b|\\balev|model_l(evel|ayer)");

  /** The names of LMDZ's and GFDL's. */
  private static final Pattern USUAL_NAMES = Pattern.compile("(?i)presnivs|presinter|pfull|phalf");

  /** Pressure levels that someone chose, such as 962.5 hPa, have no more significant digits. */
  private static final MathContext CHOSEN = new MathContext(4);

  private NominalLevels() {}

  /** Returns, as a clause for the user, what shows that a coordinate's values are only labels. */
  public static Optional<String> evidence(DataFile file, Variable coordinate) throws IOException {
    if (!Formula.terms(coordinate).isEmpty()) {
      return Optional.of(
          "it has the formula_terms " + Text.quoted(coordinate.text("formula_terms")));
    }
    if (coordinate.rank() > 1) {
      return Optional.empty();
    }
    if (hasCoefficients(file, coordinate)) {
      return Optional.of("the file has hybrid coefficients for them");
    }
    boolean axis = coordinate.rank() == 0 || coordinate.dimensions().contains(coordinate.name());
    boolean air =
        axis
            && Measure.PRESSURE.fits(coordinate)
            && Measure.ofPressure(coordinate) == Measure.PRESSURE;
    double[] pressures = air ? file.values(coordinate) : new double[0];
    if (Arrays.stream(pressures).sum() < 0) {
      return Optional.of("its pressures are negative");
    }
    for (String attribute : List.of("long_name", "standard_name", "coordinate")) {
      String text = coordinate.text(attribute).toLowerCase(Locale.ROOT);
      if (FOLLOWS_GROUND.matcher(text).find() || (air && NOMINAL_PRESSURE.matcher(text).find())) {
        return Optional.of("its " + attribute + " is " + Text.quoted(coordinate.text(attribute)));
      }
    }
    return air ? byValues(coordinate, pressures) : Optional.empty();
  }

  /** Returns whether CAM's or ECHAM's coefficients lie along a coordinate. */
  static boolean hasCoefficients(DataFile file, Variable coordinate) {
    return (coordinate.rank() > 0 || coordinate.name().endsWith("lev"))
        && List.of("hyam", "hyai").stream()
            .map(file.variables()::get)
            .anyMatch(a -> a != null && a.dimensions().equals(coordinate.dimensions()));
  }

  private static Optional<String> byValues(Variable coordinate, double[] values) {
    boolean chosen =
        2 * Arrays.stream(values).filter(NominalLevels::isRound).count() >= values.length;
    boolean described =
        (coordinate.text("standard_name") + coordinate.text("long_name"))
            .matches("(?is).*(pressure|isobaric).*");
    // Tools that interpolate to pressure levels may keep the old name, but describe it anew.
    if (USUAL_NAMES.matcher(coordinate.name()).matches() && !(described && chosen)) {
      return Optional.of("by its name it holds nominal pressures, for ground at sea level");
    }
    return !chosen && !described && coordinate.name().matches("(?i)[im]?lev(el)?s?")
        ? Optional.of("it is not described as pressure, and its values are not round numbers")
        : Optional.empty();
  }

  private static boolean isRound(double value) {
    return !Double.isFinite(value)
        || Math.abs(BigDecimal.valueOf(value).round(CHOSEN).doubleValue() - value)
            <= 2e-7 * Math.abs(value);
  }
}
