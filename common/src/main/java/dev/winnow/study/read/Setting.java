package dev.winnow.study.read;

import dev.winnow.base.InputException;
import dev.winnow.base.Text;
import dev.winnow.expression.Expression;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One node of a study: text, a list, a map or nothing. It knows where it was written, so every
 * accessor can refuse it in the user's terms.
 *
 * @param key its dotted path, with list items counted from 1
 * @param place its file and line, or the option that set it
 * @param scalar its text, if it is a single value
 * @param items its items, if it is a list
 * @param entries its entries in the order written, if it is a map
 */
record Setting(
    String key,
    String place,
    @Nullable String scalar,
    @Nullable List<Setting> items,
    @Nullable Map<String, Setting> entries) {

  static Setting nothing(String key, String place) {
    return new Setting(key, place, null, null, null);
  }

  static String childKey(String parent, Object child) {
    return parent.isEmpty() ? child.toString() : parent + "." + child;
  }

  boolean isGiven() {
    return scalar != null || items != null || entries != null;
  }

  /** Returns this setting if it has a value. */
  Optional<Setting> given() {
    return isGiven() ? Optional.of(this) : Optional.empty();
  }

  /** Returns the entry with this name, or a setting that is not given. */
  Setting get(String name) {
    return map().getOrDefault(name, nothing(childKey(key, name), place));
  }

  /** Returns the entry with this name, which must be given; the remedy shows the example. */
  Setting require(String name, String example) {
    Setting entry = get(name);
    if (!entry.isGiven()) {
      throw error("has no " + name, "Add it, for example " + name + ": " + example);
    }
    return entry;
  }

  /** Refuses any key but these. */
  Setting allow(String... known) {
    List<String> names = List.of(known);
    map()
        .forEach(
            (name, entry) -> {
              if (!names.contains(name)) {
                throw new InputException(
                    entry.place(),
                    "unknown key " + entry.key() + ".",
                    Text.format(
                        "The nearest known key is %s. The keys here are %s.",
                        Text.nearest(name, names).orElseThrow(), String.join(", ", names)));
              }
            });
    return this;
  }

  Map<String, Setting> map() {
    if (entries == null && isGiven()) {
      throw error(
          "is not a set of keys", "Write it as {key: value}, with a space after the colon.");
    }
    return entries == null ? Map.of() : entries;
  }

  /** Returns the items; a lone value counts as a list of one. */
  List<Setting> list() {
    return items != null ? items : given().stream().toList();
  }

  String text() {
    if (scalar == null || scalar.isBlank()) {
      throw error(
          "is not a single value", "Give one value, in quotes if it starts with { or [ or *.");
    }
    return scalar.strip();
  }

  @Nullable String textOrNull() {
    return isGiven() ? text() : null;
  }

  double number() {
    double value = decimal(text()).doubleValue();
    if (!Double.isFinite(value)) {
      throw error("is too large", "Give a number below 1e308.");
    }
    return value;
  }

  double number(double otherwise) {
    return isGiven() ? number() : otherwise;
  }

  @Nullable Double numberOrNull() {
    return isGiven() ? number() : null;
  }

  /** Returns a whole number within bounds; {@code 1e6} and {@code 1_000_000} count as whole. */
  long whole(long least, long most) {
    BigDecimal value = decimal(text());
    if (value.compareTo(BigDecimal.valueOf(least)) < 0
        || value.compareTo(BigDecimal.valueOf(most)) > 0
        || value.stripTrailingZeros().scale() > 0) {
      throw error("is " + text(), Text.format("Give a whole number from %,d to %,d.", least, most));
    }
    return value.longValue();
  }

  long whole(long least, long most, long otherwise) {
    return isGiven() ? whole(least, most) : otherwise;
  }

  BigDecimal decimal(String text) {
    try {
      return new BigDecimal(text.replace("_", "").replaceFirst("(?<=[\\d.])[dD]", "e"));
    } catch (NumberFormatException e) {
      throw error("is " + Text.quoted(text()), "Give a number, such as 0.5 or 1e6.");
    }
  }

  /** Returns which of these words it is. */
  String oneOf(List<String> words) {
    String word = text().toLowerCase(Locale.ROOT);
    if (!words.contains(word)) {
      throw error(
          "is " + Text.quoted(text()),
          Text.suggestion(word, words) + "It can be " + String.join(", ", words) + ".");
    }
    return word;
  }

  /** Returns whether it is given and true. */
  boolean flag() {
    return isGiven() && oneOf(List.of("true", "false", "yes", "no")).matches("true|yes");
  }

  /** Returns the constant whose name it is, written in lower case with hyphens. */
  <E extends Enum<E>> E choice(Class<E> type) {
    E[] constants = type.getEnumConstants();
    List<String> words =
        Arrays.stream(constants)
            .map(constant -> constant.name().toLowerCase(Locale.ROOT).replace('_', '-'))
            .toList();
    return constants[words.indexOf(oneOf(words))];
  }

  <E extends Enum<E>> E choice(E otherwise) {
    return isGiven() ? choice(otherwise.getDeclaringClass()) : otherwise;
  }

  /** Parses it as arithmetic that uses only these names. */
  Expression expression(List<String> known) {
    Expression expression = Expression.parse(text(), place);
    for (String name : expression.names()) {
      if (!known.contains(name)) {
        throw error(
            "uses the unknown name " + name,
            Text.suggestion(name, known) + "It can use " + Text.list(known) + ".");
      }
    }
    return expression;
  }

  /** Returns a copy with the setting at this path replaced, or added. */
  Setting with(List<String> path, Setting value) {
    if (path.isEmpty()) {
      return value;
    }
    String step = path.get(0);
    List<String> rest = path.subList(1, path.size());
    if (items != null) {
      int number = step.matches("\\d{1,9}") ? Integer.parseInt(step) : 0;
      if (number < 1 || number > items.size()) {
        throw new InputException(
            value.place(),
            key + " has no item " + step + ".",
            Text.format("Its items are numbered 1 to %d, as in %s.1.", items.size(), key));
      }
      List<Setting> changed = new ArrayList<>(items);
      changed.set(number - 1, items.get(number - 1).with(rest, value));
      return new Setting(key, place, null, changed, null);
    }
    if (!isGiven() && key.equals("waves")) {
      return new Setting(key, place, null, List.of(nothing("waves.1", place)), null)
          .with(path, value);
    }
    Map<String, Setting> changed = new LinkedHashMap<>(entries == null ? spelledOut() : entries);
    Setting old = changed.getOrDefault(step, nothing(childKey(key, step), value.place()));
    changed.put(step, old.with(rest, value));
    return new Setting(key, place, null, null, changed);
  }

  /** A lone error is short for the observation error, which must outlive the adding of another. */
  private Map<String, Setting> spelledOut() {
    String name =
        key.matches("metrics\\..+\\.error")
            ? "observation"
            : key.matches("(metrics\\..+\\.)?emulator") ? "kind" : null;
    return scalar == null || name == null
        ? Map.of()
        : Map.of(name, new Setting(childKey(key, name), place, scalar, null, null));
  }

  /** Returns an error whose sentence starts with this setting's key. */
  InputException error(String problem, String remedy) {
    return new InputException(
        place, (key.isEmpty() ? "the study" : key) + " " + problem + ".", remedy);
  }
}
