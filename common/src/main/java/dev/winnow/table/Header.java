package dev.winnow.table;

import java.text.Normalizer;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * A line that may name a table's columns, read with one delimiter.
 *
 * @param index the line's place among those sampled
 * @param delimiter what separates its cells
 * @param names its cells
 * @param hits how many of the expected names it has
 * @param fits whether the next row has as many cells
 * @param commented whether it starts like a comment, as NumPy's headers do
 * @param rowNames whether each row starts with a quoted name that has no heading, as R's do
 */
record Header(
    int index,
    Delimiter delimiter,
    List<String> names,
    long hits,
    boolean fits,
    boolean commented,
    boolean rowNames) {

  private static final Pattern SPREADSHEET_ERROR =
      Pattern.compile("#(N/A|NAME\\?|(DIV/0|VALUE|REF|NUM|NULL)!)");

  /** A title may mention a column or two; the header has the most, and the shape of the rows. */
  private static final Comparator<Header> LIKELIHOOD =
      Comparator.comparingLong(Header::hits)
          .thenComparing(Header::fits)
          .thenComparing(header -> !header.commented())
          .thenComparing(header -> header.hits() > 0 || header.names().size() > 1)
          .thenComparingInt(header -> -header.index());

  /** Finds the header among a table's first lines, given names that it is likely to have. */
  static @Nullable Header find(
      List<String> lines, Collection<String> expected, Delimiter... delimiters) {
    Set<String> keys = expected.stream().map(Header::key).collect(Collectors.toSet());
    Header best = null;
    for (int index = 0; index < lines.size(); index++) {
      for (Delimiter delimiter : delimiters) {
        Header header = at(lines, index, delimiter, keys);
        if (header != null && (best == null || LIKELIHOOD.compare(header, best) > 0)) {
          best = header;
        }
      }
    }
    // Files joined end to end repeat their header, and the rows start after the first.
    return best == null
        ? null
        : at(lines, lines.indexOf(lines.get(best.index())), best.delimiter(), keys);
  }

  private static @Nullable Header at(
      List<String> lines, int index, Delimiter delimiter, Set<String> keys) {
    String line = lines.get(index);
    boolean commented = isComment(line);
    List<String> names = delimiter.split(commented ? uncommented(line) : line);
    if (names == null || isBlank(names)) {
      return null;
    }
    long hits = names.stream().flatMap(Header::keys).filter(keys::contains).distinct().count();
    // A row of numbers may hold a site or an id that happens to be spelled like a column.
    hits -= isMostlyNumbers(names) ? 1 : 0;
    if (hits <= 0 && commented) {
      return null;
    }
    for (String next : lines.subList(index + 1, lines.size())) {
      List<String> cells = isComment(next) ? List.of() : delimiter.split(next);
      if (cells != null && !isBlank(cells)) {
        boolean rowNames =
            cells.size() == names.size() + 1
                && next.startsWith("\"")
                && !cells.get(names.size()).isEmpty();
        boolean fits = rowNames || cells.size() == names.size();
        return new Header(index, delimiter, names, hits, fits, commented, rowNames);
      }
    }
    return new Header(index, delimiter, names, hits, false, commented, false);
  }

  static boolean isMostlyNumbers(List<String> cells) {
    return 2 * cells.stream().filter(Numbers::isPlain).count() >= cells.size();
  }

  static boolean isComment(String line) {
    String text = line.stripLeading();
    return text.startsWith("#") && !SPREADSHEET_ERROR.matcher(text).lookingAt();
  }

  static String uncommented(String line) {
    return line.stripLeading().substring(1);
  }

  static boolean isBlank(List<String> cells) {
    for (String cell : cells) {
      if (!cell.isEmpty()) {
        return false;
      }
    }
    return true;
  }

  /** Returns a name with its letter case, spacing and Unicode form evened out. */
  static String key(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKC)
        .toLowerCase(Locale.ROOT)
        .replace(' ', '_');
  }

  /** Returns the key of a heading without a remark in brackets at its end, such as its units. */
  static String bareKey(String heading) {
    String name = withPlainBrackets(heading);
    return key(name.substring(0, remarkStart(name)).strip());
  }

  /** Returns that remark, without its brackets. */
  static String remark(String heading) {
    String name = withPlainBrackets(heading);
    int start = remarkStart(name);
    return start == name.length() ? "" : name.substring(start + 1, name.length() - 1).strip();
  }

  /** East Asian keyboards type brackets at full width. */
  private static String withPlainBrackets(String heading) {
    return StringUtils.replaceChars(heading, "（）［］", "()[]");
  }

  private static int remarkStart(String name) {
    int open =
        name.endsWith(")") ? name.indexOf('(') : name.endsWith("]") ? name.lastIndexOf('[') : 0;
    return open > 0 ? open : name.length();
  }

  private static Stream<String> keys(String name) {
    return Stream.of(key(name), bareKey(name));
  }
}
