package dev.winnow.exchange;

import dev.winnow.base.InputException;
import dev.winnow.base.Location;
import dev.winnow.base.Text;
import dev.winnow.base.Warnings;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The names of a file's rows or columns. Both tools join files by position and never look at these,
 * so here they serve to find where that would go wrong.
 *
 * @param file where they stand
 * @param noun what each one names
 * @param names in the file's order, all different
 */
record RowLabels(Location file, String noun, List<String> names) {
  RowLabels {
    Set<String> seen = new HashSet<>();
    for (String name : names) {
      if (!seen.add(name)) {
        throw new InputException(
            file.toString(),
            Text.format("it has the %s %s twice.", noun, name),
            "Rename or remove one of them.");
      }
    }
  }

  /** Returns the place of each of these names among the other file's. */
  int[] join(RowLabels other, Warnings warnings) {
    requireCount(other);
    List<String> keys = mapped(RowLabels::key);
    List<String> otherKeys = other.mapped(RowLabels::key);
    int[] inOrder = IntStream.range(0, size()).toArray();
    boolean exact = Set.copyOf(names).equals(Set.copyOf(other.names));
    int[] byName =
        exact
            ? names.stream().mapToInt(other.names::indexOf).toArray()
            : keys.stream().mapToInt(otherKeys::indexOf).toArray();
    if (exact ? names.equals(other.names) : keys.equals(otherKeys)) {
      return inOrder;
    }
    if (IntStream.of(byName).filter(place -> place >= 0).distinct().count() == size()) {
      warnings.warn(
          Text.format(
              "%s and %s have their %ss in different orders. They were joined by name; the tool"
                  + " itself joins by position, so its own results mix them up.",
              file, other.file, noun));
      return byName;
    }
    if (IntStream.of(inOrder).anyMatch(i -> byName[i] >= 0 && byName[i] != i)) {
      throw disagreement(other);
    }
    warnings.warn(
        Text.format(
            "%s and %s name their %ss differently. Check that these, joined by position, belong"
                + " together: %s.",
            file, other.file, noun, pairs(other)));
    return inOrder;
  }

  /** As {@link #join}, but two files that number their runs must have the same runs. */
  int[] joinIds(RowLabels other, Warnings warnings) {
    requireCount(other);
    if (!Set.copyOf(mapped(RowLabels::key)).equals(Set.copyOf(other.mapped(RowLabels::key)))) {
      List<String> numbers = mapped(RowLabels::lastNumber);
      List<String> otherNumbers = other.mapped(RowLabels::lastNumber);
      boolean reordered =
          !numbers.equals(otherNumbers) && Set.copyOf(numbers).equals(Set.copyOf(otherNumbers));
      if (reordered
          || mapped(RowLabels::shape).stream().anyMatch(other.mapped(RowLabels::shape)::contains)) {
        throw disagreement(other);
      }
    }
    return join(other, warnings);
  }

  int size() {
    return names.size();
  }

  private void requireCount(RowLabels other) {
    if (size() != other.size()) {
      throw new InputException(
          other.file.toString(),
          Text.format(
              "it has %s, but %s has %,d.%s%s",
              Text.count(other.size(), noun), file, size(), alone(other), other.alone(this)),
          Text.format("They are joined by position, so give both the same %ss.", noun));
    }
  }

  private String alone(RowLabels other) {
    Set<String> known = Set.copyOf(other.mapped(RowLabels::key));
    List<String> alone = names.stream().filter(name -> !known.contains(key(name))).toList();
    return alone.isEmpty() || alone.size() == size()
        ? ""
        : Text.format(" Only %s has %s.", file.fileName(), Text.list(alone));
  }

  private InputException disagreement(RowLabels other) {
    return new InputException(
        other.file.toString(),
        Text.format(
            "its %ss are not those of %s. Joining by position would pair %s.",
            noun, file, pairs(other)),
        Text.format("Give both files the same %ss, in the same order.", noun));
  }

  private String pairs(RowLabels other) {
    return Text.list(
        IntStream.range(0, size())
            .filter(i -> !names.get(i).equals(other.names.get(i)))
            .mapToObj(i -> names.get(i) + " with " + other.names.get(i))
            .toList());
  }

  private List<String> mapped(UnaryOperator<String> function) {
    return names.stream().map(function).toList();
  }

  /** R turns the punctuation in a heading into dots. */
  private static String key(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{N}]", ".");
  }

  private static String shape(String id) {
    return key(id).replaceAll("\\d+", "0");
  }

  /** Returns the last whole number in a name without its leading zeros, or nothing. */
  static String lastNumber(String name) {
    return name.replaceFirst("\\D*$", "")
        .replaceFirst("(?s).*\\D", "")
        .replaceFirst("^0+(?=.)", "");
  }
}
