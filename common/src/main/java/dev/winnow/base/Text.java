package dev.winnow.base;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.jspecify.annotations.Nullable;

/** Numbers and names as messages and tables show them, the same in every locale. */
public final class Text {
  /** How many names a message lists. */
  public static final int LISTED = 12;

  private static final int QUOTED = 60;

  private Text() {}

  /** Formats like {@link String#format}, in the root locale. */
  @SuppressWarnings("AnnotateFormatMethod")
  public static String format(String pattern, @Nullable Object... arguments) {
    return String.format(Locale.ROOT, pattern, arguments);
  }

  /** Returns text that reads back as exactly this number, with no needless {@code .0}. */
  public static String exact(double value) {
    if (value == Math.rint(value) && Math.abs(value) < 1e15) {
      return Long.toString((long) value);
    }
    String text = Double.toString(value);
    return text.replace(".0E", "E").replace('E', 'e');
  }

  /** Returns the number rounded to so many significant digits. */
  public static String rounded(double value, int digits) {
    return Double.isFinite(value)
        ? exact(new BigDecimal(value).round(new MathContext(digits)).doubleValue())
        : Double.toString(value);
  }

  /** Returns a share to three digits: as a percentage, or like {@code 2.5e-7} if it is tiny. */
  public static String share(double share) {
    if (share > 0 && share < 1e-5) {
      return rounded(share, 3);
    }
    return BigDecimal.valueOf(100 * share)
            .round(new MathContext(3))
            .stripTrailingZeros()
            .toPlainString()
        + "%";
  }

  /** Returns, for instance, {@code 1 member} or {@code 1,200 members}. */
  public static String count(long count, String noun) {
    return format("%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  /** Returns a user's text in quotes, cut short if it is long. */
  public static String quoted(String text) {
    String shown = text.length() > QUOTED ? text.substring(0, QUOTED) + "..." : text;
    return '"' + shown.replaceAll("\\p{Cntrl}", "?") + '"';
  }

  /** Returns the first few names, separated by commas, and how many more there are. */
  public static String list(Collection<?> names) {
    return list(names, names.size());
  }

  /** Lists so many names, given at least the first {@link #LISTED} of them. */
  public static String list(Collection<?> first, long count) {
    String shown =
        first.stream().limit(LISTED).map(String::valueOf).collect(Collectors.joining(", "));
    return count > LISTED ? shown + format(" and %,d more", count - LISTED) : shown;
  }

  /** Returns the known name that takes the fewest edits to reach, ignoring letter case. */
  public static Optional<String> nearest(String name, Collection<String> known) {
    return known.stream().min(Comparator.comparingInt(other -> distance(name, other)));
  }

  /** Returns {@code "Did you mean x? "} if a known name is close to this one, or else nothing. */
  public static String suggestion(String name, Collection<String> known) {
    return nearest(name, known.stream().filter(other -> isClose(name, other)).toList())
        .map(other -> "Did you mean " + other + "? ")
        .orElse("");
  }

  private static boolean isClose(String name, String other) {
    int edits = distance(name, other);
    return edits <= Math.max(2, name.length() / 3)
        && edits < Math.max(name.length(), other.length());
  }

  private static int distance(String one, String other) {
    return LevenshteinDistance.getDefaultInstance()
        .apply(one.toLowerCase(Locale.ROOT), other.toLowerCase(Locale.ROOT));
  }

  /** Returns an estimated chance as a percentage, with no more digits than it deserves. */
  public static String chance(double chance) {
    return chance < 1e-4 ? "under 0.01%" : rounded(100 * chance, 2) + "%";
  }
}
