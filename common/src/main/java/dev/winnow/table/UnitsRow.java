package dev.winnow.table;

import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;

/** Recognises a row of units under a header, in brackets or plain. */
final class UnitsRow {
  private static final Pattern BRACKETED = Pattern.compile("\\(.*\\)|\\[.*]");

  /** The units that start with a digit: 1, 1/s, 1e-3, 10^3 m and the like. */
  private static final Pattern FACTOR =
      Pattern.compile("1|1/\\p{L}.*|(1[eE]-?\\d+|10\\^.*|10-\\d+)( \\p{L}.*)?");

  /** A sign, a power, a ratio or a word that is found in units and not in a remark. */
  private static final Pattern UNIT =
      Pattern.compile(
          "[%°‰µμ²³^]|(?<!\\d)\\p{L}-[123](?!\\d)|(?<!\\p{L})(?:"
              + "[numckh]?(?:m|g|s|Pa|W|J|K|N|mol|M|L|bar)|mb|dbar|C|Sv|DU|[GPT][gt]C?|k?gC|h|d"
              + "|(?i:deg(?:rees?)?[CFKNESW]?|kelvin|celsius|percent|fraction|psu|pp[mbt]v?"
              + "|met(?:er|re)s?|(?:sec|second|min|minute|hr|hour|day|yr|year)s?|utc|gmt|yyyy"
              + "|unitless|dimensionless|units?))(?!\\p{L})");

  private static final Pattern NOT_STATED = Pattern.compile("(?i)n/?a|nan|null");

  private UnitsRow() {}

  /**
   * Returns whether the cells are units. Plain ones must hold no number, and a known unit over a
   * column of values, so that a row such as {@code ctl,failed,failed} stays a row of data.
   *
   * @param commented whether the row is behind a #, where most of those columns need a known unit
   */
  static boolean isOne(List<String> cells, BitSet valueColumns, Numbers marks, boolean commented) {
    if (cells.stream().allMatch(cell -> cell.matches("-*") || BRACKETED.matcher(cell).matches())) {
      return true;
    }
    if (cells.stream()
        .anyMatch(cell -> TableBody.isValue(cell) && !FACTOR.matcher(cell).matches())) {
      return false;
    }
    long known =
        valueColumns.stream()
            .filter(c -> c < cells.size() && !marks.isMissing(cells.get(c)))
            .filter(c -> UNIT.matcher(cells.get(c)).find())
            .count();
    return (commented ? 2 * known > valueColumns.cardinality() : known > 0)
        || (!valueColumns.isEmpty() && cells.get(0).matches("(?i)units?:?"));
  }

  /** Returns the units in such a row, without their brackets. */
  static List<String> units(List<String> cells) {
    return cells.stream()
        .map(c -> BRACKETED.matcher(c).matches() ? c.substring(1, c.length() - 1).strip() : c)
        .map(units -> NOT_STATED.matcher(units).matches() ? "" : units)
        .toList();
  }
}
