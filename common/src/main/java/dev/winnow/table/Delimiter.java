package dev.winnow.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What separates the cells of a row, in order of preference. */
enum Delimiter {
  COMMA(','),
  SEMICOLON(';'),
  TAB('\t'),
  BAR('|'),
  /** Any run of spaces and tabs. */
  SPACES(' ');

  private final char mark;

  Delimiter(char mark) {
    this.mark = mark;
  }

  /** Returns the cells, unquoted and trimmed, or null if the text ends inside quotes. */
  @Nullable List<String> split(String line) {
    return split(line, false);
  }

  /** Returns the cells of one line, in which a quote that does not close is only a character. */
  List<String> splitLoosely(String line) {
    return Objects.requireNonNull(split(line, true));
  }

  private @Nullable List<String> split(String line, boolean loosely) {
    List<String> cells = new ArrayList<>();
    int at = skipPadding(line, 0);
    while (at < line.length() || this != SPACES) {
      int end = at;
      String quoted = null;
      if (at < line.length() && line.charAt(at) == '"') {
        int close = closingQuote(line, at);
        if (close >= 0) {
          quoted = line.substring(at + 1, close).replace("\"\"", "\"");
          at = close + 1;
          end = at;
        } else if (!loosely) {
          return null;
        }
      }
      while (end < line.length() && !separates(line.charAt(end))) {
        end++;
      }
      String rest = line.substring(at, end);
      cells.add(trimmed(quoted == null ? rest : quoted + rest));
      if (end == line.length()) {
        break;
      }
      at = skipPadding(line, end + 1);
    }
    return cells;
  }

  private static int closingQuote(String line, int open) {
    int close = line.indexOf('"', open + 1);
    while (close >= 0 && line.startsWith("\"", close + 1)) {
      close = line.indexOf('"', close + 2);
    }
    return close;
  }

  private boolean separates(char c) {
    return c == mark || (this == SPACES && c == '\t');
  }

  private int skipPadding(String line, int from) {
    int at = from;
    while (at < line.length()
        && isPadding(line.charAt(at))
        && (this != TAB || line.charAt(at) != '\t')) {
      at++;
    }
    return at;
  }

  static String trimmed(String cell) {
    int start = 0;
    int end = cell.length();
    while (start < end && isPadding(cell.charAt(start))) {
      start++;
    }
    while (start < end && isPadding(cell.charAt(end - 1))) {
      end--;
    }
    return cell.substring(start, end).replace('\u00a0', ' ');
  }

  /** Spaces of any kind, the no-break and zero-width ones that pasting leaves included. */
  private static boolean isPadding(char c) {
    return c <= ' ' || (c >= 0xa0 && (Character.isSpaceChar(c) || c == 0x200b));
  }
}
