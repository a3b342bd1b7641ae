package dev.winnow.exchange;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Storage;
import dev.winnow.base.StoredFile;
import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A tool's folder, with a folder WAVEn for each wave. Names are found in any letter case. */
final class ToolFolder {
  private static final Pattern WAVE = Pattern.compile("(?i)WAVE(\\d{1,6})");

  private final Storage storage;
  private final Location root;
  private final NavigableMap<Integer, Location> folders = new TreeMap<>();
  private final Map<Location, List<StoredFile>> listings = new HashMap<>();

  ToolFolder(Storage storage, Location root) {
    this.storage = storage;
    this.root = root;
    if (!storage.find(root).map(StoredFile::isFolder).orElse(false)) {
      throw new InputException(
          root.toString(),
          "there is no such folder.",
          "Name the folder that holds WAVE1, WAVE2 and so on.");
    }
    for (StoredFile entry : storage.list(root)) {
      Matcher name = WAVE.matcher(entry.location().fileName());
      if (entry.isFolder() && name.matches()) {
        Location twin = folders.put(Integer.valueOf(name.group(1)), entry.location());
        if (twin != null) {
          throw new InputException(
              entry.toString(), "it is the same wave as " + twin + ".", "Move one of them away.");
        }
      }
    }
  }

  Location root() {
    return root;
  }

  NavigableMap<Integer, Location> folders() {
    return folders;
  }

  Stream<Location> files(Location folder) {
    return listings.computeIfAbsent(folder, storage::list).stream()
        .filter(entry -> !entry.isFolder())
        .map(StoredFile::location);
  }

  /** Returns the files in a wave's folder, if it has one. */
  Stream<Location> files(int wave) {
    return Stream.ofNullable(folders.get(wave)).flatMap(this::files);
  }

  static Optional<Location> named(Stream<Location> files, String name) {
    return files.filter(file -> file.fileName().equalsIgnoreCase(name)).findFirst();
  }

  /**
   * Returns the waves up to the last that has results. Both tools make a wave's folder before its
   * runs, so those after that one are yet to come.
   */
  List<Integer> finished(List<Integer> waves, IntPredicate hasResults, Warnings warnings) {
    int count = waves.size();
    while (count > 1 && !hasResults.test(waves.get(count - 1))) {
      count--;
    }
    for (int wave : waves.subList(count, waves.size())) {
      warnings.warn(Text.format("wave %d of %s has no results, and is left out.", wave, root));
    }
    if (waves.get(0) != 1 || waves.get(count - 1) != count) {
      warnings.warn(
          Text.format(
              "the waves of %s are numbered %s. The study counts them from 1.",
              root, Text.list(waves.subList(0, count))));
    }
    return waves.subList(0, count);
  }

  InputException lacks(int wave, String what, String remedy) {
    return new InputException(
        folders.getOrDefault(wave, root).toString(),
        Text.format("wave %d has no %s.", wave, what),
        remedy);
  }
}
