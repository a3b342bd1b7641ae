package dev.winnow.table;

import dev.winnow.base.InputException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a column of latitudes or longitudes as degrees north or east. The hemisphere may be in the
 * cell, in the next column, or in the heading or units.
 */
public final class Degrees {
  private static final String DEGREES = "(?:°|º|(?>deg(?:rees?)?))";
  private static final String DIRECTION = "(north|south|east|west|[nsew])(?:wards?)?";
  private static final Pattern SUFFIX =
      Pattern.compile("(?:[_ ,]+" + DEGREES + "?|°)[_ .]*" + DIRECTION + "$");
  private static final String WORD = "(?<![a-z])" + DEGREES + "?" + DIRECTION + "(?![a-z])";
  private static final Pattern STATED = Pattern.compile(WORD);
  private static final String SIGN = "(?:pos[a-z]*|\\+(?:ve)?|(?<!non-?)(neg)[a-z]*)";
  private static final String GLUE = "(?:[ _=:]|is|are|to|the|for|values?)*";
  private static final Pattern SIGNED =
      Pattern.compile(WORD + GLUE + SIGN + "|" + SIGN + GLUE + WORD);
  private static final Pattern NEGATIVE =
      Pattern.compile("neg|minus|(?<![a-z])[-\u2212](?![\\d ])|- ?(=|for)");

  /** In these an s is not south. */
  private static final Pattern OTHER_S =
      Pattern.compile("(?<=[Dd]eg)s|(?<=DEG)S|(?i)(?<=\\b(?:m|min)\\W)s|'s\\b");

  private static final Pattern HEMISPHERES =
      Pattern.compile(
          "[ns][/_]?[ns]|[ew][/_]?[ew]|(.*_)?hem(i|isphere)?(_.*)?|.*l(at|on).*(dir|ref|hem).*");
  private static final String PART = "\\d+(?:[.,]\\d+)?";
  private static final Pattern SPELLED =
      Pattern.compile(
          ("(?<before>[NSEW])? ?(?<sign>[-\u2212])?(?<degrees>#) ?(?:°|º|DEG)?(?:(?<=\\D)"
                  + " ?(?<minutes>#) ?['′’]?(?:(?<=\\D) ?(?<seconds>#) ?(?:\"|″|”|'')?)?)?"
                  + " ?(?<after>[NSEW])?")
              .replace("#", PART));

  /** A coordinate, with the letters of its positive and negative hemispheres. */
  public enum Axis {
    LATITUDE("NS"),
    LONGITUDE("EW");

    private final String letters;

    Axis(String letters) {
      this.letters = letters;
    }

    /** Returns 1 or -1 for one of its hemispheres, by the first letter, and otherwise 0. */
    private int sign(String hemisphere) {
      int at =
          hemisphere.isEmpty() ? -1 : letters.indexOf(Character.toUpperCase(hemisphere.charAt(0)));
      return at < 0 ? 0 : 1 - 2 * at;
    }

    /** Returns its name in a message. */
    public String noun() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private final Table table;
  private final int column;
  private final Axis axis;
  private final double scale;
  private final boolean hemisphereFollows;
  private boolean signsChecked;

  /** Reads what the column's heading and units say. */
  public Degrees(Table table, int column, Axis axis) {
    this.table = table;
    this.column = column;
    this.axis = axis;
    String heading = evened(table.names().get(column));
    String units = evened(table.units(column));
    Matcher suffix = SUFFIX.matcher(Header.bareKey(heading));
    String remarks =
        String.join(",", suffix.find() ? suffix.group(1) : "", Header.remark(heading), units);
    this.scale = statedSign(remarks) * (units.matches("rad(ians?)?") ? 180 / Math.PI : 1);
    this.hemisphereFollows =
        column + 1 < table.names().size()
            && HEMISPHERES.matcher(Header.bareKey(table.names().get(column + 1))).matches();
  }

  private static String evened(String text) {
    return OTHER_S.matcher(text).replaceAll("").toLowerCase(Locale.ROOT);
  }

  /** Finds the one column with such a name and then a hemisphere, as in {@code lon_degW}. */
  public static OptionalInt findWithHemisphere(Table table, List<String> names) {
    int[] found =
        IntStream.range(0, table.names().size())
            .filter(
                c -> {
                  Matcher suffix = SUFFIX.matcher(Header.bareKey(table.names().get(c)));
                  return suffix.find() && names.contains(suffix.replaceFirst(""));
                })
            .toArray();
    return found.length == 1 ? OptionalInt.of(found[0]) : OptionalInt.empty();
  }

  /** Finds a column by its names, alone or followed by a hemisphere. */
  public static OptionalInt find(Table table, List<String> names) {
    OptionalInt plain = table.findAny(names);
    return plain.isPresent() ? plain : findWithHemisphere(table, names);
  }

  /** Returns -1 for "degW" or "west positive", and 1 for "west negative", "E/W" or nothing. */
  private int statedSign(String remarks) {
    Set<Integer> named =
        STATED
            .matcher(remarks)
            .results()
            .map(word -> axis.sign(word.group(1)))
            .collect(Collectors.toSet());
    for (Matcher pair = SIGNED.matcher(remarks); pair.find(); ) {
      int side = axis.sign(Objects.requireNonNullElse(pair.group(1), pair.group(4)));
      boolean negative = pair.group(2) != null || pair.group(3) != null;
      if (negative ? side > 0 && !named.contains(-1) : side < 0) {
        return -1;
      }
    }
    return named.contains(-1) && !named.contains(1) && !NEGATIVE.matcher(remarks).find() ? -1 : 1;
  }

  /** Returns a row's degrees north or east, or NaN if they are missing. */
  public double read(Row row) {
    Matcher spelled = spelled(row);
    double value = spelled == null ? row.value(column) : sexagesimal(row, spelled);
    String hemisphere = hemisphere(row, spelled);
    if (hemisphere.isEmpty()) {
      if (scale < 0 && value < 0 && !signsChecked) {
        requireBothSigns(row);
      }
      return scale * value + 0.0;
    }
    int sign = axis.sign(hemisphere);
    if (sign == 0 || (sign > 0 && value < 0 && spelled != null)) {
      throw notDegrees(row);
    }
    // Some tables give both: -60 and W.
    return (sign < 0 ? -Math.abs(value) : value) + 0.0;
  }

  /** Returns the parts of a cell that has a hemisphere or a degree sign. */
  private @Nullable Matcher spelled(Row row) {
    if (row.isNumber(column)) {
      return null;
    }
    String text = row.text(column).toUpperCase(Locale.ROOT);
    Matcher spelled = SPELLED.matcher(text);
    return spelled.matches() && text.matches(".*[NSEW°º].*") && !row.isMissing(column)
        ? spelled
        : null;
  }

  private String hemisphere(Row row, @Nullable Matcher spelled) {
    String before = spelled == null ? null : spelled.group("before");
    String after = spelled == null ? null : spelled.group("after");
    if (before != null && after != null) {
      throw notDegrees(row);
    }
    if (before != null || after != null) {
      return before == null ? String.valueOf(after) : before;
    }
    // A lone column named hemisphere may be that of the other coordinate.
    String next = hemisphereFollows ? row.text(column + 1) : "";
    return axis.sign(next) != 0 && next.matches("(?i)" + DIRECTION) ? next : "";
  }

  private double sexagesimal(Row row, Matcher spelled) {
    double minutes = part(spelled.group("minutes"));
    double seconds = part(spelled.group("seconds"));
    if (minutes >= 60 || seconds >= 60) {
      throw notDegrees(row);
    }
    double size = part(spelled.group("degrees")) + minutes / 60 + seconds / 3600;
    return spelled.group("sign") == null ? size : -size;
  }

  private static double part(@Nullable String digits) {
    return digits == null ? 0 : Double.parseDouble(digits.replace(',', '.'));
  }

  /** Under "degW", -60 is 60 east if other rows are positive. Alone it may well mean 60 west. */
  private void requireBothSigns(Row negative) {
    table.forEachWhile(
        row -> {
          signsChecked = spelled(row) == null && row.value(column) > 0;
          return !signsChecked;
        });
    if (!signsChecked) {
      String positive = axis == Axis.LATITUDE ? "north" : "east";
      throw negative.error(
          column,
          "which could be in either hemisphere, as both the heading and the sign reverse it",
          "Give degrees " + positive + ", under a heading that says so or names no direction.");
    }
  }

  private InputException notDegrees(Row row) {
    return row.error(column, "which is not a " + axis.noun(), "Correct it.");
  }
}
