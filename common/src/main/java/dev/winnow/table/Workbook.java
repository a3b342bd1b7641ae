package dev.winnow.table;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.base.Text;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;

/** An Excel workbook, held in memory as it is compressed. Its sheets' rows are streamed. */
final class Workbook {
  private static final int SIGNATURE = 64;

  /** A zip archive's first header, and the name of a part that only an Office file has. */
  private static final Pattern OFFICE =
      Pattern.compile("(?s)PK\3\4.{26}(\\[Content_Types]|_rels/|docProps/|xl/).*");

  private final Location file;
  private final byte[] bytes;
  private final ReadingOptions options;
  private final SheetCells cells;

  /** A step of the library, which reports damage by any kind of exception. */
  private interface Reading<T> {
    T get() throws IOException;
  }

  // Spark 3.5's commons-compress lacks the builder that replaces this constructor of ZipFile.
  @SuppressWarnings("deprecation")
  Workbook(Storage storage, Location file) {
    this.file = file;
    try (InputStream in = storage.open(file)) {
      bytes = in.readAllBytes();
    } catch (IOException e) {
      throw storage.cannotOpen(file);
    }
    try (ZipFile zip = new ZipFile(new SeekableInMemoryByteChannel(bytes))) {
      requireIntact(zip);
      ZipArchiveEntry settings = zip.getEntry("xl/workbook.xml");
      ZipArchiveEntry types = zip.getEntry("[Content_Types].xml");
      if (settings == null || types == null) {
        throw new InputException(
            file.toString(),
            "this is not an .xlsx workbook, but an .xlsb or some other Office file.",
            "Save the table as .xlsx or CSV.");
      }
      if (text(zip, types).contains("/xl/sharedStrings.xml")
          && zip.getEntry("xl/sharedStrings.xml") == null) {
        throw new IOException("the text of its cells is missing");
      }
      // Dates need the cells' formats, but the library fails on a workbook that declares none.
      options = new ReadingOptions(text(zip, types).contains("styles+xml"), false);
      cells = new SheetCells(text(zip, settings));
    } catch (IOException e) {
      throw damaged(e);
    }
  }

  private static String text(ZipFile zip, ZipArchiveEntry entry) throws IOException {
    try (InputStream in = zip.getInputStream(entry)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  /** The library checks no checksum, and damage to a sheet can leave it well formed. */
  private static void requireIntact(ZipFile zip) throws IOException {
    for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
      try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
        in.transferTo(OutputStream.nullOutputStream());
        if (in.getChecksum().getValue() != entry.getCrc()) {
          throw new IOException(entry.getName() + " fails its checksum");
        }
      }
    }
  }

  /** Returns whether a file starts as a workbook does, whatever its name. */
  static boolean isOne(Storage storage, Location file) {
    try (InputStream in = storage.open(file)) {
      String start = new String(in.readNBytes(SIGNATURE), StandardCharsets.ISO_8859_1);
      return OFFICE.matcher(start).matches()
          || (start.startsWith("PK\3\4") && file.name().matches("(?i).*\\.xls[xm]"));
    } catch (IOException e) {
      throw storage.cannotOpen(file);
    }
  }

  /** Returns the sheet of this name or, for an empty name, the visible ones that have cells. */
  List<String> sheets(String wanted) {
    List<Sheet> sheets = guarded(() -> open().getSheets().toList());
    List<String> names = sheets.stream().map(Sheet::getName).toList();
    List<String> found =
        wanted.isEmpty()
            ? sheets.stream().filter(this::showsCells).map(Sheet::getName).toList()
            : names.stream().filter(wanted::equalsIgnoreCase).toList();
    if (found.isEmpty()) {
      throw new InputException(
          file.toString(),
          Text.format(
              "there is no %s. The sheets are %s.",
              wanted.isEmpty() ? "visible sheet with cells" : "sheet " + wanted, Text.list(names)),
          Text.suggestion(wanted, names) + "Name the table's sheet after the path and a #.");
    }
    return found;
  }

  private boolean showsCells(Sheet sheet) {
    return sheet.getVisibility() == SheetVisibility.VISIBLE
        && !forEachWhile(sheet.getName(), (number, row) -> row.stream().allMatch(""::equals));
  }

  /**
   * Gives each row's number and cells to the action until it returns false, and returns whether it
   * never did. The cells are as {@link SheetCells} gives them.
   */
  boolean forEachWhile(String sheet, BiPredicate<Long, List<Object>> action) {
    try (ReadableWorkbook book = guarded(this::open);
        Stream<Row> stream = guarded(() -> book.findSheet(sheet).orElseThrow().openStream())) {
      Iterator<Row> rows = stream.iterator();
      while (guarded(rows::hasNext)) {
        Row row = rows.next();
        if (!action.test((long) row.getRowNum(), guarded(() -> cells.read(row)))) {
          return false;
        }
      }
      return true;
    } catch (IOException e) {
      throw damaged(e);
    }
  }

  private ReadableWorkbook open() throws IOException {
    return new ReadableWorkbook(new ByteArrayInputStream(bytes), options);
  }

  private <T> T guarded(Reading<T> step) {
    try {
      return step.get();
    } catch (IOException | RuntimeException e) {
      throw damaged(e);
    }
  }

  private InputException damaged(Exception e) {
    return new InputException(
        file.toString(),
        "this workbook cannot be read: "
            + String.valueOf(e.getMessage()).lines().findFirst().orElse("")
            + ".",
        "Copy it again, or save it as CSV or as an ordinary .xlsx, not Strict Open XML.");
  }
}
