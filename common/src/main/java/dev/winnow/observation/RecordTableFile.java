package dev.winnow.observation;

import dev.winnow.base.Lines;
import dev.winnow.base.Location;
import dev.winnow.base.TablePath;
import dev.winnow.study.TableFormat;
import dev.winnow.table.Table;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An open table of records, and the network whose conventions it follows.
 *
 * @param file where the user has it
 * @param unwrapped a temporary copy without the markup of a web page, which closing deletes
 */
record RecordTableFile(
    Location file, Table table, ObservingNetwork network, @Nullable Path unwrapped)
    implements AutoCloseable {
  private static final int FIRST_LINES = 12;
  private static final Pattern TAG = Pattern.compile("<[/!]?[A-Za-z][^<>]*>");
  private static final Pattern PAGE = Pattern.compile("(?i)<(html|body|br)\\b");

  static RecordTableFile open(Table.Source source, Location file, List<String> expected) {
    List<String> first = firstLines(source, file);
    for (NetworkDetector detector : Networks.ALL) {
      Optional<TableFormat> format = detector.format(first, source.format());
      if (format.isPresent()) {
        Table.Source own = new Table.Source(source.storage(), format.get(), source.warnings());
        return first.stream().anyMatch(line -> PAGE.matcher(line).find())
            ? openPage(own, file, expected, detector)
            : announced(file, own.open(file, expected), detector, null);
      }
    }
    Table table = source.open(file, expected);
    ObservingNetwork network =
        Networks.ALL.stream()
            .flatMap(detector -> detector.detect(table, false).stream())
            .findFirst()
            .orElse(ObservingNetwork.NONE);
    return new RecordTableFile(file, table, network, null);
  }

  private static RecordTableFile announced(
      Location file, Table table, NetworkDetector detector, @Nullable Path unwrapped) {
    return new RecordTableFile(
        file, table, detector.detect(table, true).orElse(ObservingNetwork.NONE), unwrapped);
  }

  private static RecordTableFile openPage(
      Table.Source source, Location file, List<String> expected, NetworkDetector detector) {
    try {
      Path copy = Files.createTempDirectory("winnow").resolve(file.fileName().replace(':', '_'));
      try {
        unwrap(source, file, copy);
        Location location = new Location("file:" + copy.getParent(), copy.getFileName().toString());
        return announced(file, source.open(location, expected), detector, copy);
      } catch (IOException | RuntimeException e) {
        delete(copy);
        throw e;
      }
    } catch (IOException e) {
      throw new UncheckedIOException("cannot make a copy of " + file + " without its markup", e);
    }
  }

  /** Returns this file of a folder or pattern, with the columns of its partition folders. */
  RecordTableFile asPartOf(TablePath whole) {
    return unwrapped == null
        ? new RecordTableFile(file, table.asPartOf(whole), network, null)
        : this;
  }

  @Override
  public void close() {
    if (unwrapped != null) {
      delete(unwrapped);
    }
  }

  private static List<String> firstLines(Table.Source source, Location file) {
    List<String> first = new ArrayList<>();
    if (source.isBinary(file)) {
      return first;
    }
    try (Lines lines = Lines.open(source.storage(), file, source.format().encoding())) {
      for (String line = lines.next();
          line != null && first.size() < FIRST_LINES;
          line = lines.next()) {
        first.add(line);
      }
    }
    return first;
  }

  /** Keeps each line at its number, so that an error points to the right place in the original. */
  private static void unwrap(Table.Source source, Location file, Path copy) throws IOException {
    try (Lines lines = Lines.open(source.storage(), file, source.format().encoding());
        BufferedWriter writer = Files.newBufferedWriter(copy)) {
      for (String line = lines.next(); line != null; line = lines.next()) {
        writer.append(TAG.matcher(line).replaceAll("")).append('\n');
      }
    }
  }

  private static void delete(Path copy) {
    try {
      Files.deleteIfExists(copy);
      Files.delete(copy.getParent());
    } catch (IOException e) {
      throw new UncheckedIOException("cannot delete " + copy, e);
    }
  }
}
