package dev.winnow.cf.units;

import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Pattern;

/**
 * The units of salinity. A value near 35 is labelled psu, 1e-3, g/kg or ppt, but also 1, which for
 * any other quantity would be a thousand times as much.
 */
public final class Salinity {
  private static final Pattern NAMES =
      Pattern.compile(".*salin.*|so[sb]?|soce|salt|s_(an|mn)|(.*[^a-z])?(p?sal|sss)([^a-z].*)?");
  private static final double THOUSAND = 1000;

  private Salinity() {}

  /** Returns whether a variable or a column is named as a salinity. */
  public static boolean isNamed(String name) {
    return NAMES.matcher(name.toLowerCase(Locale.ROOT)).matches();
  }

  /** Returns whether a standard name or a long name is that of a salinity. */
  public static boolean isDescribed(String description) {
    return description.toLowerCase(Locale.ROOT).contains("salin");
  }

  /** Returns a variable's units, as psu if it is described as a salinity that is near 35 at sea. */
  public static String clarify(String units, String description) {
    return isDescribed(description) && inPsu(Spelling.of(units)).orElse(0) == 1
        ? Dialects.PRACTICAL_SALINITY
        : units;
  }

  /** Returns the conversion between the units of what is named or described as salinity. */
  public static Optional<Conversion> between(String from, String to) {
    return onScale(Spelling.of(from), Spelling.of(to)).or(() -> Conversion.between(from, to));
  }

  /** Returns whether these are 1 and 1e-3, which are the same only for a salinity. */
  public static boolean isInDoubt(String one, String other) {
    return (isNumber(one, 1) && isNumber(other, 1 / THOUSAND))
        || (isNumber(other, 1) && isNumber(one, 1 / THOUSAND));
  }

  /** Returns the conversion between units whose spelling alone shows that they are of salinity. */
  static Optional<Conversion> bySpelling(Spelling from, Spelling to) {
    return shows(from, to) || shows(to, from)
        ? onScale(from, to).or(() -> Conversion.derive(asNumber(from), asNumber(to)))
        : Optional.empty();
  }

  private static boolean shows(Spelling one, Spelling other) {
    return one.udunits().equals(Dialects.PRACTICAL_SALINITY)
        || (one.udunits().equals("ppt") && isSize(other, 1 / THOUSAND));
  }

  private static Optional<Conversion> onScale(Spelling from, Spelling to) {
    OptionalDouble source = inPsu(from);
    OptionalDouble target = inPsu(to);
    return source.isPresent() && target.isPresent()
        ? Optional.of(new Conversion(source.getAsDouble() / target.getAsDouble(), 0))
        : Optional.empty();
  }

  private static OptionalDouble inPsu(Spelling units) {
    if (!units.ratio().matches("mass|")) {
      return OptionalDouble.empty();
    }
    if (isSize(units, 1)) {
      return OptionalDouble.of(units.ratio().isEmpty() ? 1 : THOUSAND);
    }
    return units.udunits().equals("ppt") || isSize(units, 1 / THOUSAND)
        ? OptionalDouble.of(1)
        : OptionalDouble.empty();
  }

  private static boolean isNumber(String units, double size) {
    return units.matches("[-+.^*eE\\d]+") && isSize(Spelling.of(units), size);
  }

  private static boolean isSize(Spelling units, double size) {
    return Conversion.derive(asNumber(units), "1")
        .filter(conversion -> Math.abs(conversion.scale() / size - 1) < 1e-9)
        .isPresent();
  }

  private static String asNumber(Spelling units) {
    return units.udunits().equals(Dialects.PRACTICAL_SALINITY) ? "1e-3" : units.udunits();
  }
}
