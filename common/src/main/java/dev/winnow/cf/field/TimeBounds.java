package dev.winnow.cf.field;

import dev.winnow.cf.file.DataFile;
import dev.winnow.cf.file.Slab;
import dev.winnow.cf.file.Variable;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The variables that give the start and end of each of a time coordinate's intervals: one with both
 * along its last dimension, or one for each.
 *
 * @param declared whether the coordinate names them, as CF asks
 */
public record TimeBounds(Variable starts, Variable ends, boolean declared) {
  private static final Pattern PAIRS = Pattern.compile("(?i)(.*?)_?(bounds?|bnds?)_?(.*)");

  /**
   * Finds the bounds that a coordinate names, or else those that the file has under a usual name.
   */
  public static Optional<TimeBounds> of(DataFile file, Variable time) throws IOException {
    Variable named =
        file.variables()
            .getOrDefault(time.text("climatology"), file.variables().get(time.text("bounds")));
    if (named != null && !TimeSearch.isText(time)) {
      if (!isPairs(named, time)) {
        throw new IOException(named.name() + " is not two bounds for each " + time.name());
      }
      return Optional.of(ofPairs(named, time, true));
    }
    return unreferenced(file, time).or(() -> separate(file, time));
  }

  /** Returns the starts, or the ends, of some of the intervals, in seconds since 1970. */
  public double[] read(Times times, Slab some, boolean last) throws IOException {
    if (!starts.name().equals(ends.name())) {
      return times.instants(last ? ends : starts, some);
    }
    int rank = starts.rank() - 1;
    Slab side =
        new Slab(Arrays.copyOf(some.origin(), rank + 1), Arrays.copyOf(some.shape(), rank + 1));
    side.origin()[rank] = last ? 1 : 0;
    side.shape()[rank] = 1;
    return times.instants(starts, side);
  }

  /** Returns the names of the variables, for a message. */
  String names() {
    return starts.name().equals(ends.name())
        ? starts.name()
        : starts.name() + " and " + ends.name();
  }

  private static Optional<TimeBounds> unreferenced(DataFile file, Variable time) {
    Set<String> claimed = new HashSet<>();
    file.variables().values().stream()
        .filter(other -> !other.name().equals(time.name()))
        .forEach(other -> claimed.addAll(List.of(other.text("bounds"), other.text("climatology"))));
    return file.variables().values().stream()
        .filter(other -> other.type().isNumber() && isPairs(other, time))
        .filter(other -> !claimed.contains(other.name()) && isNamedAsBounds(other, time))
        .filter(other -> TimeSearch.hasEpoch(other) || TimeSearch.hasEpoch(time))
        .min(Comparator.comparing(other -> !other.name().startsWith(time.name() + "_b")))
        .map(pairs -> ofPairs(pairs, time, false));
  }

  private static boolean isNamedAsBounds(Variable other, Variable time) {
    Matcher name = PAIRS.matcher(other.name());
    if (!name.matches()) {
      return false;
    }
    String of = name.group(1) + name.group(3);
    return of.equalsIgnoreCase(time.name()) || of.matches("(?i)t|time(_counter|_centered)?");
  }

  /** MPAS, FMS and CAMx, among others, give the starts and the ends as two variables. */
  private static Optional<TimeBounds> separate(DataFile file, Variable time) {
    for (Variable first : file.variables().values()) {
      Variable last = file.variables().get(nameOfEnds(first.name()));
      if (last != null && !last.name().equals(first.name())) {
        Variable starts = dated(TimeSearch.asSeries(first), time);
        Variable ends = dated(TimeSearch.asSeries(last), time);
        if (Stream.of(first, last).map(TimeSearch::asSeries).allMatch(one -> isTimes(one, time))) {
          return Optional.of(new TimeBounds(starts, ends, false));
        }
      }
    }
    return Optional.empty();
  }

  private static String nameOfEnds(String starts) {
    return switch (starts) {
      case "average_T1" -> "average_T2";
      case "TFLAG" -> "ETFLAG";
      default ->
          starts.matches("x?time_start[A-Za-z]*|start_time") ? starts.replace("start", "end") : "";
    };
  }

  private static boolean isTimes(Variable other, Variable time) {
    return other.dimensions().equals(time.dimensions())
        && (TimeSearch.hasEpoch(other) || TimeSearch.isText(other) || TimeSearch.isFlags(other));
  }

  private static boolean isPairs(Variable other, Variable time) {
    int rank = time.rank();
    return other.rank() == rank + 1
        && other.shape()[rank] == 2
        && other.dimensions().subList(0, rank).equals(time.dimensions());
  }

  private static TimeBounds ofPairs(Variable pairs, Variable time, boolean declared) {
    Variable dated = dated(pairs, time);
    return new TimeBounds(dated, dated, declared);
  }

  /** Bounds should share their coordinate's units, but tools that change one forget the other. */
  private static Variable dated(Variable bounds, Variable time) {
    Map<String, Variable.Attribute> attributes = new HashMap<>(bounds.attributes());
    for (String key : List.of("units", "calendar", "calendar_type", DataFile.SPELLED_DATES)) {
      Variable.Attribute inherited = time.attributes().get(key);
      if (inherited != null && !(key.equals("units") && TimeSearch.hasEpoch(bounds))) {
        attributes.put(key, inherited);
      }
    }
    return new Variable(
        bounds.name(), bounds.type(), bounds.dimensions(), bounds.shape(), attributes);
  }
}
