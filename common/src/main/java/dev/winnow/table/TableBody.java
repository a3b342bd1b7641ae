package dev.winnow.table;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.study.TableFormat.HashRows;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.LongFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells the data of a text table or a sheet from its titles, comments and units, by the columns in
 * which its first rows have numbers or dates.
 */
final class TableBody {
  /** The header must be among this many lines that are not comments. */
  static final int SAMPLED_LINES = 300;

  static final int MAX_SAMPLED_COMMENTS = 10_000;

  private static final Pattern VALUE = Pattern.compile("[-+\u2212]?[.,]?\\d.*");

  /** A name such as "#3" or "#1 Tower", as against a date or a decimal behind a #. */
  private static final Pattern NUMBERED_NAME = Pattern.compile("#\\d++(?![-/.,:]\\d).*");

  private final Table.Source source;
  private final LongFunction<String> places;
  private final Header header;
  private final List<String> names;
  private final List<String> preamble;
  private final List<List<String>> plainRows = new ArrayList<>();
  private final List<List<String>> hashRows = new ArrayList<>();
  private final Numbers marks;
  private final BitSet valueColumns = new BitSet();
  private final boolean startsWithDigits;
  private List<String> unitsRow = List.of();
  private long unitsLine;
  private boolean warned;

  /** Takes the first lines, the header among them, and a way to name a line by its number. */
  TableBody(Table.Source source, LongFunction<String> places, List<String> sample, Header header) {
    this.source = source;
    this.places = places;
    this.header = header;
    this.marks = new Numbers(source.format(), List.of());
    this.names =
        Stream.concat(header.rowNames() ? Stream.of("") : Stream.of(), header.names().stream())
            .map(Formulas::unguard)
            .toList();
    this.preamble = List.copyOf(sample.subList(0, header.index()));
    for (String line : sample.subList(header.index() + 1, sample.size())) {
      List<String> cells = header.delimiter().split(line);
      if (cells != null && !Header.isBlank(cells) && !cells.equals(header.names())) {
        (Header.isComment(line) ? hashRows : plainRows).add(cells);
      }
    }
    findValueColumns();
    findUnits(sample);
    this.startsWithDigits = plainRows.stream().anyMatch(row -> isValue(row.get(0)));
    warnOfRowsAbove();
  }

  /** Refuses a table in which no header was found. */
  static Header require(@Nullable Header header, String place) {
    if (header == null) {
      throw new InputException(
          place, "the table is empty.", "Give it a header line and a line for each row.");
    }
    return header;
  }

  /** Returns whether a cell starts as a number or a date does. */
  static boolean isValue(String cell) {
    return VALUE.matcher(cell).matches();
  }

  /** A column holds values if at least half of the cells that are not missing are values. */
  private void findValueColumns() {
    int[] values = new int[names.size()];
    int[] words = new int[names.size()];
    for (List<String> row : plainRows) {
      for (int c = 0; c < Math.min(row.size(), names.size()); c++) {
        if (!marks.isMissing(row.get(c))) {
          (isValue(row.get(c)) ? values : words)[c]++;
        }
      }
    }
    for (int c = 0; c < names.size(); c++) {
      valueColumns.set(c, values[c] > 0 && values[c] >= words[c]);
    }
  }

  private void findUnits(List<String> sample) {
    for (int index = header.index() + 1; index < sample.size(); index++) {
      String line = sample.get(index);
      boolean commented = Header.isComment(line);
      List<String> cells = header.delimiter().split(commented ? Header.uncommented(line) : line);
      if (cells == null || Header.isBlank(cells)) {
        continue;
      }
      // Prose that is split at its spaces may have a word for each column, so only the line
      // directly under the header may give units from behind a #.
      if ((!commented || (index == header.index() + 1 && cells.size() == names.size()))
          && UnitsRow.isOne(cells, valueColumns, marks, commented)) {
        unitsRow = cells;
        unitsLine = index + 1L;
        plainRows.remove(cells);
        return;
      }
      if (!commented) {
        return;
      }
    }
  }

  /** What lies above the header is taken for a title, which must not silently hide data. */
  private void warnOfRowsAbove() {
    for (int index = 0; index < preamble.size(); index++) {
      List<String> cells = header.delimiter().split(preamble.get(index));
      if (cells != null
          && !Header.isComment(preamble.get(index))
          && cells.size() == names.size()
          && Header.isMostlyNumbers(cells)) {
        source
            .warnings()
            .warn(
                Text.format(
                    "%s looks like data, but is ignored because the header is on line %d.",
                    places.apply(index + 1L), headerLine()));
        return;
      }
    }
  }

  List<String> names() {
    return names;
  }

  List<String> preamble() {
    return preamble;
  }

  List<String> unitsRow() {
    return UnitsRow.units(unitsRow);
  }

  long headerLine() {
    return header.index() + 1L;
  }

  /** Returns the sampled rows that are data. */
  List<List<String>> sampledRows() {
    return Stream.concat(
            plainRows.stream(), hashRows.stream().filter(row -> isShaped(row) && isData(row)))
        .toList();
  }

  /** Returns whether a line is the header, above it, or the row of units. */
  boolean isHeading(long line) {
    return line <= headerLine() || line == unitsLine;
  }

  /** Returns whether a row is empty or repeats the header or the units, as joined files do. */
  boolean isFiller(List<String> cells) {
    return Header.isBlank(cells)
        || cells.equals(header.names())
        || cells.equals(names)
        || cells.equals(unitsRow);
  }

  /** Returns whether a row has a cell for each column, and values where the data have them. */
  boolean isShaped(List<String> cells) {
    if (!fits(cells)) {
      return false;
    }
    boolean any = false;
    for (int c = 1; c < Math.min(cells.size(), names.size()); c++) {
      boolean value = isValue(cells.get(c));
      if (!value && valueColumns.get(c) && !marks.isMissing(cells.get(c))) {
        return false;
      }
      any |= value && (valueColumns.get(c) || plainRows.isEmpty());
    }
    return any || (valueColumns.cardinality() == 1 && valueColumns.get(0) && isValue(cells.get(0)));
  }

  /**
   * Returns whether a row that starts with # is to be read. One in the shape of the data may have
   * been commented out or may start with a name, so the first such row brings a warning.
   */
  boolean keepsHashRow(List<String> cells, long line) {
    if (!isShaped(cells)) {
      return false;
    }
    boolean data = isData(cells);
    if (source.format().hashRows() == HashRows.DETECT
        && !warned
        && !(data && plainRows.isEmpty())) {
      warned = true;
      source
          .warnings()
          .warn(
              Text.format(
                  "%s starts with # but has the form of a row of data. It is %s. Set"
                      + " tables.hash_rows to data or comments to say what such rows are.",
                  places.apply(line),
                  data ? "read as one, named " + Text.quoted(cells.get(0)) : "left out"));
    }
    return data;
  }

  /** Among ids 1, 2 and 4, "#3" is a row commented out. Among names, "#1 Tower" is a name. */
  private boolean isData(List<String> hashRow) {
    return switch (source.format().hashRows()) {
      case DATA -> true;
      case COMMENTS -> false;
      case DETECT -> !startsWithDigits && NUMBERED_NAME.matcher(hashRow.get(0)).matches();
    };
  }

  /** Returns whether a row has a cell for each column that has a name, and no other. */
  boolean fits(List<String> cells) {
    int width = names.size();
    return cells.size() >= width
        ? Header.isBlank(cells.subList(width, cells.size()))
        : Header.isBlank(names.subList(cells.size(), width));
  }
}
