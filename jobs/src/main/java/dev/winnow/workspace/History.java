package dev.winnow.workspace;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.base.StoredFile;
import dev.winnow.base.Text;
import dev.winnow.workspace.Summary.Range;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The commands that have published a result. The latest one's entry is in {@code summary.json}, so
 * that the two appear in one step, and the next command files it under {@code history/}.
 */
public final class History {
  private final Storage storage;
  private final Location folder;
  private final @Nullable Run latest;

  /**
   * One command. docs/reference/exports.md describes the keys.
   *
   * @param sample the table that holds the sample of the space that it left
   */
  public record Run(
      int number,
      String time,
      String stage,
      List<String> changed,
      List<String> redone,
      int waves,
      @Nullable Double fractionBefore,
      @Nullable Double fraction,
      @Nullable Double fractionSd,
      Map<String, Range> ranges,
      @Nullable String sample,
      Map<String, String> inputs,
      Map<String, Long> records,
      List<Arrival> sets) {}

  /**
   * An observation set that is new, changed or removed since the last match.
   *
   * @param ruledOut the share of the space left then that the set's own outputs now rule out
   */
  public record Arrival(
      String set, String change, long recordsBefore, long records, @Nullable Double ruledOut) {}

  public History(Storage storage, Workspace workspace) {
    this.storage = storage;
    folder = workspace.root().child("history");
    latest = workspace.published().map(Summary::run).orElse(null);
  }

  /** Returns the entries, the latest first. Each is read only when it is reached. */
  public Stream<Run> backwards() {
    Stream<Run> filed =
        storage.list(folder).stream()
            .map(StoredFile::location)
            .filter(file -> file.fileName().matches("\\d{6,}\\.json"))
            .filter(file -> latest == null || !file.equals(file(latest)))
            .sorted(Comparator.comparing(Location::fileName).reversed())
            .map(this::read);
    return Stream.concat(Stream.ofNullable(latest), filed);
  }

  /** Files the published result's entry, before another result takes its place. */
  public void fileLatest() {
    if (latest != null) {
      // Reading refuses a file of the user's that has the entry's name.
      storage.find(file(latest)).ifPresent(found -> read(found.location()));
      try {
        WholeFile.write(storage, file(latest), out -> Json.MAPPER.writeValue(out, latest));
      } catch (IOException e) {
        throw new UncheckedIOException("cannot write " + file(latest), e);
      }
    }
  }

  private Location file(Run run) {
    return folder.child(Text.format("%06d.json", run.number()));
  }

  private Run read(Location file) {
    try (InputStream in = storage.open(file)) {
      JsonNode entry = Json.MAPPER.readTree(in);
      if (!Stream.of("number", "time", "inputs", "records").allMatch(entry::hasNonNull)) {
        throw notOurs(file);
      }
      return Json.MAPPER.treeToValue(entry, Run.class);
    } catch (JacksonException e) {
      throw notOurs(file);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read " + file, e);
    }
  }

  private static InputException notOurs(Location file) {
    return new InputException(
        file.toString(),
        "this entry of the history is damaged, or Winnow did not write it.",
        "Move it away.");
  }
}
