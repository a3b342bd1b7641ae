package dev.winnow.table;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;

/**
 * Reads the cells of one workbook: a number as a Double, a date or a time as ISO 8601 text, and a
 * formula as the value that was saved with it.
 */
final class SheetCells {
  /** Quoted, escaped and bracketed parts of a number format, which are not its fields. */
  private static final Pattern LITERAL = Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[[^\\]]*]");

  private static final Pattern ELAPSED = Pattern.compile("(?i)\\[(h+|m+|s+)]");

  /** The serial number of 1 March 1900. Excel counts a 29 February in that year. */
  private static final int MARCH_1900 = 61;

  private static final int YEAR_10000 = 2_958_466;

  private final boolean from1904;
  private final boolean neverCalculated;

  /** A formula that was saved without its value. */
  record Uncalculated(String formula) {
    @Override
    public String toString() {
      return "=" + formula;
    }
  }

  /** Takes the text of workbook.xml, as the library misses Excel's own {@code date1904="1"}. */
  SheetCells(String settings) {
    from1904 = isSet(settings, "date1904");
    neverCalculated = isSet(settings, "fullCalcOnLoad");
  }

  private static boolean isSet(String settings, String attribute) {
    return Pattern.compile("\\s" + attribute + "\\s*=\\s*[\"'](1|true)").matcher(settings).find();
  }

  /** Returns a row's cells, with an empty string for each that is blank. */
  List<Object> read(Iterable<Cell> row) {
    List<Object> cells = new ArrayList<>();
    for (Cell cell : row) {
      cells.add(cell == null ? "" : read(cell));
    }
    return cells;
  }

  private Object read(Cell cell) {
    String stored = cell.getRawValue();
    // Libraries that cannot calculate store nothing or 0, and ask the spreadsheet to do so.
    if (cell.getFormula() != null
        && (stored == null || (neverCalculated && stored.matches("0?")))) {
      return new Uncalculated(cell.getFormula());
    }
    if (cell.getValue() instanceof BigDecimal number) {
      return shown(number.doubleValue(), format(cell));
    }
    if (cell.getValue() instanceof Boolean truth) {
      return truth ? 1.0 : 0.0;
    }
    return Delimiter.trimmed(cell.getText());
  }

  /** Built-in formats 27 to 36 and 50 to 58 are East Asian dates and times, and have no text. */
  private static String format(Cell cell) {
    int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
    boolean date = (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
    return Objects.requireNonNullElse(cell.getDataFormatString(), date ? "ymd" : "");
  }

  /** Only its format says that a number is a date, and whether it names a month, day or instant. */
  private Object shown(double serial, String format) {
    if (format.isEmpty() || serial < 0 || serial >= YEAR_10000) {
      return serial;
    }
    String fields =
        LITERAL.matcher(format).replaceAll("").toLowerCase(Locale.ROOT).replace("general", "");
    boolean elapsed = ELAPSED.matcher(format).find();
    boolean clock = elapsed || has(fields, "hs");
    boolean date = has(fields, clock ? "yd" : "ymd");
    // A series of times that was filled down a column drifts by fractions of a second.
    long millis =
        fields.contains("s.0")
            ? Math.round(serial * Timestamp.DAY * 1000)
            : 1000 * Math.round(serial * Timestamp.DAY);
    LocalDateTime time = epoch(serial).atStartOfDay().plus(millis, ChronoUnit.MILLIS);
    if (clock && !date && serial <= 1) {
      return millis == 1000L * Timestamp.DAY
          ? "24:00:00"
          : time.format(DateTimeFormatter.ISO_LOCAL_TIME);
    }
    return elapsed || !(clock || date) ? (Object) serial : spelled(time, clock, fields);
  }

  private static String spelled(LocalDateTime time, boolean clock, String fields) {
    if (clock || time.toLocalTime().toNanoOfDay() > 0) {
      return time.format(DateTimeFormatter.ISO_LOCAL_DATE_TIME);
    }
    boolean month = has(fields, "m") && !has(fields, "d") && time.getDayOfMonth() == 1;
    return time.format(
        month ? DateTimeFormatter.ofPattern("uuuu-MM", Locale.ROOT) : DateTimeFormatter.ISO_DATE);
  }

  private LocalDate epoch(double serial) {
    return from1904
        ? LocalDate.of(1904, 1, 1)
        : LocalDate.of(1899, 12, serial < MARCH_1900 ? 31 : 30);
  }

  private static boolean has(String fields, String letters) {
    return letters.chars().anyMatch(letter -> fields.indexOf(letter) >= 0);
  }
}
