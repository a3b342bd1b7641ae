package dev.winnow.table;

import dev.winnow.base.InputException;
import dev.winnow.base.TablePath;
import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;

/** One sheet of a workbook. Its header, units and comments are found as those of text are. */
final class SheetRows implements HeadedRows {
  private final Workbook workbook;
  private final String sheet;
  private final String name;
  private final TableBody body;
  private final Numbers numbers;

  SheetRows(Table.Source source, TablePath path, Collection<String> expected) {
    workbook = new Workbook(source.storage(), path.files());
    sheet = choose(source.warnings(), path, expected);
    name = path.in(path.files()).toString();
    List<List<Object>> sample = sample(sheet);
    List<String> lines = lines(sample);
    Header header = TableBody.require(Header.find(lines, expected, Delimiter.COMMA), name);
    body = new TableBody(source, this::place, lines, header);
    // Only numbers that were typed as text have a decimal mark.
    List<List<String>> typed =
        sample.stream()
            .skip(body.headerLine())
            .map(row -> texts(row.stream().filter(String.class::isInstance).toList()))
            .toList();
    numbers = new Numbers(source.format(), typed);
  }

  /** Among several sheets, only one may have a row with two or more of the expected headings. */
  private String choose(Warnings warnings, TablePath path, Collection<String> expected) {
    List<String> all = workbook.sheets(path.sheet());
    if (all.size() == 1) {
      return all.get(0);
    }
    List<String> likely =
        all.stream()
            .filter(
                one -> {
                  Header header = Header.find(lines(sample(one)), expected, Delimiter.COMMA);
                  return header != null && header.hits() > 1;
                })
            .toList();
    String remedy =
        Text.format(
            "Name the sheet after the path, as in %s#%s.",
            path.files().fileName(), (likely.isEmpty() ? all : likely).get(0));
    if (likely.size() != 1) {
      throw new InputException(
          path.files().toString(),
          "any of its sheets could be meant: " + Text.list(all) + ".",
          remedy);
    }
    warnings.warn(
        Text.format(
            "%s has the sheets %s, of which %s has the columns needed and is read. %s",
            path.files(), Text.list(all), likely.get(0), remedy));
    return likely.get(0);
  }

  private static List<String> lines(List<List<Object>> rows) {
    int width = rows.stream().mapToInt(List::size).max().orElse(0);
    return rows.stream().map(row -> line(padded(row, width))).toList();
  }

  /** Returns a sheet's first rows, each at the place of its number. */
  private List<List<Object>> sample(String of) {
    List<List<Object>> sample = new ArrayList<>();
    int[] plain = {0};
    workbook.forEachWhile(
        of,
        (number, cells) -> {
          if (number > TableBody.MAX_SAMPLED_COMMENTS) {
            return false;
          }
          while (sample.size() < number - 1) {
            sample.add(List.of());
          }
          // Cells that hold only a colour or a border would otherwise be columns.
          while (!cells.isEmpty() && cells.get(cells.size() - 1).equals("")) {
            cells.remove(cells.size() - 1);
          }
          sample.add(cells);
          return isComment(cells) || ++plain[0] < TableBody.SAMPLED_LINES;
        });
    return sample;
  }

  private static boolean isComment(List<Object> cells) {
    return !cells.isEmpty() && cells.get(0) instanceof String first && Header.isComment(first);
  }

  private static List<Object> padded(List<Object> cells, int width) {
    List<Object> padded = new ArrayList<>(cells);
    while (padded.size() < width) {
      padded.add("");
    }
    return padded;
  }

  private static List<String> texts(List<Object> cells) {
    return cells.stream()
        .map(cell -> cell instanceof Double number ? Text.exact(number) : cell.toString())
        .toList();
  }

  private static String line(List<Object> cells) {
    return texts(cells).stream()
        .map(text -> text.replaceAll("\\R", " "))
        .map(text -> text.matches(".*[,\"].*") ? CsvWriter.quoted(text) : text)
        .collect(Collectors.joining(","))
        // A comment with a comma in it is still a comment.
        .replaceFirst("^\"#", "#\"");
  }

  @Override
  public TableBody body() {
    return body;
  }

  @Override
  public String place(long number) {
    return name + ", row " + number;
  }

  @Override
  public Numbers numbers() {
    return numbers;
  }

  /** Cells to the right of the header are in no column, and so cannot shift the others. */
  @Override
  public boolean forEachWhile(BiPredicate<Long, List<?>> action) {
    return workbook.forEachWhile(
        sheet,
        (number, row) -> {
          List<Object> cells = padded(row, names().size()).subList(0, names().size());
          List<String> texts = texts(cells);
          return body.isHeading(number)
              || body.isFiller(texts)
              || (isComment(cells) && !body.keepsHashRow(texts, number))
              || action.test(number, cells);
        });
  }
}
