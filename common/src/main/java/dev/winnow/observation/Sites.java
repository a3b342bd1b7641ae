package dev.winnow.observation;

import dev.winnow.base.FileFinder;
import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.base.StoredFile;
import dev.winnow.base.TablePath;
import dev.winnow.base.Text;
import dev.winnow.study.ObservationSet;
import dev.winnow.study.Reading.Station;
import dev.winnow.table.Table;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What the study, or its table of sites, says of the sites of one set. */
final class Sites {
  private final ObservationSet set;
  private final Station stated;
  private final @Nullable Location file;
  private final SiteTable listed;
  private final Set<String> names;
  private String placedByStudy = "";

  Sites(Table.Source source, ObservationSet set) {
    this.set = set;
    this.stated = set.reading().station();
    this.file = set.reading().sites();
    this.listed = new SiteTable(stated.utcOffset(), source.warnings());
    if (file != null) {
      TablePath path = TablePath.of(file);
      for (StoredFile table : files(source.storage(), set)) {
        listed.add(source.open(path.in(table.location()), SiteTable.HEADINGS).asPartOf(path));
      }
    }
    this.names = listed.names();
  }

  /** Returns the files that a set's {@code sites} stands for: at least one, if it has the key. */
  static List<StoredFile> files(Storage storage, ObservationSet set) {
    Location sites = set.reading().sites();
    List<StoredFile> files = sites == null ? List.of() : new FileFinder(storage).files(sites);
    if (sites != null && files.isEmpty()) {
      throw storage.cannotOpen(TablePath.of(sites).files());
    }
    return files;
  }

  /** Returns whether a file with no position of its own can be given one. */
  boolean givesPositions() {
    return stated.isPlaced() || listed.listsPositions();
  }

  /**
   * Returns the site of a file whose records name none, or an empty string.
   *
   * @param own what the file's header says, or an empty string
   */
  String nameOf(Location records, String own) {
    if (!stated.name().isEmpty()) {
      return stated.name();
    }
    if (names.contains(own)) {
      return own;
    }
    String name = records.fileName();
    List<String> found =
        names.stream()
            .filter(site -> holds(name, site))
            .sorted(Comparator.comparingInt(String::length).reversed())
            .toList();
    if (found.stream().anyMatch(site -> !holds(found.get(0), site))) {
      throw new InputException(
          records.toString(),
          "its name holds those of several sites: " + Text.list(found) + ".",
          "Rename it, or make it a set of its own and set " + set.key("site") + ".");
    }
    return found.isEmpty() ? own : found.get(0);
  }

  /**
   * Returns what is known of the site of some records.
   *
   * @param placed whether the records have positions of their own
   */
  Station find(String name, boolean placed, Location records) {
    if (file == null || (placed && !listed.listsOffsets())) {
      if (!placed && stated.isPlaced()) {
        requireOneSite(name, records);
      }
      return stated;
    }
    Station station = listed.find(name);
    if (station == null) {
      throw new InputException(
          records.toString(),
          name.isEmpty()
              ? "neither its records nor its name give one of the sites of " + file + "."
              : "its site " + name + " is not in " + file + ".",
          Text.suggestion(name, names)
              + Text.format("Add the site to that table, or name it in %s.", set.key("site")));
    }
    if (!placed && listed.listsPositions() && !station.isPlaced()) {
      throw new InputException(
          file.toString(), "site " + name + " has no position.", "Fill in its lat and lon.");
    }
    if (listed.listsOffsets() && Double.isNaN(station.utcOffset())) {
      throw new InputException(
          file.toString(),
          "site " + name + " has no UTC offset.",
          "Fill it in, with 0 if its times are UTC.");
    }
    return station;
  }

  private void requireOneSite(String name, Location records) {
    placedByStudy = placedByStudy.isEmpty() ? name : placedByStudy;
    if (!name.isEmpty() && !name.equalsIgnoreCase(placedByStudy)) {
      throw new InputException(
          records.toString(),
          Text.format("sites %s and %s cannot both be at %s.", placedByStudy, name, set.key("lat")),
          "List their positions in a table, and name it in " + set.key("sites") + ".");
    }
  }

  private static boolean holds(String text, String site) {
    String word = site.toLowerCase(Locale.ROOT);
    String lower = text.toLowerCase(Locale.ROOT);
    return lower.contains(word)
        && Pattern.compile("(?<![\\p{L}\\p{N}])" + Pattern.quote(word) + "(?![\\p{L}\\p{N}])")
            .matcher(lower)
            .find();
  }
}
