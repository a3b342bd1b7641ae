package dev.winnow.cf.units;

import dev.winnow.base.Text;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Units as a file spells them, split into what UDUNITS can parse and what it would lose.
 *
 * @param readings the units without their substances: one reading, or two if they are ambiguous
 * @param substances what is weighed or counted, in order, such as the C of {@code gC m-2}
 * @param ratio for a ratio of like quantities, which they are, and otherwise empty
 */
record Spelling(List<String> readings, List<String> substances, String ratio) {
  private static final String MASS =
      "(?:[PTGMkmunp]?g|(?:kilo|milli|micro|nano)?grams?|[GMk]?t|tonnes?)";
  private static final String MOLES = "(?:[PTkmunp]|kilo|milli|micro|nano)?[mM]ol(?:es?)?";
  private static final String MOLAR = "[munp]M";
  private static final String LENGTH = "[cm]?m";
  private static final String VOLUME = "[cm]?m\\^?3";
  private static final String START = "(?<![A-Za-z])";

  /** The symbols of substances by name. CLM and ROMS each spell one with a zero for its O. */
  private static final Map<String, String> SYMBOLS =
      Map.of(
          "CARBON", "C",
          "NITROGEN", "N",
          "PHOSPHORUS", "P",
          "OXYGEN", "O2",
          "IRON", "FE",
          "SILICA", "SI",
          "CHLOROPHYLL", "CHL",
          "CHLA", "CHL",
          "H20", "H2O",
          "N03", "NO3");

  private static final String SUBSTANCES =
      "CO2|CH4|N2O|H2O|SO2|SO4|NO2|NO3|NH3|NH4|PO4|CO|O2|O3|DM|Fe|Si|C|N|P|S"
          + Text.format("|(?i:co2|h2o|chl|%s)", String.join("|", SYMBOLS.keySet()));
  private static final Pattern SUBSTANCE =
      Pattern.compile(
          START
              + Text.format("(%s|%s|%s|%s(?= ?H2O))", MASS, MOLES, MOLAR, LENGTH)
              + Text.format("[ _-]?(?:(%s)|[(\\[](%<s)[)\\]])(?![A-Za-z\\d])", SUBSTANCES));

  /** What comes before the metres in {@code gCm-2} or {@code Wm-2}. */
  private static final Pattern BEFORE_METRES =
      Pattern.compile(
          START + Text.format("((?:%s|%s)(?:CO2|C|N)?|[Mkm]?[WJN])(?=c?m\\^?-[23])", MASS, MOLES));

  /** For each element, the compounds that have one atom of it. */
  private static final Map<String, String> COMPOUNDS =
      Map.of("C", "CO2|CH4", "N", "NO2|NO3|NH3|NH4", "P", "PO4", "S", "SO2|SO4");

  private static final Map<String, String> RATIOS =
      Map.of(
          "mass", ratioOf(MASS) + "|psu",
          "moles", ratioOf(MOLES) + "|(?i:pp[mb]v?|pptv)",
          "volume", ratioOf("(?:" + VOLUME + "|m?[lL])") + "|" + VOLUME + "[ .][cm]?m\\^?-3");

  static Spelling of(String units) {
    String text =
        Normalizer.normalize(units.strip().replace('º', '°'), Normalizer.Form.NFKC)
            .replace("**", "^")
            .replace('μ', 'u')
            .replaceAll("[−–]", "-")
            .replaceAll("[·⋅]", " ")
            .replaceAll("[{}]", "")
            .replaceAll("\\^\\((-?\\d)\\)", "^$1")
            .replaceAll("(?i)per ?(mil(le)?|thousand)$|‰", "permil")
            .replaceAll("(?i)per cent$", "%")
            .replaceAll("(?<=mol|mole)[ _]?(?i:photons?|quanta)", "")
            .replaceAll(" */ *|(^| +)per +", "/");
    text = BEFORE_METRES.matcher(text).replaceAll("$1 ");
    List<String> substances =
        SUBSTANCE
            .matcher(text)
            .results()
            .map(found -> found.group(2) == null ? found.group(3) : found.group(2))
            .map(name -> name.toUpperCase(Locale.ROOT))
            .map(name -> SYMBOLS.getOrDefault(name, name))
            .toList();
    String plain = Dialects.usual(SUBSTANCE.matcher(text).replaceAll("$1"));
    String ratio =
        RATIOS.keySet().stream()
            .filter(kind -> plain.matches(RATIOS.getOrDefault(kind, "")))
            .findAny()
            .orElse("");
    return new Spelling(Dialects.readings(plain), substances, ratio);
  }

  /** Returns its first reading. */
  String udunits() {
    return readings.get(0);
  }

  /** Returns whether the two could be of the same stuff, as far as their spellings say. */
  boolean agreesWith(Spelling other) {
    if (!ratio.isEmpty() && !other.ratio.isEmpty() && !ratio.equals(other.ratio)) {
      return false;
    }
    return substances.equals(other.substances)
        || (substances.isEmpty() && other.goesWithoutSaying())
        || (other.substances.isEmpty() && goesWithoutSaying())
        || countsAtomsOf(other)
        || other.countsAtomsOf(this);
  }

  /** CF leaves the substance out, but a plain mass is as often of carbon as of its compound. */
  private boolean goesWithoutSaying() {
    return isMolar() || substances.stream().allMatch(name -> name.matches("C|N|P|S|FE|SI|H2O|CHL"));
  }

  /** Returns whether these are moles of the element, and the other's are of its compound. */
  private boolean countsAtomsOf(Spelling other) {
    return isMolar()
        && substances.size() == 1
        && other.substances.size() == 1
        && other.substances.get(0).matches(COMPOUNDS.getOrDefault(substances.get(0), ""));
  }

  private boolean isMolar() {
    return udunits().contains("mol");
  }

  private static String ratioOf(String unit) {
    return Text.format("%s(?:/%<s|[ .]%<s\\^?-1)", unit);
  }
}
