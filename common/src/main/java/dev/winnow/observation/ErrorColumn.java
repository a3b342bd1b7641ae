package dev.winnow.observation;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import dev.winnow.cf.units.Conversion;
import dev.winnow.table.Row;
import dev.winnow.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Reads a table's column of errors as standard deviations in the units of its values. The heading
 * says whether it holds variances, percentages or other units.
 */
public final class ErrorColumn {
  /** The headings of one standard deviation or of a variance, the likeliest first. */
  public static final List<String> NAMES = UsualNames.of("error");

  private static final int SAMPLED_ROWS = 100;
  private static final String WORD =
      "err|errors?|unc|uncert|uncertaint(y|ies)|sd|std|stde?v|stddev|stderr|deviation|sigma|σ|se"
          + "|sem|var|variance|ci|tol|tolerance|discrepancy|±|\\+/?-";
  private static final Pattern ERROR_LIKE = Pattern.compile("(?<!\\p{L})(" + WORD + ")(?!\\p{L})");

  /** Words that may stand beside such a word without naming another quantity. */
  private static final Pattern QUALIFIER =
      Pattern.compile(
          "(?<!\\p{L})(obs|observed|observation|value|total|standard|dev|measurement|random|rel"
              + "|relative|abs|absolute|pct|percent)(?!\\p{L})|\\P{L}");

  private static final Pattern VARIANCE = Pattern.compile("(?<!\\p{L})var(iance)?(?!\\p{L})");
  private static final Pattern WIDER =
      Pattern.compile("(?i).*([23] ?-?(sigma|σ|sd)|9\\d ?%|\\bci\\b).*");

  private final int column;
  private final int values;
  private final boolean variance;
  private final boolean relative;
  private final double scale;

  /**
   * Takes the columns of the errors and of the values.
   *
   * @param units those of the values, or an empty string
   */
  public ErrorColumn(Table table, int column, int values, String units, Warnings warnings) {
    this.column = column;
    this.values = values;
    String heading = table.names().get(column);
    String own = table.units(column);
    this.variance = VARIANCE.matcher(bare(heading)).find();
    this.relative = !variance && isPercent(own) && !isPercent(units);
    this.scale =
        variance || own.isEmpty() || units.isEmpty()
            ? 1
            : Conversion.between(own, units).map(to -> Math.abs(to.scale())).orElse(1.0);
    if (!variance
        && Conversion.hasDimensions(own)
        && Conversion.hasDimensions(units)
        && Conversion.between(own, units).isEmpty()) {
      throw new InputException(
          table.file().toString(),
          Text.format("the errors in %s do not convert to the values' units, %s.", heading, units),
          "Correct the heading, or the errors.");
    }
    if (relative && units.isEmpty()) {
      warnings.warn(
          Text.format(
              "%s: %s is taken as a percentage of each value. If the values are percentages"
                  + " themselves, put (%%) after their heading too.",
              table.file(), heading));
    } else if (WIDER.matcher(own).matches()) {
      warnings.warn(
          Text.format(
              "%s: %s is taken as one standard deviation. Rescale it if it is wider.",
              table.file(), heading));
    }
  }

  private static boolean isPercent(String units) {
    return units.matches("(?i)%|percent");
  }

  /** Returns a row's standard deviation, or NaN if it has none. */
  public double sd(Row row) {
    double error = row.value(column);
    if (variance && error < 0) {
      throw row.error(column, "which is not a variance", "Correct it.");
    }
    if (relative) {
      return error / 100 * Math.abs(row.value(values));
    }
    return variance ? Math.sqrt(error) : scale * error;
  }

  /**
   * Returns the columns of numbers whose headings suggest errors of these values: {@code sigma} or
   * {@code tas_err}, but not {@code wind_err}.
   */
  public static List<Integer> lookalikes(Table table, int values) {
    String name = bare(table.names().get(values));
    return IntStream.range(0, table.names().size())
        .filter(c -> c != values && suggestsErrors(bare(table.names().get(c)), name))
        .filter(c -> !holdsWords(table, c))
        .boxed()
        .toList();
  }

  private static boolean suggestsErrors(String heading, String values) {
    String rest = heading.replaceFirst("(?<!\\p{L})" + Pattern.quote(values) + "(?!\\p{L})", " ");
    return ERROR_LIKE.matcher(rest).find()
        && QUALIFIER.matcher(ERROR_LIKE.matcher(rest).replaceAll(" ")).replaceAll("").isEmpty();
  }

  /** Returns whether a column's first rows have words and no number, as {@code var} may. */
  static boolean holdsWords(Table table, int column) {
    List<String> cells = new ArrayList<>();
    int[] rows = {0};
    table.forEachWhile(
        row -> {
          if (!row.isMissing(column)) {
            cells.add(row.text(column));
          }
          return ++rows[0] < SAMPLED_ROWS;
        });
    return !cells.isEmpty() && cells.stream().allMatch(cell -> cell.matches("(?s)\\p{L}.*"));
  }

  private static String bare(String heading) {
    return heading.replaceFirst("(?<=.) *[(\\[].*", "").toLowerCase(Locale.ROOT);
  }
}
