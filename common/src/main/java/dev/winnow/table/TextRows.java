package dev.winnow.table;

import dev.winnow.base.InputException;
import dev.winnow.base.Lines;
import dev.winnow.base.Location;
import dev.winnow.base.Text;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.BiPredicate;

/**
 * Delimited text. Opening it reads only its first lines, to find the header, the delimiter and the
 * decimal mark; its rows are then streamed.
 */
final class TextRows implements HeadedRows {
  private static final int SAMPLED_CHARACTERS = 2 * Lines.LONGEST;

  private final Table.Source source;
  private final Location file;
  private final Delimiter delimiter;
  private final TableBody body;
  private final Numbers numbers;

  TextRows(Table.Source source, Location file, Collection<String> expected) {
    this.source = source;
    this.file = file;
    List<String> sample = sample();
    Header header =
        TableBody.require(Header.find(sample, expected, Delimiter.values()), file.toString());
    delimiter = header.delimiter();
    body = new TableBody(source, this::place, sample, header);
    numbers = new Numbers(source.format(), body.sampledRows());
  }

  private List<String> sample() {
    List<String> sample = new ArrayList<>();
    try (Lines lines = lines()) {
      int characters = 0;
      int plain = 0;
      for (String line = lines.next(); line != null; line = lines.next()) {
        sample.add(line);
        characters += line.length();
        plain += Header.isComment(line) ? 0 : 1;
        if (plain == TableBody.SAMPLED_LINES
            || characters > SAMPLED_CHARACTERS
            || sample.size() > TableBody.MAX_SAMPLED_COMMENTS) {
          break;
        }
      }
    }
    return sample;
  }

  private Lines lines() {
    return Lines.open(source.storage(), file, source.format().encoding());
  }

  @Override
  public TableBody body() {
    return body;
  }

  @Override
  public String place(long line) {
    return file + ", line " + line;
  }

  @Override
  public Numbers numbers() {
    return numbers;
  }

  @Override
  public boolean forEachWhile(BiPredicate<Long, List<?>> action) {
    boolean going = true;
    try (Lines lines = lines()) {
      for (String line = lines.next(); line != null; line = going ? lines.next() : null) {
        long number = lines.number();
        if (body.isHeading(number)
            || (Header.isComment(line)
                && !body.keepsHashRow(delimiter.splitLoosely(line), number))) {
          continue;
        }
        List<String> cells = cells(line, lines);
        going = body.isFiller(cells) || action.test(number, fitted(cells, number));
      }
      if (lines.firstInCodePage() > 0 && source.format().encoding() == null) {
        source
            .warnings()
            .warn(
                Text.format(
                    "%s, line %d is not UTF-8 and was read as windows-1252. Set tables.encoding if"
                        + " names look wrong.",
                    file, lines.firstInCodePage()));
      }
    }
    return going;
  }

  /** Splits a row, taking in further lines while a quoted cell runs on, unless they are rows. */
  private List<String> cells(String line, Lines lines) {
    long first = lines.number();
    String text = line;
    List<String> cells = delimiter.split(text);
    long swallowed = 0;
    while (cells == null) {
      String more = lines.next();
      if (more == null
          || lines.number() - first > TableBody.SAMPLED_LINES
          || text.length() > Lines.LONGEST) {
        throw new InputException(
            place(first), "a quote opens here and never closes.", "Close or remove it.");
      }
      swallowed += body.isShaped(delimiter.splitLoosely(more)) ? 1 : 0;
      text = text + "\n" + more;
      cells = delimiter.split(text);
    }
    // The last line of a cell that truly runs on may look like a row, but then its first does not.
    if (swallowed > (swallowed > 0 && body.fits(delimiter.splitLoosely(line)) ? 0 : 1)) {
      throw new InputException(
          place(first),
          Text.format(
              "a quote opens here and closes on line %d, which makes one cell of %s.",
              lines.number(), Text.count(swallowed, "further row")),
          "Remove both quotes. If they are ditto marks, write out what they stand for.");
    }
    return cells;
  }

  private List<String> fitted(List<String> cells, long line) {
    if (!body.fits(cells)) {
      throw new InputException(
          place(line),
          Text.format(
              "this row has %s, but the header has %d.",
              Text.count(cells.size(), "cell"), names().size()),
          "Give every row a cell for each column, and put quotes round a cell that holds the"
              + " delimiter. Start a line that is not data with #.");
    }
    while (cells.size() < names().size()) {
      cells.add("");
    }
    return cells;
  }
}
