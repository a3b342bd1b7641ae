package dev.winnow.workspace;

import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.base.StoredFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.commons.io.IOUtils;

/**
 * Tells a report or a design that Winnow wrote from a user's file of the same name. It goes by
 * their content, so it knows those of every release, and still does after a crash or a move.
 */
public final class OwnFiles {
  private static final int HEAD_BYTES = 1 << 16;

  /** The start of a line in the two layouts of Winnow's log, neither of which is Spark's own. */
  private static final Pattern LOG_LINE =
      Pattern.compile(
          "\\d{4}-\\d\\d-\\d\\dT[\\d:]{8},\\d{3} [A-Z]+ \\S+: |\\{\"time\":\"[^\"]+\",\"level\"");

  private OwnFiles() {}

  /** Returns whether something is there that does not start as Winnow's own file would. */
  public static boolean isForeign(Storage storage, Location file, Predicate<String> ownStart) {
    Optional<StoredFile> found = storage.find(file);
    if (found.isEmpty() || found.get().isFolder()) {
      return found.isPresent();
    }
    try (InputStream in = storage.open(file)) {
      return !ownStart.test(new String(in.readNBytes(HEAD_BYTES), StandardCharsets.ISO_8859_1));
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read " + file, e);
    }
  }

  static boolean isForeignReport(Storage storage, Location file) {
    return isForeign(
        storage,
        file,
        start ->
            start.contains("script-src 'sha256-") && start.contains(": Winnow report</title>"));
  }

  static boolean isForeignLog(Storage storage, Location file) {
    String named = "Submitted application: ";
    return isForeign(
        storage,
        file,
        start ->
            start.isEmpty()
                || start.contains(named + "winnow")
                || (LOG_LINE.matcher(start).lookingAt() && !start.contains(named)));
  }

  /**
   * Every proposal has a copy among the designs, so one that has none was written or edited by
   * hand.
   */
  static boolean isForeignDesign(Storage storage, Location file, Location designs) {
    Optional<StoredFile> found = storage.find(file);
    return found.isPresent()
        && storage.list(designs).stream()
            .filter(copy -> !copy.isFolder() && copy.size() == found.get().size())
            .filter(
                copy ->
                    copy.location().fileName().matches("wave-\\d+-\\p{XDigit}{8}(-\\d+)?\\.csv"))
            .noneMatch(copy -> areEqual(storage, file, copy.location()));
  }

  private static boolean areEqual(Storage storage, Location one, Location other) {
    try (InputStream first = storage.open(one);
        InputStream second = storage.open(other)) {
      return IOUtils.contentEquals(first, second);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read " + one, e);
    }
  }

  /** Returns whether a file is there and holds exactly these bytes. */
  public static boolean holds(Storage storage, Location file, byte[] bytes) {
    if (storage.find(file).filter(found -> found.size() == bytes.length).isEmpty()) {
      return false;
    }
    try (InputStream in = storage.open(file)) {
      return Arrays.equals(in.readAllBytes(), bytes);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read " + file, e);
    }
  }

  /** Returns the name for a proposal's copy: the first that is free, or holds these very bytes. */
  static String designName(Storage storage, Location designs, String stem, byte[] csv) {
    for (int n = 1; ; n++) {
      Location file = designs.child(stem + (n == 1 ? "" : "-" + n) + ".csv");
      if (storage.find(file).isEmpty() || holds(storage, file, csv)) {
        return file.fileName();
      }
    }
  }
}
