package dev.winnow.cf.units;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Respells the units that models and data sets write, and that UDUNITS would refuse or misread. */
final class Dialects {
  /** Salinity on the practical scale is a number near 35, which CF writes as thousandths. */
  static final String PRACTICAL_SALINITY = "psu";

  private static final String TIME = "(?:s|sec|second|min|minute|h|hr|hour|d|day|month|yr|year)s?";

  /** Applied in order. */
  private static final List<Rewrite> GENERAL =
      List.of(
          whole("(?i)-|non|none|unitless|dimensionless|non-?dimensional|fraction|proportion", "1"),
          whole("0-1|\\(0 ?- ?1\\)", "1"),
          whole("c", "degC"),
          whole("(?i)db|dbars?|decibars?", "dbar"),
          whole("(?i)gpm", "m"),
          word(degrees("c|celsius|centigrade") + "|(?i:celsius)|C", "degC"),
          word(degrees("f|fahrenheit"), "degF"),
          word(degrees("k|kelvin") + "|(?i:kelvins?)", "K"),
          word("(?i:hpa|mbar|millibars?)|(?i:mb)", "hPa"),
          word("(?i:pa)", "Pa"),
          word("(?i:percent|percentage|pct)", "%"),
          word("(?i:psu|pss(-?78)?|practical[ _]salinity[ _]units?)", PRACTICAL_SALINITY),
          word("(?i:met(er|re)s?)|M", "m"),
          word("(?i:watts?)|w(?=/| ?m)", "W"),
          word("Kg|KG", "kg"),
          word("mon|mo", "month"),
          word("([umn]?)[mM]ol(es?)?", "$1mol"),
          word("([umn]?)eq", "$1mol"),
          word("(milli|micro|)(equivalents?|[eE]insteins?)", "$1mole"),
          word("([munp])M", "($1mol/L)"),
          word("(milli|micro|nano)molar", "($1mole/L)"),
          // The library would read a sievert.
          word("Sv", "sverdrup"),
          word("(?i:dobsons?([ _]units?)?)", "DU"),
          word("(?i:molec(ules?)?)", "molecule"),
          word("#|(?i:number|particles)", "1"),
          any("^/", "1/"),
          // A glaciologist's "per annum" would be read as per hundred square metres.
          any("(?<=[ .])[ay](?=\\^?-1$)|(?<=/)[ay]$", "yr"),
          // This would be per millisecond.
          word("([kcm]?m)s(?=\\^?-[12])", "$1 s"),
          // In kg/m2s both are below the line, and in m2s-1 the digit is an exponent.
          any("(/[A-Za-z]+\\^?\\d)([A-Za-z]+)(?![A-Za-z^-])", "$1/$2"),
          any("([A-Za-z]\\^?-?\\d)(?=[A-Za-z])", "$1 "),
          // In mm/3hr the number belongs to the hours.
          any("(?<!^1)/(\\d+(?:\\.\\d+)?)[ -]?((?![eE][-+\\d])[A-Za-z]+)$", "/($1 $2)"),
          any("^1/(\\d+) ?(" + TIME + ")$", "1/($1 $2)"),
          any("(?<= )(\\d+) ?(" + TIME + ")(?=\\^?-1)", "($1 $2)"));

  private static final List<Rewrite> NUMBERS =
      List.of(
          word("(?i:ppmv?)", "(1e-6)"),
          word("(?i:ppbv?)", "(1e-9)"),
          word("(?i:pptv)", "(1e-12)"),
          word("permil", "(1e-3)"),
          any(PRACTICAL_SALINITY + "(?=.)|(?<=.)" + PRACTICAL_SALINITY, "(1e-3)"));

  private static final List<Rewrite> FIRST_READING =
      List.of(word("DU", "(446.2 umol/m2)"), word("molecule", "(mol/6.02214076e23)"));

  /** Each gives other dimensions than the first reading, so the units opposite tell them apart. */
  private static final List<Rewrite> SECOND_READING =
      List.of(
          word("DU", "(1e-5 m)"),
          word("molecule", "1"),
          word("kt", "Gg"),
          any("(/[A-Za-z]+\\^?\\d?)[ .*](" + TIME + "|K)$", "$1/$2"));

  private record Rewrite(Pattern pattern, String replacement) {}

  private Dialects() {}

  /** Returns units, which name no substance, in their usual words and layout. */
  static String usual(String units) {
    return rewrite(isShouted(units) ? units.toLowerCase(Locale.ROOT) : units, GENERAL);
  }

  /** Returns what usual units may mean to UDUNITS, the likelier first. */
  static List<String> readings(String usual) {
    String units = rewrite(usual, NUMBERS);
    return Stream.of(rewrite(units, FIRST_READING), rewrite(units, SECOND_READING))
        .distinct()
        .toList();
  }

  /** Fortran models write some units in capitals. MG is left out, as it may be mg or Mg. */
  private static boolean isShouted(String units) {
    return units.matches("((KG|UG|G|KM|CM|MM|M|W|S|DAY|HR)(\\^?-?\\d)?([ /.]|$))+")
        && units.matches(".*(M|KG).*")
        && !units.matches("S[/ ].*");
  }

  private static String rewrite(String units, List<Rewrite> rewrites) {
    String text = units;
    for (Rewrite rewrite : rewrites) {
      text = rewrite.pattern().matcher(text).replaceAll(rewrite.replacement());
    }
    return text;
  }

  private static String degrees(String scales) {
    return "(?i:(?:°|deg|degrees?)[ _.]*(?:" + scales + "))";
  }

  private static Rewrite whole(String pattern, String replacement) {
    return any("^(?:" + pattern + ")$", replacement);
  }

  private static Rewrite word(String pattern, String replacement) {
    return any("(?<![A-Za-z_])(?:" + pattern + ")(?![A-Za-z_])", replacement);
  }

  private static Rewrite any(String pattern, String replacement) {
    return new Rewrite(Pattern.compile(pattern), replacement);
  }
}
