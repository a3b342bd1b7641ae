package dev.winnow.table;

import dev.winnow.base.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Writes RFC 4180 CSV. Numbers read back exactly; null and NaN are empty cells; text that a
 * spreadsheet would run as a formula is guarded.
 */
public final class CsvWriter {
  private final Writer out;
  private final StringBuilder line = new StringBuilder();

  /** Starts a table with its header. */
  public CsvWriter(Writer out, List<String> columns) {
    this.out = out;
    row(columns.toArray());
  }

  /** Writes a row of text and numbers. */
  public void row(@Nullable Object... cells) {
    line.setLength(0);
    for (int c = 0; c < cells.length; c++) {
      line.append(c == 0 ? "" : ",").append(cell(cells[c]));
    }
    try {
      out.append(line.append('\n'));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String cell(@Nullable Object value) {
    if (value instanceof Double number) {
      return number.isNaN() ? "" : Text.exact(number);
    }
    String text =
        value instanceof String words ? Formulas.guard(words) : Objects.toString(value, "");
    // A row that starts with a bare # would be read back as a comment.
    return text.startsWith("#")
            || text.chars().anyMatch(c -> c == ',' || c == '"' || c == '\n' || c == '\r')
        ? quoted(text)
        : text;
  }

  static String quoted(String text) {
    return '"' + text.replace("\"", "\"\"") + '"';
  }
}
