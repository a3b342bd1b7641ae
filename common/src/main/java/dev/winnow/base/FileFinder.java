package dev.winnow.base;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;
import org.apache.hadoop.fs.GlobPattern;

/**
 * Expands patterns with {@code *}, {@code ?}, {@code [a-z]} and {@code {a,b}} into files. It lists
 * each folder once, so a thousand members in one folder cost one listing.
 */
public final class FileFinder {
  private static final Pattern WILDCARD = Pattern.compile("[*?\\[{]");

  private final Storage storage;
  private final Map<String, List<StoredFile>> listings = new HashMap<>();

  public FileFinder(Storage storage) {
    this.storage = storage;
  }

  /**
   * Returns the files that match, in order of name. Wildcards pass over hidden files. A folder that
   * is named outright stands for the files in it, and so does a partition folder such as {@code
   * site=A}. A Zarr store counts as a file. A sheet's name after the pattern is ignored.
   */
  public List<StoredFile> files(Location location) {
    Location pattern = TablePath.of(location).files();
    Optional<StoredFile> named = storage.find(pattern);
    return named.isPresent()
        ? ZarrFolder.summed(storage, named.get()).map(List::of).orElseGet(() -> filesAt(pattern))
        : matches(pattern).stream().flatMap(this::filesOf).toList();
  }

  /** Returns the file at a location, or those in the folder there and in its partition folders. */
  public List<StoredFile> filesAt(Location location) {
    return Stream.concat(
            storage.filesAt(location).stream(),
            storage.list(location).stream().filter(StoredFile::isFolder).flatMap(this::filesOf))
        .toList();
  }

  private Stream<StoredFile> filesOf(StoredFile match) {
    if (TablePath.isPartition(match)) {
      return filesAt(match.location()).stream();
    }
    return match.isFolder() ? ZarrFolder.summed(storage, match).stream() : Stream.of(match);
  }

  /** Returns the files and folders that match. A name that exists as written is no pattern. */
  public List<StoredFile> matches(Location pattern) {
    Optional<StoredFile> literal = storage.find(pattern);
    if (literal.isPresent() || !WILDCARD.matcher(pattern.name()).find()) {
      return literal.stream().toList();
    }
    String name = pattern.name().replaceAll("/+$", "");
    int slash = name.lastIndexOf('/');
    String last = name.substring(slash + 1);
    List<StoredFile> found = new ArrayList<>();
    for (StoredFile folder : matches(pattern.withName(name.substring(0, slash + 1)))) {
      Optional<StoredFile> child = storage.find(folder.location().child(last));
      if (child.isPresent()) {
        found.add(child.get());
      } else if (WILDCARD.matcher(last).find()) {
        found.addAll(matchesIn(folder.location(), last, pattern));
      }
    }
    return found;
  }

  private List<StoredFile> matchesIn(Location folder, String glob, Location pattern) {
    GlobPattern compiled;
    try {
      compiled = new GlobPattern(glob);
    } catch (PatternSyntaxException
        | org.apache.hadoop.shaded.com.google.re2j.PatternSyntaxException e) {
      throw new InputException(
          pattern.toString(),
          "this is neither a file nor a valid pattern.",
          "Close each [ and { in it.");
    }
    return listings.computeIfAbsent(folder.path(), path -> storage.list(folder)).stream()
        .filter(file -> glob.startsWith(".") || !file.location().fileName().startsWith("."))
        .filter(file -> compiled.matches(file.location().fileName()))
        .toList();
  }
}
