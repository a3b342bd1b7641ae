package dev.winnow.base;

import java.io.BufferedInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a text file, whatever its line ends, compressed with gzip or not. A byte-order mark
 * or UTF-16's zero bytes give the encoding; otherwise a line is UTF-8 if it is valid as such, and
 * in a Windows code page if not.
 */
public final class Lines implements AutoCloseable {
  /** The longest line, in characters: a table of 100,000 columns fits. */
  public static final int LONGEST = 4 << 20;

  private static final int BUFFER = 1 << 16;
  private static final int SIGNATURE = 8;
  private static final char END_OF_FILE_MARK = 0x1a;

  private final Location file;
  private final Reader reader;
  private final Charset codePage;
  private final boolean bytewise;
  private final char[] buffer = new char[BUFFER];
  private final StringBuilder line = new StringBuilder();
  private int position;
  private int limit;
  private boolean afterReturn;
  private long number;
  private long firstInCodePage;

  private Lines(Location file, InputStream bytes, Charset codePage) throws IOException {
    Charset wide = wideEncoding(file, signature(bytes));
    this.file = file;
    this.codePage = codePage;
    this.bytewise = wide == null;
    // Latin-1 maps each byte to one character, so each line can be decoded on its own later.
    this.reader = new InputStreamReader(bytes, wide == null ? StandardCharsets.ISO_8859_1 : wide);
  }

  /** Opens a file; {@code codePage} is for text that is not Unicode, windows-1252 by default. */
  public static Lines open(Storage storage, Location file, @Nullable String codePage) {
    Charset fallback = Charset.forName(codePage == null ? "windows-1252" : codePage);
    try {
      InputStream raw = storage.open(file);
      try {
        InputStream bytes = new BufferedInputStream(raw, BUFFER);
        if (signature(bytes).startsWith("1f8b")) {
          bytes = new BufferedInputStream(new GZIPInputStream(bytes, BUFFER), BUFFER);
        }
        return new Lines(file, bytes, fallback);
      } catch (IOException | InputException e) {
        raw.close();
        throw e;
      }
    } catch (FileNotFoundException e) {
      throw storage.cannotOpen(file);
    } catch (IOException e) {
      throw damaged(file, e);
    }
  }

  private static String signature(InputStream bytes) throws IOException {
    bytes.mark(SIGNATURE);
    byte[] start = bytes.readNBytes(SIGNATURE);
    bytes.reset();
    return HexFormat.of().formatHex(start);
  }

  private static @Nullable Charset wideEncoding(Location file, String signature) {
    if (signature.startsWith("d0cf11e0")) {
      throw new InputException(
          file.toString(),
          "this is an .xls workbook, or one with a password, which Winnow does not read.",
          "Save the sheet as .xlsx with no password, or as CSV.");
    }
    if (signature.startsWith("504b0304")) {
      throw file.name().matches("(?i).*\\.ods")
          ? new InputException(
              file.toString(),
              "this is an .ods spreadsheet, which Winnow does not read.",
              "Save the sheet as .xlsx or CSV.")
          : new InputException(
              file.toString(),
              "this is a spreadsheet or a zip archive, not text.",
              "Save the sheet as CSV, or unpack the archive.");
    }
    if (signature.startsWith("fffe0000")) {
      return Charset.forName("UTF-32LE");
    }
    if (signature.startsWith("0000feff")) {
      return Charset.forName("UTF-32BE");
    }
    if (signature.matches("(fffe|..00..00).*")) {
      return StandardCharsets.UTF_16LE;
    }
    return signature.matches("(feff|00..00..).*") ? StandardCharsets.UTF_16BE : null;
  }

  /** Returns the next line without its end, or null after the last. */
  public @Nullable String next() {
    line.setLength(0);
    int seen = 0;
    boolean any = false;
    while (position < limit || fill()) {
      if (afterReturn && buffer[position] == '\n') {
        position++;
        afterReturn = false;
        continue;
      }
      any = true;
      int start = position;
      while (position < limit && buffer[position] != '\n' && buffer[position] != '\r') {
        seen |= buffer[position] == 0 ? 0x80 : buffer[position];
        position++;
      }
      if (line.append(buffer, start, position - start).length() > LONGEST) {
        throw new InputException(
            file + ", line " + (number + 1),
            Text.format("this line is longer than %,d characters.", LONGEST),
            "Give a text file with a line for each row.");
      }
      afterReturn = position < limit && buffer[position] == '\r';
      if (position < limit) {
        position++;
        break;
      }
    }
    if (!any || (line.length() == 1 && line.charAt(0) == END_OF_FILE_MARK)) {
      return null;
    }
    number++;
    return seen < 0x80 ? line.toString() : decoded(line.toString());
  }

  private String decoded(String raw) {
    if (raw.indexOf(0) >= 0) {
      throw new InputException(
          file + ", line " + number,
          "this holds zero bytes, so it is not text or is damaged.",
          "Give a text file, or copy this one again.");
    }
    String text = raw;
    if (bytewise) {
      byte[] bytes = raw.getBytes(StandardCharsets.ISO_8859_1);
      try {
        text = StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      } catch (CharacterCodingException e) {
        text = new String(bytes, codePage);
        firstInCodePage = firstInCodePage == 0 ? number : firstInCodePage;
      }
    }
    // Files joined end to end have a byte-order mark at the start of each.
    return text.replace("\ufeff", "");
  }

  private boolean fill() {
    try {
      position = 0;
      limit = Math.max(0, reader.read(buffer));
      return limit > 0;
    } catch (IOException e) {
      throw damaged(file, e);
    }
  }

  /** Returns the number of the line last read, from 1. */
  public long number() {
    return number;
  }

  /** Returns the number of the first line that was not Unicode, or 0 if there was none. */
  public long firstInCodePage() {
    return firstInCodePage;
  }

  private static InputException damaged(Location file, IOException e) {
    return new InputException(
        file.toString(),
        "this cannot be read: " + e.getMessage() + ".",
        "Check that it is whole and that you may read it.");
  }

  @Override
  public void close() {
    try {
      reader.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
