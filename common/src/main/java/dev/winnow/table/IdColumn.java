package dev.winnow.table;

import dev.winnow.base.Text;
import dev.winnow.space.Space;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A column that may hold members' ids in a table with none named {@code member}, {@code id} or
 * {@code run}.
 *
 * @param column its place in the table
 * @param heading its heading, or an empty string for the row labels that R and pandas write
 * @param ids its cells
 */
public record IdColumn(int column, String heading, List<String> ids) {
  private static final String NUMBER = "(id|ids|no|nr|num|number|index|idx|name|label)";

  /** Headings without their punctuation, the likeliest first. The last may name groups. */
  private static final List<Pattern> HEADINGS =
      List.of(
          Pattern.compile("(ens|ensemble)?(members?|mem)" + NUMBER + "?"),
          Pattern.compile("(model)?runs?" + NUMBER + "?|t?ids?"),
          Pattern.compile("(reali[sz]ation|ens|ensemble|sim|simulation)" + NUMBER + "?"),
          Pattern.compile("(sample|case|exp|experiment)" + NUMBER + "?"));

  /** What R and pandas call their row labels, at once or on reading them back. */
  private static final Pattern ROW_LABELS =
      Pattern.compile("|unnamed:_0|\\.\\.\\.1|__index_level_0__|index|idx|row|row[._]?names?");

  private static final Pattern FRACTION = Pattern.compile("[-+]?\\d*[.,]\\d+([eEdD][-+]?\\d+)?");

  /** Returns the columns whose heading and cells suit ids, the likeliest first. */
  public static List<IdColumn> candidates(Table table, Space space) {
    List<Integer> parameters =
        space.names().stream().map(name -> table.find(name).orElse(-1)).toList();
    return IntStream.range(0, table.names().size())
        .filter(c -> rank(table, c) >= 0 && !parameters.contains(c))
        .boxed()
        .sorted(Comparator.comparingInt(c -> rank(table, c)))
        .map(c -> read(table, c))
        .filter(IdColumn::holdsIds)
        .toList();
  }

  private static int rank(Table table, int column) {
    String key = Header.bareKey(table.names().get(column));
    if (ROW_LABELS.matcher(key).matches()) {
      return key.isEmpty() && column > 0 ? -1 : HEADINGS.size();
    }
    return IntStream.range(0, HEADINGS.size())
        .filter(rank -> HEADINGS.get(rank).matcher(letters(key)).matches())
        .findFirst()
        .orElse(-1);
  }

  private static String letters(String heading) {
    return Header.bareKey(heading).replaceAll("[^a-z0-9]", "");
  }

  private static IdColumn read(Table table, int column) {
    List<String> ids = new ArrayList<>();
    table.forEach(row -> ids.add(row.text(column).isEmpty() ? "" : Design.id(row, column)));
    boolean labels = rank(table, column) == HEADINGS.size();
    return new IdColumn(column, labels ? "" : table.names().get(column), ids);
  }

  private boolean holdsIds() {
    return ids.stream().anyMatch(id -> !id.isEmpty())
        && ids.stream().noneMatch(id -> FRACTION.matcher(id).matches());
  }

  /** Returns whether it is row labels, and not a column that its heading calls ids. */
  public boolean isRowLabels() {
    return heading.isEmpty();
  }

  /**
   * Returns whether it tells the rows apart. A column such as {@code experiment} may instead name
   * groups of them, and the row labels of tables that were joined start again. Under a surer
   * heading a few ids may be repeated, so that the mistake is reported.
   */
  public boolean identifiesRows() {
    int distinct = Set.copyOf(ids).size();
    boolean groups = HEADINGS.get(HEADINGS.size() - 1).matcher(letters(heading)).matches();
    return (isRowLabels() || groups) ? distinct == ids.size() : 2 * distinct > ids.size();
  }

  /** Returns whether it is row labels that only count the rows, from 0 or from 1. */
  public boolean onlyCounts() {
    int first = ids.get(0).equals("0") ? 0 : 1;
    return isRowLabels()
        && IntStream.range(0, ids.size()).allMatch(r -> ids.get(r).equals("" + (first + r)));
  }

  /** Returns the column of another table that has this heading. */
  public Optional<IdColumn> among(List<IdColumn> others) {
    return others.stream()
        .filter(other -> Header.key(other.heading).equals(Header.key(heading)))
        .findFirst();
  }

  /** Returns the place of the first of these columns, if there is one. */
  static OptionalInt first(List<IdColumn> columns) {
    return columns.stream().mapToInt(IdColumn::column).findFirst();
  }

  /** Returns what is in doubt when the first of these is taken for a design's ids, if anything. */
  static String doubt(List<IdColumn> columns) {
    if (columns.isEmpty()) {
      return "has no column of ids, so its rows are taken as members 1, 2, 3 and so on. If the"
          + " members are in another order, head their ids with member.";
    }
    IdColumn taken = columns.get(0);
    if (taken.isRowLabels()) {
      return Text.format(
          "has no column of ids, so its row labels are taken for them: %s. Head them with member"
              + " if that is right, and otherwise add such a column.",
          Text.list(taken.ids));
    }
    return columns.stream()
        .filter(other -> !other.isRowLabels() && !other.ids.equals(taken.ids))
        .findFirst()
        .map(
            other ->
                Text.format(
                    "has both %s and %s, and the first is taken for the members' ids. Rename the"
                        + " right one member.",
                    taken.heading, other.heading))
        .orElse("");
  }
}
